using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create() =>
        Invocation.Handle(
            new("plan", "Check a sweep file and show what it will cost and skip. Needs no database.")
            {
                CommonArguments.File,
                CommonArguments.Set,
            },
            invocation =>
            {
                var (sweep, plan) = invocation.LoadSweep(Planner.Survey);
                invocation.Report(ToJson(sweep, plan), () => Print(sweep.Name, plan));
                return Task.FromResult(ExitCode.Success);
            }
        );

    private static object ToJson(SweepDefinition sweep, PlanSummary plan) =>
        new
        {
            sweep.Name,
            sweep.Notes,
            plan.Points,
            plan.Units,
            PredictedCpuSeconds = plan.Seconds,
            Methods = plan.Methods.Select(method => new
            {
                Method = method.Name,
                Ok = method.Counts[(int)Status.Ok],
                Undefined = method.Counts[(int)Status.Undefined],
                Skipped = method.Counts[(int)Status.Skipped],
                Failed = method.Counts[(int)Status.Failed],
                PredictedCpuSeconds = method.Seconds,
                Examples = method.Examples.Select(example => new
                {
                    example.Point,
                    Status = example.Refusal.Status.Word(),
                    example.Refusal.Reason,
                }),
            }),
        };

    private static void Print(string name, PlanSummary plan)
    {
        Terminal.Line(
            $"{name}: {Words.Count(plan.Points, "point")} in {Words.Count(plan.Units, "unit")}, predicted CPU time {Words.Duration(plan.Seconds)}\n"
        );
        Status[] shown = [Status.Ok, Status.Skipped, Status.Undefined];
        Terminal.Table(
            [("method", false), ("computed", true), ("skipped", true), ("undefined", true), ("CPU time", true)],
            plan.Methods.Select(method =>
                (string[])
                    [method.Name, .. shown.Select(status => $"{method.Counts[(int)status]:N0}"), Words.Duration(method.Seconds)]
            )
        );
        var examples = plan
            .Methods.SelectMany(method => method.Examples.Select(example => (method.Name, Example: example)))
            .GroupBy(each => each.Example)
            .ToList();
        if (examples.Count > 0)
        {
            Terminal.Line("\nThe first points without an answer:");
        }

        foreach (var same in examples)
        {
            var (point, refusal) = same.Key;
            Terminal.Line(
                $"  {point}: {string.Join(", ", same.Select(each => each.Name))} {refusal.Status.Word()}: {refusal.Reason}"
            );
        }
    }
}

using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;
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
                var (sweep, plan) = invocation.LoadSweep(
                    (read, cancellation) =>
                    {
                        var survey = new PlanSurvey(read);
                        invocation.Activity.Show(() => survey.Activity);
                        return survey.Run(cancellation);
                    }
                );
                invocation.Report(ToJson(sweep, plan), () => Print(sweep, plan));
                return Task.FromResult(ExitCode.Success);
            }
        );

    private static object ToJson(SweepDefinition sweep, PlanSummary plan) =>
        new
        {
            sweep.Name,
            Notes = sweep.Notes.Texts(),
            NoteCodes = sweep.Notes.Codes(),
            plan.Points,
            plan.Units,
            PredictedCpuSeconds = plan.Seconds,
            plan.IsLowerBound,
            Solve = sweep.Outline is not { Solved: { } solved, IsSolvedOverDraws: false }
                ? null
                : new
                {
                    Parameter = solved.Name,
                    PredictedCpuSeconds = plan.SolvingSeconds,
                    IsLowerBound = plan.IsSolvingLowerBound,
                    SolvedInPlanning = plan.Points - plan.UnsolvedPoints,
                },
            Searches = plan.Searches.Select(search => new
            {
                search.Title,
                search.Count,
                PredictedCpuSeconds = search.Seconds,
                search.IsLowerBound,
            }),
            Methods = plan.Methods.Select(method => new
            {
                Method = method.Name,
                Ok = method.Counts[(int)Status.Ok],
                Undefined = method.Counts[(int)Status.Undefined],
                Skipped = method.Counts[(int)Status.Skipped],
                Failed = method.Counts[(int)Status.Failed],
                method.MayBeSkipped,
                PredictedCpuSeconds = method.Seconds,
                IsEstimate = method.IsEstimate || method.UnpricedPoints > 0 || plan.UnsolvedPoints > 0,
                method.IsLowerBound,
                PricedPoints = plan.Points - method.UnpricedPoints,
                Examples = method.Examples.Select(example => new
                {
                    example.Point,
                    example.Status,
                    example.Reason,
                    example.Code,
                }),
            }),
        };

    private static void Print(SweepDefinition sweep, PlanSummary plan)
    {
        var size = $"{Words.Count(plan.Points, "point")} in {Words.Count(plan.Units, "unit")}";
        Terminal.Line($"{sweep.Name}: {size}, predicted CPU time {Words.Price(plan.Seconds, plan.IsLowerBound)}\n");
        Status[] shown = [Status.Ok, Status.Skipped, Status.Undefined];
        string[] Row(PlanSummary.MethodPlan method) =>
            [
                method.Name,
                .. shown.Select(status =>
                    $"{(status == Status.Ok && method.MayBeSkipped > 0 ? "up to " : "")}{method.Counts[(int)status]:N0}"
                ),
                Words.Price(method.Seconds, method.IsLowerBound),
            ];
        var rows = plan.Methods.Select(Row).ToList();
        if (sweep.Outline is { Solved: { } solved, IsSolvedOverDraws: false })
        {
            var time = Words.Price(plan.SolvingSeconds, plan.IsSolvingLowerBound);
            rows.Insert(0, [$"solve for {solved.Name}", $"{plan.Points:N0}", "", "", time]);
        }

        rows.InsertRange(
            0,
            plan.Searches.Select(
                string[] (search) =>
                    [search.Title, $"{search.Count:N0}", "", "", Words.Price(search.Seconds, search.IsLowerBound)]
            )
        );
        Terminal.Table([("method", false), ("computed", true), ("skipped", true), ("undefined", true), ("CPU time", true)], rows);
        PrintEstimates(plan);
        PrintExamples(plan);
    }

    private static void PrintEstimates(PlanSummary plan)
    {
        if (!plan.IsChecked)
        {
            Terminal.Line("\nThe search of the model's states takes too long to end here, so run may yet find a fault in it.");
        }

        foreach (var same in plan.Methods.Where(method => method.UnpricedPoints > 0).GroupBy(method => method.UnpricedPoints))
        {
            var names = string.Join(" and ", same.Select(method => method.Name));
            Terminal.Line(
                same.Key == plan.Points
                    ? $"\nPricing {names} takes a pilot or a search that is too long for plan, "
                        + "and that may yet show it to be over a limit."
                    : $"\nThe figures for {names} are estimates from {plan.Points - same.Key:N0} of the {plan.Points:N0} points."
            );
        }

        var piloted = string.Join(
            " and ",
            plan.Methods.Where(method => method.IsEstimate && method.UnpricedPoints < plan.Points).Select(method => method.Name)
        );
        if (piloted.Length > 0)
        {
            Terminal.Line($"\nThe time for {piloted} is an estimate from a short pilot run, and may be far out.");
        }

        foreach (var method in plan.Methods.Where(method => method.MayBeSkipped > 0 && method.UnpricedPoints < plan.Points))
        {
            var points = Words.Count(method.MayBeSkipped, "point");
            Terminal.Line($"\n{method.Name} may yet be skipped at {points}: only the work will show whether it is over a limit.");
        }

        if (plan.UnsolvedPoints > 0)
        {
            var solved = plan.Points - plan.UnsolvedPoints;
            Terminal.Line(
                $"\nThe times are estimates: planning solved {solved:N0} of {Words.Count(plan.Points, "point")}. "
                    + "The others may turn out to have no answer."
            );
        }
    }

    private static void PrintExamples(PlanSummary plan)
    {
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
            var place = same.Key.Point == "" ? "" : $"{same.Key.Point}: ";
            var methods = string.Join(", ", same.Select(each => each.Name));
            Terminal.Line($"  {place}{methods} {same.Key.Status}: {same.Key.Reason}");
        }
    }
}

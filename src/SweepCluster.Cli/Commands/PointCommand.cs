using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Asymptotic;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

/// <summary>A sweep of one point, computed in place, so its numbers are the very ones that a sweep file would give.</summary>
internal static class PointCommand
{
    private const double QuickSeconds = 4;

    private static readonly string[] SweepKeys = ["start", "target", "max_size", "seed"];

    private static readonly Argument<string[]> Values = new("NAME=VALUE")
    {
        Description = "B, r and N, as in B=2 r=0.001 N=50; optionally K, start, target, max_size and seed.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create() =>
        Invocation.Handle(new("point", "Show every quick method at one point. Needs no database.") { Values }, RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var (sweep, point) = Read(invocation.Get(Values));
        IReadOnlyList<PointResult> Compute(MethodRequest request)
        {
            var seconds = request.Method is ISamplingMethod ? request.Plan(point.Problem).Seconds : 0;
            if (seconds > QuickSeconds)
            {
                var skipped = Estimate.Skipped($"it would take {Words.Duration(seconds)}; run it from a sweep file");
                return [new(0, request.Method.Name, skipped, "")];
            }

            return new UnitJob(sweep, new(request.Method.Name, 0, 1, null, 0), invocation.Stopping).Run(PriorWork.None).Results;
        }

        var estimates = await Task.WhenAll(
            sweep.SamplingMethods.Prepend(sweep.Methods[0]).Select(each => Task.Run(() => Compute(each)))
        );
        var exact = estimates[0][0].Estimate.Log10Mean;
        var results = estimates
            .SelectMany(each => each)
            .Select(result => (result.Method, result.Estimate, Log10Ratio: result.Estimate.Log10Mean - exact))
            .ToList();
        var model = (AlleeModel)point.Problem.Model;
        var fixedPoints = FixedPoints.Of(model);
        var warnings = exact is { } log10 ? PaperAssumptions.Failing(model, log10).ToList() : [];
        invocation.Report(
            new
            {
                Params = sweep.Grid.Parameters.Names.Zip(point.Values).ToDictionary(),
                point.Problem.Start,
                point.Problem.Target,
                model.Gamma,
                model.Regime,
                Warnings = warnings,
                FixedPoints = new
                {
                    N1 = fixedPoints.PreColonization,
                    N2 = fixedPoints.Threshold,
                    N3 = fixedPoints.Colonized,
                },
                Results = results.Select(result => new
                {
                    result.Method,
                    Status = result.Estimate.Status.Word(),
                    result.Estimate.Reason,
                    Log10Mtc = result.Estimate.Log10Mean,
                    Mtc = Linear(result.Estimate.Log10Mean),
                    Ratio = Linear(result.Log10Ratio),
                    result.Estimate.Cv,
                    RelStderr = result.Estimate.RelativeError,
                    result.Estimate.Samples,
                    result.Estimate.Events,
                }),
            },
            () =>
            {
                Terminal.Line(sweep.Grid.Parameters.Describe(point.Values));
                PrintSetting(point.Problem, model, fixedPoints);
                PrintResults(results);
                warnings.ForEach(warning => Terminal.Line($"\nwarning: {warning}"));
            }
        );
        return results.Any(result => result.Estimate.Status == Status.Failed) ? ExitCode.Failure : ExitCode.Success;
    }

    private static double? Linear(double? log10) =>
        log10 is { } value && double.IsNormal(Math.Pow(10, value)) ? Math.Pow(10, value) : null;

    private static (SweepDefinition Sweep, Point Point) Read(string[] words)
    {
        var entries = words
            .Select(word =>
                word.Split('=', 2) is [var key, var value]
                    ? (Key: new Scalar(1, key.Trim()), Value: (Node)new Scalar(1, value.Trim()))
                    : throw new BadInputException(
                        $"'{word}' is not NAME=VALUE.\nWrite, for example, B=2 r=0.001 N=50, with no space around the =."
                    )
            )
            .ToLookup(entry => SweepKeys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase));
        var methods = new Sequence(1, [.. MethodCatalog.All.Select(method => new Scalar(1, method.Name))]);
        try
        {
            var sweep = SweepParser.Interpret(
                new Mapping(
                    1,
                    [.. entries[true], (new(1, "parameters"), new Mapping(1, [.. entries[false]])), (new(1, "methods"), methods)]
                ),
                "",
                "point"
            );
            return sweep.Grid.Size == 1
                ? (sweep, sweep.Grid.Points(0, 1).Single())
                : throw new BadInputException(
                    $"these values make {sweep.Grid.Size} points.\nGive one value each, or write a sweep file with: sweepcluster init"
                );
        }
        catch (SweepFileException error)
        {
            throw new BadInputException(
                $"{error.Message}.\n{error.Fix.Replace("parameters: {B: 2, r: 0.1, N: 50}", "B=2 r=0.1 N=50")}",
                error
            );
        }
    }

    private static void PrintSetting(Problem problem, AlleeModel model, FixedPoints fixedPoints)
    {
        string Show(double? value) => value is { } number ? NumberText.Rounded(number, 5) : "none";
        Terminal.Line(
            $"start {problem.Start?.ToString("D", null) ?? "none"}, target {problem.Target?.ToString("D", null) ?? "none"}; gamma = {Show(model.Gamma)} ({model.Regime ?? "no"} regime)"
        );
        Terminal.Line(
            $"fixed points: before colonization {Show(fixedPoints.PreColonization)}, threshold {Show(fixedPoints.Threshold)}, colonized {Show(fixedPoints.Colonized)}\n"
        );
    }

    private static void PrintResults(List<(string Method, Estimate Estimate, double? Log10Ratio)> results)
    {
        Terminal.Table(
            [("method", false), ("mean time", true), ("log10", true), ("ratio to exact", true), ("cv", true)],
            results.Select(result =>
                (string[])
                    [
                        result.Method,
                        Words.Time(
                            result.Estimate.Status.Word(),
                            result.Estimate.Log10Mean,
                            result.Estimate.RelativeError,
                            digits: 9
                        ),
                        $"{result.Estimate.Log10Mean:F10}",
                        result.Log10Ratio is { } ratio ? NumberText.PowerOfTen(ratio, 5) : "",
                        $"{result.Estimate.Cv:F4}",
                    ]
            )
        );
        foreach (var same in results.Where(result => result.Estimate.Reason is not null).GroupBy(result => result.Estimate))
        {
            Terminal.Line(
                $"\n{string.Join(", ", same.Select(result => result.Method))} {same.Key.Status.Word()}: {same.Key.Reason}"
            );
        }
    }
}

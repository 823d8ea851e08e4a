using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

/// <summary>A sweep of one point, computed in place, so its numbers are the very ones that a sweep file would give.</summary>
internal static class PointCommand
{
    private const double QuickSeconds = 4;

    private static readonly string[] SweepKeys = ["start", "target", "failure", "max_size", "seed"];
    private static readonly string[] OptionKeys = [MethodOption.Horizons.Name, MethodOption.Quantiles.Name];

    private static readonly Argument<string[]> Values = new("NAME=VALUE")
    {
        Description =
            "B, r and N, as in B=2 r=0.001 N=50; optionally K, start, target, failure, max_size, seed, "
            + "and lists such as horizons=10,50 and quantiles=0.05,0.5.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create() =>
        Invocation.Handle(new("point", "Show every quick method at one point. Needs no database.") { Values }, RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var (sweep, point) = Read(invocation.Get(Values));
        var computing = sweep
            .SamplingMethods.Prepend(sweep.Methods[0])
            .Select(request => Task.Run(() => Compute(sweep, request, invocation.Stopping)));
        PointResult[] results = [.. (await Task.WhenAll(computing)).SelectMany(each => each)];
        var report = new PointReport(sweep.Grid.Parameters, point, results);
        invocation.Report(report.ToJson(), report.Print);
        return results.Any(result => result.Estimate.Status == Status.Failed) ? ExitCode.Failure : ExitCode.Success;
    }

    // Exact stands for all the direct methods. Each thread has a job, and so a problem, of its own.
    private static IReadOnlyList<PointResult> Compute(SweepDefinition sweep, MethodRequest request, CancellationToken cancellation)
    {
        var isDirect = request.Method is IDirectMethod;
        var job = new UnitJob(sweep, isDirect ? WorkUnit.Direct(0, 1, 0) : new(request.Method.Name, 0, 1), cancellation);
        var seconds = isDirect ? 0 : request.Plan(job.Points[0].Problem).Seconds;
        if (seconds > QuickSeconds)
        {
            var skipped = Estimate.Skipped($"it would take {Words.Duration(seconds)}; run it from a sweep file");
            return [new(0, request.Method.Name, skipped, "")];
        }

        return job.Run(PriorWork.None).Results;
    }

    private static (SweepDefinition Sweep, Point Point) Read(string[] words)
    {
        try
        {
            var sweep = SweepParser.Interpret(ToSweepFile(Array.ConvertAll(words, ReadEntry)), "", "point");
            return sweep.Grid.Size == 1
                ? (sweep, sweep.Grid.Points(0, 1).Single())
                : throw new BadInputException(
                    $"these values make {sweep.Grid.Size} points.\nGive one value each, or write a sweep file with: sweepcluster init"
                );
        }
        catch (SweepFileException error)
        {
            var fix = error.Fix.Replace("parameters: {B: 2, r: 0.1, N: 50}", "B=2 r=0.1 N=50");
            throw new BadInputException($"{error.Message}.\n{fix}", error);
        }
    }

    private static (Scalar Key, Scalar Value) ReadEntry(string word) =>
        word.Split('=', 2) is [var key, var value]
            ? (Text(key.Trim()), Text(value.Trim()))
            : throw new BadInputException(
                $"'{word}' is not NAME=VALUE.\nWrite, for example, B=2 r=0.001 N=50, with no space around the =."
            );

    private static Mapping ToSweepFile((Scalar Key, Scalar Value)[] entries)
    {
        List<(Scalar Key, Node Value)> keys = [];
        List<(Scalar Key, Node Value)> options = [];
        List<(Scalar Key, Node Value)> parameters = [];
        foreach (var (key, value) in entries)
        {
            if (OptionKeys.Contains(key.Text, StringComparer.OrdinalIgnoreCase))
            {
                // A shell would take the brackets for a pattern, so a list needs none.
                var isBareList = value.Text.Contains(',') && !value.Text.StartsWith('[');
                options.Add((key, isBareList ? Text($"[{value.Text}]") : value));
            }
            else
            {
                (SweepKeys.Contains(key.Text, StringComparer.OrdinalIgnoreCase) ? keys : parameters).Add((key, value));
            }
        }

        bool Takes(IMethod method, Scalar key) =>
            method.Options.Any(option => option.Name.Equals(key.Text, StringComparison.OrdinalIgnoreCase));
        Node OptionsOf(IMethod method) => new Mapping(1, options.FindAll(option => Takes(method, option.Key)));
        var methods = new Mapping(1, [.. MethodCatalog.All.Select(method => (Text(method.Name), OptionsOf(method)))]);
        return new(1, [.. keys, (Text("parameters"), new Mapping(1, parameters)), (Text("methods"), methods)]);
    }

    private static Scalar Text(string text) => new(1, text);
}

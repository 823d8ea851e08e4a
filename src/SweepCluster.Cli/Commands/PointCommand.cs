using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Outputs;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

/// <summary>A sweep of one point, computed in place, so its numbers are the very ones that a sweep file would give.</summary>
internal static class PointCommand
{
    private const double QuickSeconds = 4;

    private static readonly Argument<string[]> Values = new("NAME=VALUE")
    {
        Description =
            "B, r and N, as in B=2 r=0.001 N=50; optionally K, start, target, failure, max_size, seed, horizons=10,50, "
            + "quantiles=0.05,0.5, distribution=1,inf and sensitivity=all. "
            + "Or a sweep file, and values that leave one point of it.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create() =>
        Invocation.Handle(new("point", "Show every quick method at one point. Needs no database.") { Values }, RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var words = invocation.Get(Values);
        try
        {
            var report = await ComputeAsync(PointArguments.Read(words), invocation.Stopping);
            invocation.Report(PointJson.Of(report), report.Print);
            return report.Results.Any(result => result.Estimate.Status == Status.Failed) ? ExitCode.Failure : ExitCode.Success;
        }
        catch (SweepFileException error)
        {
            throw PointArguments.ToBadInput(words, error);
        }
    }

    private static async Task<PointReport> ComputeAsync(SweepDefinition sweep, CancellationToken cancellation)
    {
        foreach (var note in sweep.Notes)
        {
            Terminal.Note($"note: {note}");
        }

        var point = FindOnlyPoint(sweep.Grid, cancellation);
        var solutions = PriorWork.None.Series;
        if (sweep.Grid.Solved is { } solved)
        {
            // Pricing refuses a model that exact cannot do.
            _ = solved.PredictSeconds(point);
            var solution = solved.Solve(point);
            var key = solved.KeyOf(point);
            solutions = solved.ToSeries(solution).ToLookup(_ => key);
            point = solved.At(point, solution);
        }

        // Each thread has a job, and so a problem, of its own.
        var index = point.Index;
        UnitOutput Compute(MethodRequest? request)
        {
            var end = index + 1;
            var unit = request is null ? WorkUnit.Direct(index, end, 0) : new(request.Method.Name, index, end);
            var job = new UnitJob(sweep, unit, cancellation);
            job.SolveParameter(solutions);
            return request is not null && FindReasonToSkip(request, job.Points[0].Problem) is { } reason
                ? new() { Results = [new(index, request.Method.Name, Estimate.Skipped(reason), "")] }
                : job.Run(PriorWork.None);
        }

        // One unit has all the direct methods.
        var requests = sweep.Methods.Except(sweep.DirectMethods).Prepend(null);
        var outputs = await Task.WhenAll(requests.Select(request => Task.Run(() => Compute(request), cancellation)));
        var series = outputs.SelectMany(output => output.Series).ToLookup(each => each.Output, each => each.Series);
        return new(sweep.Grid.Parameters, point, [.. outputs.SelectMany(output => output.Results)], series);
    }

    private static Point FindOnlyPoint(Grid grid, CancellationToken cancellation)
    {
        var points = grid.List(0, grid.Size, cancellation).Take(2).ToList();
        if (points.Count > 1)
        {
            var varied = grid.Parameters.All.Zip(points[0].Values).Where(each => each.First.Axis?.Count > 1).ToList();
            var values = string.Join(' ', varied.Select(each => $"{each.First.Name}={NumberText.Exact(each.Second)}"));
            var example = varied.Count > 0 ? $", as in {values}" : "";
            throw new BadInputException(
                $"these values make {grid.Size} points.\n"
                    + $"Give one value each{example}, or compute them all from a sweep file with: sweepcluster run"
            );
        }

        grid.CheckStarts(cancellation);
        return points.SingleOrDefault() ?? throw grid.NoPointsError();
    }

    private static string? FindReasonToSkip(MethodRequest request, Problem problem)
    {
        if (request.Method is IOutput && !PointArguments.IsShown(request.Method))
        {
            return "point does not show its rows; use run";
        }

        var seconds = request.Plan(problem).Seconds;
        return seconds > QuickSeconds ? $"it would take {Words.Duration(seconds)}; run it from a sweep file" : null;
    }
}

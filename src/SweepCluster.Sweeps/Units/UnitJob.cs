using System.Globalization;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>Computes one work unit, taking whatever it can from earlier sweeps. The bits are the same either way.</summary>
internal sealed class UnitJob(SweepDefinition sweep, WorkUnit unit, CancellationToken cancellation)
{
    private readonly Point[] points = [.. sweep.Grid.Points(unit.FirstPoint, unit.EndPoint, cancellation)];
    private readonly MethodRequest[] requests =
        [.. unit.IsExact ? sweep.DirectMethods : sweep.Methods.Where(request => request.Method.Name == unit.Method)];

    private long newEvents;

    public SweepDefinition Sweep => sweep;

    public WorkUnit Unit => unit;

    /// <summary>The keys under which earlier work would be found: of points for an exact unit, otherwise of batches.</summary>
    public Guid[] Keys =>
        [.. points.Where(point => point.Key is not null).Select(point => unit.IsExact ? point.Key!.Value.ToGuid() : BatchKey(point))];

    public UnitOutput Run(PriorWork prior)
    {
        var (results, batches) = (new List<PointResult>(), new List<Batch>());
        foreach (var point in points)
        {
            cancellation.ThrowIfCancellationRequested();
            if (unit.IsExact)
            {
                results.AddRange(requests.Select(request => Solve(point, request, prior)));
            }
            else if (unit.Batch is { } range)
            {
                batches.Add(Sample(point, range, prior));
            }
            else if (requests[0].PlanSampling(point.Problem) is var plan && plan.Refusal is { } refusal)
            {
                results.Add(new(point.Index, unit.Method, refusal, ProgramVersion.Text));
            }
            else
            {
                batches.Add(Sample(point, new(0, plan.Samples), prior));
                results.Add(PointResult.Merge([batches[^1]]));
            }
        }

        return new(unit.IsExact ? points : [], results, batches, newEvents);
    }

    /// <summary>The output of a unit that is given up. A batch has none: its point fails when its batches are merged.</summary>
    public UnitOutput Fail(string reason) => new(
        unit.IsExact ? points : [],
        [
            .. from point in unit.Batch is null ? points : []
               from request in requests
               select new PointResult(point.Index, request.Method.Name, Estimate.Failed(reason), ProgramVersion.Text),
        ],
        []);

    private static PointResult Solve(Point point, MethodRequest request, PriorWork prior)
    {
        var (method, problem) = ((IDirectMethod)request.Method, point.Problem);
        return point.Key is { } key && prior.Results.TryGetValue((key.ToGuid(), method.Name), out var known)
            ? known with { Point = point.Index, Reused = 1 }
            : new(point.Index, method.Name, problem.IsPosed ? method.Solve(problem.Passage) : problem.Obstacle, ProgramVersion.Text);
    }

    // Takes the stored batches that lie within the range, longest first, and samples the gaps between them.
    private Batch Sample(Point point, SampleRange range, PriorWork prior)
    {
        var (key, tally, programs, reused) = (BatchKey(point), Tally.Empty, new List<string>(), 0L);
        void SampleUpTo(long end)
        {
            if (new SampleRange(range.First + tally.Samples, end) is { Count: > 0 } gap)
            {
                var drawn = ((ISamplingMethod)requests[0].Method).Sample(point.Problem.Passage!, Stream(point), gap, cancellation);
                tally += drawn;
                newEvents += drawn.Events;
                programs.Add(ProgramVersion.Text);
            }
        }

        foreach (var known in prior.Batches[key].OrderBy(batch => batch.FirstSample).ThenByDescending(batch => batch.Tally.Samples))
        {
            if (known.FirstSample >= range.First + tally.Samples && known.Range.End <= range.End)
            {
                SampleUpTo(known.FirstSample);
                tally += known.Tally;
                reused += known.Tally.Samples;
                programs.Add(known.Program);
            }
        }

        SampleUpTo(range.End);
        return new(point.Index, unit.Method, key, range.First, tally, Batch.JoinPrograms(programs), reused);
    }

    private ContentKey Stream(Point point) => point.Key!.Value.With(unit.Method).With(sweep.Seed.ToString(CultureInfo.InvariantCulture));

    private Guid BatchKey(Point point) => Stream(point).With("algorithm", requests[0].Method.AlgorithmVersion).ToGuid();
}

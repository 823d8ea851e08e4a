using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>Computes one work unit, taking whatever it can from earlier sweeps. The bits are the same either way.</summary>
public sealed class UnitJob(SweepDefinition sweep, WorkUnit unit, CancellationToken cancellation)
{
    private readonly Point[] points = [.. sweep.Grid.List(unit.FirstPoint, unit.EndPoint, cancellation)];
    private readonly MethodRequest[] requests =
    [
        .. unit.IsDirect ? sweep.DirectMethods : sweep.Methods.Where(request => request.Method.Name == unit.Method),
    ];

    private readonly List<PointSeries> solutions = [];

    private SolvedParameter? unsolved = sweep.Grid.Solved;
    private long newEvents;

    public SweepDefinition Sweep => sweep;

    public WorkUnit Unit => unit;

    public IReadOnlyList<Point> Points => points;

    public bool IsOutput => requests is [{ Method: IOutput }];

    /// <summary>The keys under which earlier work would be found, by a unit that is not a direct one.</summary>
    public Guid[] Keys =>
        [.. IsOutput ? points.Select(SeriesKey) : points.Where(point => point.Key is not null).Select(BatchKey)];

    /// <summary>The keys under which its points' solved values would be found; none once the points have them.</summary>
    public Guid[] SolutionKeys => unsolved is null ? [] : Array.ConvertAll(points, unsolved.KeyOf);

    /// <summary>Moves the points to their solved values, on which all their other keys depend.</summary>
    public void SolveParameter(ILookup<Guid, PointSeries> stored)
    {
        if (unsolved is not { } parameter)
        {
            return;
        }

        var keys = SolutionKeys;
        Solution? Stored(Guid key) => SolvedParameter.FromSeries(stored[key].Select(each => each.Series));
        var found = points.Zip(keys, (point, key) => Stored(key) ?? parameter.Solve(point)).ToArray();
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = parameter.At(points[i], found[i]);
            foreach (var series in parameter.ToSeries(found[i]))
            {
                solutions.Add(new(points[i].Index, ParameterSolver.Output, keys[i], series));
            }
        }

        unsolved = null;
    }

    public UnitOutput Run(PriorWork prior)
    {
        SolveParameter(PriorWork.None.Series);
        if (unit.IsDirect)
        {
            return new()
            {
                Points = points,
                Results = SolveAll(prior),
                Series = solutions,
            };
        }

        var results = new List<PointResult>();
        var batches = new List<Batch>();
        var series = new List<PointSeries>();
        foreach (var point in points)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (IsOutput && unit.Batch is null)
                {
                    series.AddRange(Record(point, prior));
                }
                else if (unit.Batch is { } range)
                {
                    batches.Add(Sample(point, new(range.First, range.End), prior));
                }
                else
                {
                    results.Add(SampleWhole(point, prior, batches));
                }
            }
            catch (NoAnswerException error) when (unit.Batch is null)
            {
                results.Add(new(point.Index, unit.Method, OutcomeOf(error, point), ProgramVersion.Text));

                // Under a key that is never looked up, since reuse would lose the reason.
                var kept = (error as IncompleteOutputException)?.Series ?? [];
                series.AddRange(kept.Select(each => new PointSeries(point.Index, unit.Method, Guid.Empty, each)));
            }
        }

        return new()
        {
            Results = results,
            Batches = batches,
            Series = series,
            NewEvents = newEvents,
        };
    }

    /// <summary>The output of a unit that is given up. A batch has none: its point fails when its batches are merged.</summary>
    public UnitOutput Fail(string reason)
    {
        var failed = Estimate.Failed(ReasonCode.UnitGivenUp, reason);
        var results =
            from point in unit.Batch is null ? points : []
            from request in requests
            select new PointResult(point.Index, request.Method.Name, failed, ProgramVersion.Text);
        Point[] stored = unit.IsDirect ? [.. points.Select(point => unsolved?.At(point, new(double.NaN, failed)) ?? point)] : [];
        return new() { Points = stored, Results = [.. results] };
    }

    // By point and then by method.
    private PointResult[] SolveAll(PriorWork prior)
    {
        var results = new PointResult[points.Length * requests.Length];
        var problems = new Problem?[points.Length];
        foreach (var (place, request) in requests.Index())
        {
            var name = request.Method.Name;
            for (var i = 0; i < points.Length; i++)
            {
                var isKnown = prior.Results.TryGetValue((points[i].Index, name), out results[(i * requests.Length) + place]!);
                problems[i] = isKnown ? null : points[i].Problem;
            }

            var together = ((IDirectMethod)request.Method).SolveTogether(problems, request.Settings);
            for (var i = 0; i < points.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (problems[i] is { } problem)
                {
                    var estimate = together[i] ?? request.Solve(problem);
                    results[(i * requests.Length) + place] = new(points[i].Index, name, estimate, ProgramVersion.Text);
                }
            }
        }

        return results;
    }

    private Estimate OutcomeOf(NoAnswerException error, Point point) =>
        error is ModelException fault && point.Values.Length > 0
            ? Estimate.Failed(fault.Code, $"{fault.Cause}, for {sweep.Grid.Parameters.Describe(point.Values)}. {fault.Fix}")
            : error.Outcome;

    private PointResult SampleWhole(Point point, PriorWork prior, List<Batch> batches)
    {
        var plan = requests[0].Plan(point.Problem);
        if (plan.Refusal is not null)
        {
            return new(point.Index, unit.Method, plan.Refusal, ProgramVersion.Text);
        }

        batches.Add(Sample(point, new(0, plan.Samples), prior));
        return PointResult.Merge([batches[^1]]);
    }

    // Takes the stored batches that lie within the range, longest first, and samples the gaps between them.
    private Batch Sample(Point point, SampleRange range, PriorWork prior)
    {
        var sampler = (ISampler)requests[0].Method;
        var stream = Stream(point, IsOutput ? point.Problem.Key : point.Key!.Value);
        var key = IsOutput ? SeriesKey(point) : BatchKey(point);
        var tally = Tally.Empty;
        var programs = new List<string>();
        var reused = 0L;
        void SampleUpTo(long end)
        {
            var gap = new SampleRange(range.First + tally.Samples, end);
            if (gap.Count > 0)
            {
                var drawn = sampler.Sample(point.Problem, requests[0].Settings, stream, gap);
                tally += drawn;
                newEvents += drawn.Events;
                programs.Add(ProgramVersion.Text);
            }
        }

        var stored = prior.Batches[key].OrderBy(batch => batch.FirstSample).ThenByDescending(batch => batch.Tally.Samples);
        foreach (var known in stored)
        {
            var fits = known.FirstSample >= range.First + tally.Samples && known.EndSample <= range.End;
            if (fits && sampler.CanReuse(point.Problem, requests[0].Settings, known.Tally))
            {
                SampleUpTo(known.FirstSample);
                tally += known.Tally;
                reused += known.Tally.Samples;
                programs.Add(known.Program);
            }
        }

        SampleUpTo(range.End);
        return new(point.Index, unit.Method, key, range.First, Batch.JoinPrograms(programs), reused) { Tally = tally };
    }

    private IEnumerable<PointSeries> Record(Point point, PriorWork prior)
    {
        var key = SeriesKey(point);
        var series = prior.Series.Contains(key)
            ? prior.Series[key].Select(each => each.Series)
            : requests[0].Compute(point.Problem, Stream(point, point.Problem.Key));
        return series.Select(each => new PointSeries(point.Index, unit.Method, key, each));
    }

    private ContentKey Stream(Point point, ContentKey asked) =>
        sweep.Grid.RandomKey(point, asked).StreamFor(unit.Method, sweep.Seed);

    // A tally counts hits at its own horizons only. They are no part of the stream, so they never change a mean.
    private Guid BatchKey(Point point) => requests[0].SampleKey(Stream(point, point.Key!.Value), point.Problem.Model).ToGuid();

    // What a model defines is recorded beside its species, but never changes a run.
    private static ContentKey WithObservables(ContentKey key, Model model) =>
        model.Definition.Observables.Aggregate(key, (sum, each) =>
            model.Definition.Digest(sum.With(each.Name), each.Formula, model.Values)
        );

    private Guid SeriesKey(Point point)
    {
        var output = (IOutput)requests[0].Method;
        var settings = requests[0].Settings;
        var stream = Stream(point, output.KeyOf(point.Problem, settings));
        var key = WithObservables(stream, point.Problem.Model).With("algorithm", output.AlgorithmVersion);
        return output.Options.Aggregate(key, (sum, option) => sum.With(option.Name, settings.List(option))).ToGuid();
    }
}

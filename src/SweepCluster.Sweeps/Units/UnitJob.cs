using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>Computes one work unit, taking whatever it can from earlier sweeps. The bits are the same either way.</summary>
public sealed class UnitJob(SweepDefinition sweep, WorkUnit unit, CancellationToken cancellation)
{
    private readonly SharedSearch? search = SearchUnit.SearchOf(sweep.Grid, unit);
    private readonly List<PointSolution> solutions = [];

    private Point[]? ownPoints;
    private UnitDivider? divider;

    private SolvedParameter? unsolved = sweep.Grid.Solved;
    private long newEvents;

    public SweepDefinition Sweep => sweep;

    public WorkUnit Unit => unit;

    public IReadOnlyList<Point> Points => OwnPoints;

    public bool IsOutput => Requests is [{ Method: IOutput }];

    // Listed late, since an unpriced unit may keep only the first.
    private Point[] OwnPoints =>
        ownPoints ??= search is not null ? [] : [.. sweep.Grid.List(unit.FirstPoint, unit.EndPoint, cancellation)];

    private MethodGroup Group => field ??= MethodGroup.Of(sweep, unit);

    private MethodRequest[] Requests => search is null ? Group.Requests : [];

    /// <summary>
    /// Finds or looks up its points' solved values and pilots, and divides an unpriced unit. Without this step the unit computes
    /// all of its points from nothing.
    /// </summary>
    public void Prepare(StoredPreparation stored)
    {
        SearchUnit.Restore(sweep.Grid, unit, stored);
        if (search is not null)
        {
            return;
        }

        if (unit.IsPriced)
        {
            SolveParameter(unsolved is null ? [] : stored.FindSolutions(Array.ConvertAll(OwnPoints, unsolved.KeyOf)));
            // A point that had a pilot has its units to itself.
            if (OwnPoints is [var point])
            {
                _ = stored.RestorePilot(Group, point);
            }

            return;
        }

        divider = new(sweep, unit, stored, cancellation);
        divider.Divide();
        ownPoints = [.. divider.Kept];
        solutions.AddRange(divider.Solutions);
        unsolved = null;
    }

    /// <summary>Moves the points to their solved values, on which all their other keys depend.</summary>
    public void SolveParameter(IEnumerable<PointSolution> stored)
    {
        if (unsolved is not { } parameter)
        {
            return;
        }

        using var stage = StageTracker.Enter($"solving for {parameter.Name}");
        var keys = Array.ConvertAll(OwnPoints, parameter.KeyOf);
        var known = stored.ToLookup(each => each.Key, each => each.Reusable);
        var found = OwnPoints
            .Zip(keys, (point, key) => known[key].FirstOrDefault(each => each is not null) ?? parameter.Solve(point))
            .ToArray();
        for (var i = 0; i < OwnPoints.Length; i++)
        {
            solutions.Add(PointSolution.Of(OwnPoints[i], keys[i], parameter, found[i]));
            OwnPoints[i] = parameter.At(OwnPoints[i], found[i]);
        }

        unsolved = null;
    }

    /// <summary>What to look for in earlier sweeps. Naming a point may take a search of its states.</summary>
    public WantedWork FindWanted()
    {
        SolveParameter([]);
        if (unit.IsDirect)
        {
            return new() { Points = WithPassages(OwnPoints) };
        }

        return IsOutput && unit.Batch is null
            ? new() { SeriesKeys = Array.ConvertAll(OwnPoints, SeriesKey) }
            : new()
            {
                BatchKeys =
                [
                    .. IsOutput
                        ? OwnPoints.Select(SeriesKey)
                        : OwnPoints.Where(point => point.Analysis.NoAnswer is null).Select(BatchKey),
                ],
                Samples = unit.Batch ?? (0, long.MaxValue),
            };
    }

    public UnitOutput Run(PriorWork prior)
    {
        if (search is not null)
        {
            return SearchUnit.Run(sweep.Grid, search, unit, cancellation);
        }

        SolveParameter([]);
        var output = unit.IsDirect ? RunDirect(prior) : RunOther(prior);
        return divider is null
            ? output
            : output with
            {
                Pilots = divider.Pilots,
                Division = new(divider.EndPoint, divider.Seconds, divider.NewUnits),
            };
    }

    /// <summary>The output of a unit that is given up. A batch has none: its point fails when its batches are merged.</summary>
    public UnitOutput Fail(string reason)
    {
        var failed = Estimate.Failed(ReasonCode.UnitGivenUp, reason);
        if (search is null && sweep.Grid.Searches.Count > 0)
        {
            // A search may be what failed, and must not be made here.
            var listed = sweep.Grid.ListAsWritten(unit.FirstPoint, unit.EndPoint, cancellation);
            ownPoints = [.. listed.Select(point => sweep.Grid.WithoutSearches(point, failed))];
        }

        var results =
            from point in unit.Batch is null ? OwnPoints : []
            from request in Requests
            select new PointResult(point.Index, request.Method.Name, failed, ProgramVersion.Text);
        Point[] stored = unit.IsDirect
            ? [.. OwnPoints.Select(point => unsolved?.At(point, new(double.NaN, failed)) ?? point)]
            : [];
        return new() { Points = WithPassages(stored), Results = [.. results] };
    }

    private static Point[] WithPassages(Point[] points)
    {
        Array.ForEach(points, point => point.FindPassage());
        return points;
    }

    private ContentKey PassageKey(Point point) => Requests[0].Prepare(point.Analysis).FindPassageKey()!.Value;

    private UnitOutput RunDirect(PriorWork prior)
    {
        var output = new UnitOutput { Points = WithPassages(OwnPoints), Results = SolveAll(prior), Solutions = solutions };
        return SearchUnit.WithFindings(sweep.Grid, output, cancellation);
    }

    private UnitOutput RunOther(PriorWork prior)
    {
        using var stage = StageTracker.Enter(unit.Method);
        var results = new List<PointResult>();
        var batches = new List<Batch>();
        var series = new List<PointSeries>();
        foreach (var point in OwnPoints)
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

    // By point and then by method.
    private PointResult[] SolveAll(PriorWork prior)
    {
        var points = OwnPoints;
        var results = new PointResult[points.Length * Requests.Length];
        var analyses = new ProblemAnalysis?[points.Length];
        foreach (var (place, request) in Requests.Index())
        {
            var name = request.Method.Name;
            using var stage = StageTracker.Enter(name);
            for (var i = 0; i < points.Length; i++)
            {
                var isKnown = prior.Results.TryGetValue((points[i].Index, name), out results[(i * Requests.Length) + place]!);
                analyses[i] = isKnown ? null : points[i].Analysis;
            }

            var together = ((IDirectMethod)request.Method).SolveTogether(analyses, request.Settings);
            for (var i = 0; i < points.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (analyses[i] is { } analysis)
                {
                    var estimate = together[i] ?? request.Solve(analysis);
                    results[(i * Requests.Length) + place] = new(points[i].Index, name, estimate, ProgramVersion.Text);
                }

                if (request.Method == MethodCatalog.Exact && sweep.Grid.Data is { } data)
                {
                    ref var result = ref results[(i * Requests.Length) + place];
                    result = result with { Answer = new(data.AddTo(result.Estimate, points[i])) };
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
        var plan = Requests[0].Plan(point.Analysis);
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
        var sampler = (ISampler)Requests[0].Method;
        var stream = Stream(point, IsOutput ? point.Problem.Key : PassageKey(point));
        var key = IsOutput ? SeriesKey(point) : BatchKey(point);
        var tally = Tally.Empty;
        var programs = new List<string>();
        var reused = 0L;
        void SampleUpTo(long end)
        {
            var gap = new SampleRange(range.First + tally.Samples, end);
            if (gap.Count > 0)
            {
                using var stage = StageTracker.Enter("drawing samples");
                var drawn = Requests[0].Sample(point.Analysis, stream, gap);
                tally += drawn;
                newEvents += drawn.Events;
                programs.Add(ProgramVersion.Text);
            }
        }

        var stored = prior.Batches[key].OrderBy(batch => batch.FirstSample).ThenByDescending(batch => batch.Tally.Samples);
        foreach (var known in stored)
        {
            var fits = known.FirstSample >= range.First + tally.Samples && known.EndSample <= range.End;
            if (fits && sampler.CanReuse(Requests[0].Prepare(point.Analysis), Requests[0].Settings, known.Tally))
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
            : Requests[0].Compute(point.Analysis, Stream(point, point.Problem.Key));
        return series.Select(each => new PointSeries(point.Index, unit.Method, key, each));
    }

    private ContentKey Stream(Point point, ContentKey asked) =>
        sweep.Grid.RandomKey(point, asked).StreamFor(unit.Method, sweep.Seed);

    // A tally counts hits at its own horizons only. They are no part of the stream, so they never change a mean.
    private Guid BatchKey(Point point) => Requests[0].SampleKey(Stream(point, PassageKey(point)), point.Problem.Model).ToGuid();

    // What a model defines is recorded beside its species, but never changes a run.
    private static ContentKey WithObservables(ContentKey key, Model model) =>
        model.Definition.Observables.Aggregate(key, (sum, each) =>
            model.Definition.Digest(sum.With(each.Name), each.Formula, model.Values)
        );

    private Guid SeriesKey(Point point)
    {
        var output = (IOutput)Requests[0].Method;
        var settings = Requests[0].Settings;
        var stream = Stream(point, output.KeyOf(point.Analysis, settings));
        var key = WithObservables(stream, point.Problem.Model).With("algorithm", output.AlgorithmVersion);

        // An output that keeps all the species has the key that it had before there was such an option.
        var options = output.Options.Where(option => option != MethodOption.Species || settings.List(option).Length > 0);
        return options.Aggregate(key, (sum, option) => sum.With(option.Name, settings.List(option))).ToGuid();
    }
}

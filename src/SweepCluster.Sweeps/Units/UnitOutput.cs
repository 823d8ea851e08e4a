using SweepCluster.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>One method's answer at one point, and where it came from.</summary>
/// <param name="Program">The versions that computed it.</param>
/// <param name="Reused">The share of it that was taken from earlier sweeps, from 0 to 1.</param>
public sealed record PointResult(long Point, string Method, PassageTime Answer, string Program, double Reused = 0)
{
    internal PointResult(long point, string method, Estimate estimate, string program, double reused = 0)
        : this(point, method, new PassageTime(estimate), program, reused) { }

    internal Estimate Estimate => Answer.Estimate;

    /// <summary>The result of all of a point's batches together.</summary>
    internal static PointResult Merge(IReadOnlyList<Batch> batches)
    {
        var tally = batches.Aggregate(Tally.Empty, (sum, batch) => sum + batch.Tally);
        var reused = (double)batches.Sum(batch => batch.ReusedSamples) / tally.Samples;
        var estimate = ((ISamplingMethod)MethodCatalog.Named(batches[0].Method)).Summarise(tally);
        return new(
            batches[0].Point,
            batches[0].Method,
            estimate,
            Batch.JoinPrograms(batches.Select(batch => batch.Program)),
            reused
        );
    }
}

/// <summary>Consecutive samples of one point.</summary>
/// <param name="Key">Names the random stream and the algorithm: batches with one key are interchangeable.</param>
public sealed record Batch(long Point, string Method, Guid Key, long FirstSample, string Program, long ReusedSamples)
{
    public long EndSample => FirstSample + Tally.Samples;

    /// <summary>The tally as it is stored.</summary>
    public byte[] TallyBytes
    {
        get => Tally.ToBytes();
        init => Tally = Tally.FromBytes(value);
    }

    internal Tally Tally { get; init; } = Tally.Empty;

    internal static string JoinPrograms(IEnumerable<string> programs) =>
        string.Join(' ', programs.SelectMany(program => program.Split(' ')).Distinct().Order(StringComparer.Ordinal));
}

/// <summary>One series of an output at one point.</summary>
/// <param name="Key">Names all that decides its rows.</param>
public sealed record PointSeries(
    long Point,
    string Output,
    Guid Key,
    string Label,
    string Variable,
    double[] X,
    double[] Y,
    double[]? Z
)
{
    internal PointSeries(long point, string output, Guid key, Series series)
        : this(point, output, key, series.Label, series.Variable, series.X, series.Y, series.Z) { }

    internal Series Series => new(Label, X, Y, Z) { Variable = Variable };
}

/// <summary>What became of an unpriced unit.</summary>
/// <param name="EndPoint">One past the last grid index that it kept.</param>
/// <param name="Seconds">What it took.</param>
/// <param name="NewUnits">For the points that it did not keep.</param>
public sealed record UnitDivision(long EndPoint, double Seconds, IEnumerable<WorkUnit> NewUnits);

/// <summary>All that a unit stores, in one transaction with its completion.</summary>
public sealed record UnitOutput
{
    /// <summary>The events simulated for it, leaving out those of reused batches.</summary>
    public long NewEvents { get; init; }

    /// <summary>The points themselves, which only direct units store.</summary>
    public IReadOnlyList<Point> Points { get; init; } = [];

    /// <summary>Of a direct unit, every direct method's in turn for each point.</summary>
    public IReadOnlyList<PointResult> Results { get; init; } = [];

    /// <summary>Which only direct units store.</summary>
    public IReadOnlyList<PointSolution> Solutions { get; init; } = [];

    /// <inheritdoc cref="Solutions"/>
    public IReadOnlyList<PointFit> Fits { get; init; } = [];

    /// <summary>Which only the unit of a fit stores.</summary>
    public IReadOnlyList<FitProfile> Profiles { get; init; } = [];

    /// <inheritdoc cref="Profiles"/>
    public IReadOnlyList<FitCount> Counts { get; init; } = [];

    public IReadOnlyList<Batch> Batches { get; init; } = [];

    public IReadOnlyList<PointSeries> Series { get; init; } = [];

    public IReadOnlyList<StoredPilot> Pilots { get; init; } = [];

    /// <summary>Null for a unit that had a price.</summary>
    public UnitDivision? Division { get; init; }

    /// <summary>
    /// What all of a point's batches give together: a method's result, or an output's series or its lack of them.
    /// </summary>
    public static UnitOutput Merge(IReadOnlyList<Batch> batches)
    {
        var first = batches[0];
        if (MethodCatalog.Outputs.FirstOrDefault(each => each.Name == first.Method) is not IPooledOutput output)
        {
            return new() { Results = [PointResult.Merge(batches)] };
        }

        try
        {
            var series = output.ToSeries(batches.Aggregate(Tally.Empty, (sum, batch) => sum + batch.Tally));
            return new() { Series = [.. series.Select(each => new PointSeries(first.Point, first.Method, first.Key, each))] };
        }
        catch (NoAnswerException error)
        {
            return new() { Results = [new(first.Point, first.Method, error.Outcome, ProgramVersion.Text)] };
        }
    }
}

/// <summary>What a unit could take from earlier sweeps. It wants one of the three kinds.</summary>
public sealed record WantedWork
{
    /// <summary>Those whose direct results are wanted.</summary>
    public IReadOnlyList<Point> Points { get; init; } = [];

    public Guid[] SeriesKeys { get; init; } = [];

    public Guid[] BatchKeys { get; init; } = [];

    /// <summary>Within which the batches must lie.</summary>
    public (long First, long End) Samples { get; init; }
}

/// <summary>What earlier sweeps already know of a unit's points.</summary>
public sealed record PriorWork
{
    public static PriorWork None { get; } = new();

    public Dictionary<(long Point, string Method), PointResult> Results { get; init; } = [];

    public ILookup<Guid, Batch> Batches { get; init; } = Array.Empty<Batch>().ToLookup(batch => batch.Key);

    public ILookup<Guid, PointSeries> Series { get; init; } = Array.Empty<PointSeries>().ToLookup(series => series.Key);
}

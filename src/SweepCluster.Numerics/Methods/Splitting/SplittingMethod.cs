using System.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>
/// <c>splitting</c>: rare passages from simulated events, by giving more trials to the runs that come near the target. The mean
/// or the chance of a small chain is designed by its exact solution (Guided/), and everything else by a pilot (Branching/).
/// </summary>
internal sealed class SplittingMethod(LaneWidth width) : ISamplingMethod, IPilotedSampler
{
    /// <summary>The standard deviation of one replicate over its mean, at which every design aims.</summary>
    public const double ReplicateCv = 0.5;

    /// <summary>Replicates.</summary>
    public static readonly MethodOption Samples = Effort.Samples(null) with { Minimum = 20 };

    /// <summary>A formula of the state that rises towards the target.</summary>
    public static readonly MethodOption Progress = new("progress", null, 0, 0) { IsFormula = true };

    private const double DefaultPrecision = 0.02;

    // The error bars of a pilot's design cover with so few replicates, each of which is a mean over many runs and copies.
    private const double FewestByPilots = 30;

    // Replicates may scatter far less than planned, while a route too minor for any of them to take goes unseen. The error bar
    // is never narrower than this scatter would give, which covers such a route.
    private const double LeastCv = ReplicateCv / 5;

    // Every batch repeats a guided design, so a batch is at least this many times as long.
    private const double DesignsPerBatch = 6;

    public SplittingMethod()
        : this(LaneWidths.Widest) { }

    public string Name => "splitting";

    public int AlgorithmVersion => 4;

    public Features Supports => Features.All;

    public IReadOnlyList<Quantity> Quantities =>
        [
            Quantity.Log10Mean,
            Quantity.RelativeError,
            Quantity.Samples,
            Quantity.Events,
            Quantity.Log10Probability,
            Quantity.ProbabilityRelativeError,
        ];

    public IReadOnlyList<MethodOption> Options =>
        [Samples, Effort.Precision, Effort.MaxEvents, MethodOption.Horizons, MethodOption.Mean, Progress];

    public bool IsSimulation => true;

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => Effort.PredictTableBytes(analysis);

    /// <param name="isByPilots">Whether pilots made all of the design.</param>
    public static long CountReplicates(MethodSettings settings, bool isByPilots) =>
        (long?)settings.Find(Samples)
        ?? Effort.For(
            settings.Find(Effort.Precision) ?? DefaultPrecision,
            1.1 * ReplicateCv,
            isByPilots ? FewestByPilots : Effort.FewestForPrecision
        );

    /// <summary>
    /// The standard error that goes with a relative variance. It is widened by the first term of Edgeworth's series for the
    /// Student ratio, at a skewness of about twice the cv, so that 1.96 of them cover as they should with few replicates too.
    /// </summary>
    public static double RelativeError(double relativeVariance, long samples)
    {
        var squaredCv = relativeVariance * samples;
        return Math.Sqrt(Math.Max(relativeVariance, LeastCv * LeastCv / samples)) * (1 + ((2 + (4 * squaredCv)) / (samples - 1)));
    }

    public static string DescribeAlternative(ProblemAnalysis analysis) =>
        analysis.Passage is { IsSingleStep: true } ? "use crossings" : "ask for less precision";

    public SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings)
    {
        var design = Design(analysis, settings);
        var samples = design.CountWithinBudget();
        var batchSeconds = Math.Max(1.4, 2 * DesignsPerBatch * design.RepeatedSeconds);
        var batch = 1L << BitOperations.Log2((ulong)Math.Max(1, batchSeconds / design.Seconds));
        var batches = (samples + batch - 1) / batch;
        return new(samples, batch, design.Seconds + (batches * design.RepeatedSeconds / samples))
        {
            IsEstimate = design.IsEstimate,
        };
    }

    public byte[]? SavePilots(ProblemAnalysis analysis, MethodSettings settings) =>
        SplittingDesign.LogOf(analysis, settings).Save();

    public void RestorePilots(ProblemAnalysis analysis, MethodSettings settings, byte[] saved) =>
        SplittingDesign.LogOf(analysis, settings).Restore(saved);

    public Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range) =>
        Design(analysis, settings).Sample(stream, range);

    public bool CanReuse(ProblemAnalysis analysis, MethodSettings settings, Tally tally) =>
        settings.List(MethodOption.Horizons).Length == 0 ? tally.Refusal is null : Design(analysis, settings).Matches(tally);

    public Estimate Summarise(Tally tally) => SplittingSummary.Of(tally);

    // A unit plans a point and then samples it, and one design serves both.
    private SplittingDesign Design(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.Remember((this, settings), () => new SplittingDesign(analysis, settings, width));
}

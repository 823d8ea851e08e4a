using System.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// <c>ssa</c>: Gillespie's direct method, with every event simulated and no run cut short. It suits points whose passage takes up
/// to some 1e9 events. The exact solution or a pilot prices a point, and has no part in the estimate.
/// </summary>
internal sealed class SsaMethod(LaneWidth width) : ISamplingMethod
{
    public static readonly MethodOption Samples = Effort.Samples(1000);

    public SsaMethod()
        : this(LaneWidths.Widest) { }

    public string Name => "ssa";

    public int AlgorithmVersion => 3;

    public Features Supports => Features.All;

    public IReadOnlyList<Quantity> Quantities =>
        [.. TimeTally.Quantities, Quantity.Events, Quantity.Log10Probability, Quantity.ProbabilityRelativeError];

    public IReadOnlyList<MethodOption> Options =>
        [Samples, Effort.Precision, Effort.MaxEvents, MethodOption.Horizons, MethodOption.Mean];

    public bool IsSimulation => true;

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => Effort.PredictTableBytes(analysis);

    public SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings)
    {
        var design = SsaDesign.For(analysis, settings);
        if (UsesTables(analysis, design.NoMean))
        {
            return PlanTables(analysis, design);
        }

        // Even where the events are known, it takes a few runs to see how many of them the kernel leaves to the scalar path.
        var pilot = design.Pilot ?? DirectPilot.Run(analysis, double.PositiveInfinity, 1);
        var batch = BatchSize(pilot.Seconds(design.StepsPerRun, 1, LaneWidth.Bits512));

        // Each batch repeats the pilot of the spread.
        var repeated = design is { Pilot: not null, NoMean: null } ? SpreadPilot.Of(analysis).OwnSeconds : 0;
        var (steps, certainty) = design.Pilot?.Forecast(settings[Effort.MaxEvents] / design.Samples)
            ?? (design.StepsPerRun, Certainty.About);
        var seconds = pilot.Seconds(steps, 1, width) + (repeated / Math.Min(batch, design.Samples));
        return new(design.Samples, batch, seconds) { IsEstimate = design.Pilot is not null, Certainty = certainty };
    }

    public Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var horizons = settings.List(MethodOption.Horizons);
        var design =
            horizons.Length > 0 || settings.Find(Effort.Precision) is not null ? SsaDesign.For(analysis, settings) : null;
        if (UsesTables(analysis, design?.NoMean))
        {
            return TableSampler.Sample(analysis, new(horizons, analysis.States.Moments), stream, range, width);
        }

        // A batch may take twice its share of the budget, so that chance alone seldom refuses it. Where the expected events are
        // known to fit, the limit only stops runs that would never end.
        var exact = design?.NoMean is null ? Effort.FindExactMoments(analysis) : null;
        var share = Effort.ShareOfBudget(range, design?.Samples ?? settings[Samples]);
        var mostSteps = (exact is null ? 2 : 30) * share * settings[Effort.MaxEvents];
        return new RunSampler(analysis, horizons, exact, width).Sample(stream, range, mostSteps, design?.NoMean);
    }

    public bool CanReuse(ProblemAnalysis analysis, MethodSettings settings, Tally tally)
    {
        var noMean = settings.List(MethodOption.Horizons).Length > 0 ? SsaDesign.For(analysis, settings).NoMean : null;
        return tally.Refusal == Refusal.Of(noMean);
    }

    public Estimate Summarise(Tally tally) => TimeSummary.Of(tally);

    private static bool UsesTables(ProblemAnalysis analysis, Estimate? noMean) => noMean is null && TableSampler.Suits(analysis);

    // About a second's work. Lanes idle while a batch's last runs finish, which costs as much as some 70 more of them, so a batch
    // of expensive ones may take longer: up to 3 s to reach 512, up to half a minute to reach 256, and as long as it must to fill
    // the lanes once.
    private static long BatchSize(double secondsPerSample)
    {
        var least = Math.Max(Math.Min(3 / secondsPerSample, 512), Math.Clamp(30 / secondsPerSample, LaneState.Capacity, 256));
        var wanted = Math.Max(1.4 / secondsPerSample, least);
        return 1L << BitOperations.Log2((ulong)wanted);
    }

    private SamplingPlan PlanTables(ProblemAnalysis analysis, SsaDesign design)
    {
        var rates = analysis.Passage is { IsSingleStep: true } passage ? passage.TabulateRates() : null;
        var share = rates is null ? 0 : StepWindow.FindNarrow(rates).Share;
        var hasWideWindow = rates is not null && StepWindow.FindWide(rates) is not null;
        double Seconds(LaneWidth lanes) =>
            rates is null
                ? SsaCost.SecondsPerJumpingSample(design.StepsPerRun, lanes)
                : SsaCost.SecondsPerSample(design.StepsPerRun, share, hasWideWindow, lanes);
        var batch = BatchSize(Seconds(LaneWidth.Bits512));
        return new(design.Samples, batch, Seconds(width) * SsaCost.IdleLanes(Math.Min(batch, design.Samples), width));
    }
}

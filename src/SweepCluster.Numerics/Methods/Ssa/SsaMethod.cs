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
internal sealed class SsaMethod(LaneWidth width) : ISamplingMethod, IPilotedSampler
{
    public static readonly MethodOption Samples = Effort.Samples(1000);

    public SsaMethod()
        : this(LaneWidths.Widest) { }

    public string Name => "ssa";

    public int AlgorithmVersion => 4;

    public Features Supports => Features.All;

    public IReadOnlyList<Quantity> Quantities =>
        [.. TimeTally.Quantities, Quantity.Events, Quantity.Log10Probability, Quantity.ProbabilityRelativeError];

    public IReadOnlyList<MethodOption> Options =>
        [Samples, Effort.Precision, Effort.MaxEvents, MethodOption.Horizons, MethodOption.Mean];

    public bool IsSimulation => true;

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => Effort.PredictTableBytes(analysis);

    public SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (Piloted(analysis, settings) is { } known)
        {
            return known.Plan;
        }

        var design = SsaDesign.For(analysis, settings);
        if (UsesTables(analysis, design.NoMean))
        {
            return PlanTables(analysis, design);
        }

        // Even where the events are known, it takes a few runs to see how many of them the kernel leaves to the scalar path.
        var pilot = design.Pilot ?? DirectPilot.Run(analysis, double.PositiveInfinity, 1);
        var batch = BatchSize(pilot.SecondsOfSteps(design.StepsPerRun, 1, LaneWidth.Bits512));

        var (steps, certainty) = design.Pilot?.Forecast(settings[Effort.MaxEvents] / design.Samples)
            ?? (design.StepsPerRun, Certainty.About);
        var spread = design is { Pilot: not null, NoMean: null } ? SpreadPilot.Of(analysis) : null;
        var plan = new SamplingPlan(design.Samples, batch, pilot.Seconds(steps, 1, width))
        {
            IsEstimate = design.Pilot is not null,
            Certainty = DirectPilot.IsFarBeyond(spread?.CutAfter ?? 0, steps) ? Certainty.MayBeSkipped : certainty,
        };
        if (design.Pilot is not null)
        {
            Keep(analysis, settings, new(plan, Refusal.Of(design.NoMean), spread?.Sd ?? 0));
        }

        return plan;
    }

    public byte[]? SavePilots(ProblemAnalysis analysis, MethodSettings settings) => Piloted(analysis, settings)?.ToBytes();

    public void RestorePilots(ProblemAnalysis analysis, MethodSettings settings, byte[] saved) =>
        Keep(analysis, settings, PilotedPlan.FromBytes(saved));

    public Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var horizons = settings.List(MethodOption.Horizons);
        var (samples, noMean) = FindEffort(analysis, settings);
        if (UsesTables(analysis, noMean))
        {
            return TableSampler.Sample(analysis, new(horizons, analysis.States.Moments), stream, range, width);
        }

        // A batch may take twice its share of the budget, so that chance alone seldom refuses it. Where the expected events are
        // known to fit, the limit only stops runs that would never end.
        var exact = noMean is null ? Effort.FindExactMoments(analysis) : null;
        var mostSteps = (exact is null ? 2 : 30) * Effort.ShareOfBudget(range, samples) * settings[Effort.MaxEvents];
        var sampler = new RunSampler(analysis, horizons, exact, width, Piloted(analysis, settings)?.Sd);
        return sampler.Sample(stream, range, mostSteps, noMean);
    }

    public bool CanReuse(ProblemAnalysis analysis, MethodSettings settings, Tally tally) =>
        tally.Refusal == Refusal.Of(FindEffort(analysis, settings).NoMean);

    public Estimate Summarise(Tally tally) => TimeSummary.Of(tally);

    private static PilotedPlan? Piloted(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.Recall<PilotedPlan>((typeof(PilotedPlan), settings));

    private static void Keep(ProblemAnalysis analysis, MethodSettings settings, PilotedPlan piloted) =>
        analysis.Remember((typeof(PilotedPlan), settings), () => piloted);

    // A given number of runs to their end needs no design.
    private static (double Samples, Estimate? NoMean) FindEffort(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (Piloted(analysis, settings) is { } known)
        {
            return (known.Plan.Samples, known.NoMean?.ToEstimate());
        }

        var isGiven = settings.List(MethodOption.Horizons).Length == 0 && settings.Find(Effort.Precision) is null;
        var design = isGiven ? null : SsaDesign.For(analysis, settings);
        return (design?.Samples ?? settings[Samples], design?.NoMean);
    }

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

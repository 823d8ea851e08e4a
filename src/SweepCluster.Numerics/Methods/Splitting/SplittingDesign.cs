using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Methods.Splitting.Branching;
using SweepCluster.Numerics.Methods.Splitting.Guided;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>The estimators that make up a replicate at one point: of the mean or the chance, and then of the risks.</summary>
internal sealed class SplittingDesign
{
    // A pilot gives up after this share of max_events, or after the least, if max_events allows that.
    private const double PilotShare = 0.01;
    private const double LeastPilotEvents = 1e7;

    // Whoever asks for risks should not wait long for a mean that may be out of reach.
    private const double PilotShareBesideRisks = PilotShare / 4;

    private readonly ProblemAnalysis analysis;
    private readonly Formula? progress;
    private readonly List<BranchingEstimator> risks = [];
    private readonly IEstimator? passage;
    private readonly Refusal? noPassage;
    private readonly bool leavesOutHorizons;
    private int searches;

    /// <exception cref="NoAnswerException">Nothing that was asked for can be estimated within the budget.</exception>
    public SplittingDesign(ProblemAnalysis analysis, MethodSettings settings, LaneWidth width)
    {
        this.analysis = analysis;
        progress = settings.Formulas.GetValueOrDefault(SplittingMethod.Progress);
        Settings = settings;
        var horizons = settings.List(MethodOption.Horizons);
        if (horizons.Length == 0)
        {
            passage = DesignPassage(width, PilotShare);
            return;
        }

        leavesOutHorizons = !TryDesignRisks(horizons);
        if (!settings.WantsMean)
        {
            noPassage = Refusal.NotAsked;
            return;
        }

        try
        {
            var estimator = DesignPassage(width, PilotShareBesideRisks);
            CountWithinBudget(estimator);
            passage = estimator;
        }
        catch (NoAnswerException error) when (error.Outcome.Status != Status.Failed)
        {
            // A risk needs no mean.
            noPassage = Refusal.Of(error.Outcome);
        }
    }

    public MethodSettings Settings { get; }

    /// <summary>Expected in one replicate.</summary>
    public WideNumber Events => Estimators.Sum(estimator => estimator.Events);

    /// <summary>Expected of one replicate.</summary>
    public double Seconds => Enumerable.Sum(Estimators, estimator => estimator.Seconds);

    /// <summary>What every batch takes to make this design again. Pilots are not among that, since their log is stored.</summary>
    public double RepeatedSeconds => (passage as GuidedEstimator)?.DesignSeconds ?? 0;

    public bool IsEstimate => Estimators.Any(estimator => estimator is BranchingEstimator);

    private IEnumerable<IEstimator> Estimators => passage is null ? risks : [passage, .. risks];

    public static PilotLog LogOf(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.Remember((typeof(PilotLog), settings), () =>
            new PilotLog(analysis, new(analysis, settings.Formulas.GetValueOrDefault(SplittingMethod.Progress)))
        );

    /// <summary>The number of replicates, if each also has these estimators.</summary>
    /// <exception cref="NoAnswerException">Their events are over the budget.</exception>
    public long CountWithinBudget(params IEstimator[] more)
    {
        IEstimator[] all = [.. Estimators, .. more];
        var samples = SplittingMethod.CountReplicates(Settings, all.All(estimator => estimator is BranchingEstimator));
        var events = all.Sum(estimator => estimator.Events) * new WideNumber(samples);
        var other = SplittingMethod.DescribeAlternative(analysis);
        Effort.KeepToBudget(events, Settings[Effort.MaxEvents], $"{samples} replicates", other);
        return samples;
    }

    /// <summary>Whether a stored tally has the parts that this design gives, which the budget may have changed.</summary>
    public bool Matches(Tally tally) =>
        tally.Refusal == noPassage && tally.Hits.Length == Enumerable.Sum(risks, risk => risk.Goal.Times.Length);

    public Tally Sample(ContentKey stream, SampleRange range)
    {
        Tally[] parts;
        try
        {
            parts = [.. Estimators.Select(estimator => estimator.Sample(stream, range))];
        }
        catch (NoAnswerException error)
        {
            return new(range.Count, 0, [], [], []) { Refusal = Refusal.Of(error.Outcome) };
        }

        (long, long)[] leftOut = leavesOutHorizons ? [((long)TallyFlag.HorizonsLeftOut, range.Count)] : [];
        return new(
            range.Count,
            Enumerable.Sum(parts, part => part.Events),
            [.. parts.SelectMany(part => part.Totals)],
            [.. parts.SelectMany(part => part.Bins), .. leftOut],
            [.. parts.SelectMany(part => part.Hits)]
        )
        {
            Refusal = noPassage,
        };
    }

    private BranchingEstimator RunPilots(Func<Pilot, BranchingEstimator> design, double share)
    {
        var maxEvents = Settings[Effort.MaxEvents];

        // Each draw of a model's step takes longer than a whole event.
        var draws = Math.Max(1, RareDraws.CountPerStep(analysis.Model));
        var stepLimit = Math.Min(maxEvents, Math.Max(LeastPilotEvents, share * maxEvents) / draws);
        return LogOf(analysis, Settings).Find(searches++, design, stepLimit);
    }

    private IEstimator DesignPassage(LaneWidth width, double pilotShare)
    {
        if (analysis.NoMean is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        if (progress is null && analysis.SeeksMoments && GuidedEstimator.IfSuited(analysis, width) is { } guided)
        {
            return guided;
        }

        return analysis.Question.Failure is null
            ? RunPilots(pilot => pilot.DesignMean(), pilotShare)
            : RunPilots(pilot => pilot.DesignProbabilities([double.PositiveInfinity]), pilotShare);
    }

    // One design serves the longest horizon and those near it. The shorter ones, whose risks are rarer, get their own.
    private bool TryDesignRisks(double[] horizons)
    {
        while (horizons.Length > 0)
        {
            try
            {
                var estimator = RunPilots(pilot => pilot.DesignProbabilities(horizons), PilotShare);
                CountWithinBudget(estimator);
                risks.Insert(0, estimator);
                horizons = horizons[..^estimator.Goal.Times.Length];
            }
            catch (NoAnswerException error) when (error.Outcome.Status == Status.Skipped && risks.Count > 0)
            {
                return false;
            }
        }

        return true;
    }
}

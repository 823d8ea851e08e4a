using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// Finds a box that holds the start and every state at which a run might stay for long. However seldom such a state is reached,
/// it may set a mean time. All sizes up to the limit are cut into cells, and a cell is ruled out once some species surely rises
/// or surely falls all over it.
/// </summary>
internal sealed class StableStates
{
    // For each phase of the environment: about a tenth of a second.
    private const long MostRatesBounded = 300_000;
    private const long RatesBoundedQuickly = 3000;

    // With more species to place, the cells are too many in any case.
    private const int MostSpecies = 4;

    // Where nothing is certain at the largest sizes, stable states are still sought up to this one.
    private const double SizeOfSecondSearch = 1e7;

    // In a cell at the limit, a species above this size has grown with the others, so its rising does not lead back.
    private const double LargeSize = 1e9;

    private const double SecondsPerRate = 2e-7;
    private const double SecondsPerTerm = 3e-8;

    private readonly Problem problem;
    private readonly WorkMeter meter;
    private readonly NaturalBounds natural;
    private readonly Drift drift;
    private readonly long mostRates;
    private readonly int first;
    private readonly int[] tracked;

    /// <param name="known">Sizes that are kept in any case. The box holds them too.</param>
    /// <param name="isQuick">Whether it gives up after a few milliseconds.</param>
    public StableStates(ProblemAnalysis analysis, SizeBounds known, bool isQuick = false)
    {
        mostRates = isQuick ? RatesBoundedQuickly : MostRatesBounded * (analysis.Model.Environment?.Values.Length ?? 1);
        problem = analysis.Problem;
        natural = analysis.NaturalBounds;
        meter = analysis.Meter;
        var step = MeanStep.Of(problem.Model.Definition);
        drift = new(problem, step.Events);
        first = problem.Model.Definition.FirstSpecies;
        tracked = [.. Enumerable.Range(0, known.Species).Where(known.Tracks)];

        if (tracked.Count(i => known.Highest[i] < natural.Ranges[first + i].High) > MostSpecies)
        {
            Box = known;
            return;
        }

        var found = Search(known, Model.SizeLimit, mustReturn: true);
        SeemsToComeBack = found is not null;
        ComesBack = SeemsToComeBack && step.IsExact;
        found ??= Search(known, Model.SizeLimit, mustReturn: false);
        AreAllFound = found is not null && step.IsExact;
        found ??= Search(known, SizeOfSecondSearch, mustReturn: false);
        MayGrowForEver &= found is not null && step.IsExact;
        Box = found ?? known;
    }

    public SizeBounds Box { get; }

    /// <summary>Whether it is shown that runs stay nowhere outside the box, though they may grow for ever.</summary>
    public bool AreAllFound { get; }

    /// <summary>Whether it is also shown that they come back from the largest sizes.</summary>
    public bool ComesBack { get; }

    /// <summary>The same with each draw of a step at its mean, which need not be the step's own mean.</summary>
    public bool SeemsToComeBack { get; }

    /// <summary>Whether there are states at the largest sizes from which the population surely tends to grow on.</summary>
    public bool MayGrowForEver { get; private set; }

    // Finer than the population's own fluctuations.
    private static bool IsNarrow(Interval range) => range.High - range.Low <= Math.Max(1, Math.Sqrt(range.Low) / 2);

    // Null if a cell at the limit is left, or the cells are too many. The far half of each cell comes first, so that the box is
    // soon whole and the cells within it need no look.
    private SizeBounds? Search(SizeBounds known, double limit, bool mustReturn)
    {
        var box = new SizeBounds([.. known.Lowest], [.. known.Highest]);
        var whole = tracked.Aggregate(natural.Ranges, (ranges, i) =>
            natural.With(
                ranges,
                i,
                new(ranges[first + i].Low, Math.Max(problem.Question.Start[i], Math.Min(limit, ranges[first + i].High)))
            )
        );
        var waiting = new Stack<Interval[]>([whole]);
        var enough = drift.RatesBounded + mostRates;
        var terms = problem.Model.Definition.Events.Select(each => (double)each.Rate.Terms).DefaultIfEmpty().Average();
        var counted = drift.RatesBounded;
        while (waiting.TryPop(out var cell))
        {
            meter.Spend((drift.RatesBounded - counted) * (SecondsPerRate + (terms * SecondsPerTerm)));
            counted = drift.RatesBounded;
            var isAtLimit = tracked.Any(i => cell[first + i].High >= limit && !Holds(box, cell, i));
            if (tracked.All(i => Holds(box, cell, i)) || natural.HasEnded(cell) || IsLeft(box, cell, isAtLimit && mustReturn))
            {
                continue;
            }

            if (drift.RatesBounded > enough)
            {
                return null;
            }

            if (!tracked.All(i => IsNarrow(cell[first + i])))
            {
                Split(cell, waiting);
            }
            else if (isAtLimit)
            {
                MayGrowForEver |= mustReturn && tracked.Any(i => cell[first + i].Low > LargeSize && drift.Escapes(i, cell));
                return null;
            }
            else
            {
                foreach (var i in tracked)
                {
                    box.Lowest[i] = Math.Min(box.Lowest[i], (long)cell[first + i].Low);
                    box.Highest[i] = Math.Max(box.Highest[i], (long)cell[first + i].High);
                }
            }
        }

        return box;
    }

    private bool Holds(SizeBounds box, Interval[] cell, int species) =>
        cell[first + species].Low >= box.Lowest[species] && cell[first + species].High <= box.Highest[species];

    // Whether runs surely move on from a cell. A slow species within the box does not keep the others from settling outside it.
    private bool IsLeft(SizeBounds box, Interval[] cell, bool mustFall)
    {
        var fastest = 0.0;
        var turnover = 0.0;
        foreach (var i in tracked)
        {
            if (drift.Find(i, cell) is not var (speed, own))
            {
                return true;
            }

            var (low, high) = cell[first + i];
            var mayRise = high < problem.Question.Ceiling(i) && !(mustFall && high > LargeSize);
            var moving = speed < 0 || mayRise ? Math.Abs(speed) : 0;
            if (moving > 0 && (tracked.Length == 1 || low > box.Highest[i] || high < box.Lowest[i]))
            {
                return true;
            }

            fastest = Math.Max(fastest, moving);
            turnover = Holds(box, cell, i) ? turnover : Math.Max(turnover, own);
        }

        return fastest > Drift.SlowShare * turnover;
    }

    // The halves share their edge, so a drift that turns between two whole sizes is seen.
    private void Split(Interval[] cell, Stack<Interval[]> waiting)
    {
        var species = tracked
            .Where(i => !IsNarrow(cell[first + i]))
            .MaxBy(i => (cell[first + i].High + 1) / (cell[first + i].Low + 1));
        var (low, high) = cell[first + species];
        var middle = Math.Clamp(Math.Floor(Math.Sqrt((low + 1) * (high + 1))) - 1, low + 1, high - 1);
        var (lower, upper) = (natural.With(cell, species, new(low, middle)), natural.With(cell, species, new(middle, high)));
        var isBelowStart = high <= problem.Question.Start[species];
        waiting.Push(isBelowStart ? upper : lower);
        waiting.Push(isBelowStart ? lower : upper);
    }
}

using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>
/// Predicts work and memory from one search, within the bounds and on the grid of noise that are tried first. The ways through
/// time are those that <see cref="PropagationChooser"/> plans for that chain.
/// </summary>
internal sealed class TransientCost
{
    // Under smooth rates the steps are doubled until the answers agree. That takes at least so many tries, and as a rule about
    // so many times their work.
    private const int StepCounts = 3;
    private const double GrowthOfRefining = 4.5;

    // The pieces of a smooth period, as a rule.
    private const double FewestPieces = 6;
    private const double MostPieces = 200;

    // A smooth piece is halved while it has over 256 jumps, which leaves about this many. Steps in time make two pieces.
    private const double JumpsPerPiece = 180;
    private const double PiecesOfSteps = 2;

    // A quantile under seasons follows one vector through about so many periods, after about so many squarings.
    private const double PeriodsPerQuantile = 8;
    private const double SquaringsForQuantiles = 30;

    // Of listing and summing an entry of a period's dense matrix in wide numbers, over all of its solutions.
    private const double CostPerDenseEntry = 300;

    // The tails that the bound of one species must hold: for a risk, and for a distribution, which gives the rare sizes too.
    private const double RarityForRisk = 1e-15;
    private const double RarityForLaw = 1e-30;

    // What the other bounds and grids that are tried add, as a rule.
    private const double SolvesWithinOtherBounds = 1.5;
    private const double SolvesOfNoise = 6;

    // The further landings of a random jump are found with this share of the first one's work.
    private const double ShareOfFurtherLanding = 0.25;

    // Of bounding an event's rate over the time.
    private const double SecondsPerEvent = 4e-6;

    // Work that is predicted to be within this factor of the limit may turn out to be over it.
    private const double SafetyFactor = 3;

    private const double GrowthOfMemory = 8;

    private const double BytesPerDenseEntry = 16;

    // Dense matrices beside the powers: the blocks that are followed, and a period's moments.
    private const double OtherDenseMatrices = 8;

    private readonly double last;
    private readonly double? period;
    private readonly bool readsTime;
    private readonly bool isSmooth;
    private readonly int dates;
    private readonly int events;
    private readonly long edges;
    private readonly PropagationChooser chooser;

    private TransientCost(ProblemAnalysis analysis, SizeBounds bounds, double last, bool keepsEnded)
    {
        this.last = last;
        var definition = analysis.Model.Definition;
        readsTime = (analysis.Problem.Features & (Features.Seasons | Features.Trend)) != 0;
        period = analysis.Problem.Features.HasFlag(Features.Seasons) ? analysis.Model.Period : null;
        dates = definition.Interventions.Sum(each => each.Times.Count(time => time <= last));
        events = definition.Events.Count;
        isSmooth = definition.Events.Any(each => ChangesSmoothly(each.Rate.Tree, definition.TimePosition));
        var search = new StateSearch(analysis, bounds, keepsEnded, new(new Interval(0, period ?? last)));
        Chain = new(
            analysis,
            Chain.Complete(search),
            keepsEnded || readsTime || dates > 0 ? KeptStates.All : KeptStates.LeadingToTarget
        );
        chooser = new(Chain, Uniformization.JumpCost(Chain.Count, Chain.Count + Chain.Transitions));
        foreach (var state in Chain.States)
        {
            var leaving = 0.0;
            foreach (var edge in Chain.EdgesOf(state))
            {
                leaving += edge.Rate;
                edges++;
            }

            Rate = Math.Max(Rate, leaving);
        }
    }

    public Chain Chain { get; }

    // About Λ.
    private double Rate { get; }

    /// <summary>The work of the moments or the long run.</summary>
    public double Eliminate => chooser.Elimination.Seconds / OperationBudget.SecondsPerUnit;

    private bool HasNoise { get; init; }

    // Of finding the first bounds.
    private double BoundsSeconds { get; init; }

    private Certainty Certainty { get; set; }

    /// <summary>The memory of the matrix, of an elimination, and of dense powers up to the last time.</summary>
    public double Bytes
    {
        get
        {
            var powers = Math.Log2(2 + Math.Min(1e300, Rate * last));
            var isDense =
                Chain.Count <= TransitionMatrix.StateLimit
                && (period is not null || chooser.ForMasses(Rate * last).Scheme == Scheme.Squaring);
            var sparse = RateMatrix.PredictBytes(Chain);
            sparse += readsTime ? 0 : chooser.Elimination.Bytes;
            return (sparse * (HasNoise || Chain.IsCut.Contains(true) ? GrowthOfMemory : 1))
                + (
                    isDense
                        ? Math.Min(
                            TransitionMatrix.ByteLimit,
                            BytesPerDenseEntry * Chain.Count * Chain.Count * (powers + OtherDenseMatrices)
                        )
                        : 0
                );
        }
    }

    /// <param name="last">The latest time that is asked for; 0 if there is only the long run.</param>
    /// <param name="visit">Gives the sizes that a few runs take by a time.</param>
    /// <exception cref="NoAnswerException">The states are too many.</exception>
    public static TransientCost Of(
        ProblemAnalysis analysis,
        double last,
        bool keepsEnded,
        Func<ProblemAnalysis, double, SizeBounds> visit
    ) => analysis.Remember((typeof(TransientCost), last, keepsEnded), () => Search(analysis, last, keepsEnded, visit));

    private static TransientCost Search(
        ProblemAnalysis analysis,
        double last,
        bool keepsEnded,
        Func<ProblemAnalysis, double, SizeBounds> visit
    )
    {
        var before = analysis.Meter.Spent;
        var coarse = NoiseGrid.Discretise(analysis);
        var hasNoise = coarse.Model.Environment != analysis.Model.Environment;
        var truncation = new Truncation(coarse, last > 0 ? last : double.PositiveInfinity, keepsEnded);
        var starting = truncation.Starting;
        var bounds = starting.First;
        if (starting.Closed is null && last > 0 && coarse.Question.MaxSize is null)
        {
            // A risk needs no sizes from which runs do not come back.
            var isSettled = !keepsEnded && bounds.Highest.SequenceEqual(starting.Likely.Highest);
            bounds = isSettled
                ? starting.Likely
                : LikelyBounds.Around(bounds, visit(analysis, last), keepsEnded ? null : starting.Likely);
        }

        // The tail is that of the best environment that there is, which under noise would be much too far.
        var holdsCore = starting.Closed is not null || bounds.Highest[0] >= starting.Likely.Highest[0];
        if (bounds.Highest is [< long.MaxValue and var highest] && holdsCore && !hasNoise && coarse.Question.MaxSize is null)
        {
            var tail = LikelyBounds.FindTail(
                coarse.Problem,
                highest - starting.Distance(bounds, 0),
                keepsEnded ? RarityForLaw : RarityForRisk
            );
            bounds = bounds with { Highest = [Math.Max(highest, tail)] };
        }

        var seconds = analysis.Meter.Spent - before;
        TransientCost Within(SizeBounds each) =>
            new(coarse, each, last, keepsEnded) { HasNoise = hasNoise, BoundsSeconds = seconds };

        // Only the first bounds are sure to be tried, so only they can show that there is no answer.
        var likely = bounds == starting.First ? null : NoAnswerException.Catch<TransientCost?>(() => Within(bounds), _ => null);
        var cost = likely ?? truncation.Within(starting.First, Within);
        cost.Certainty =
            likely is null && bounds != starting.First
                ? Certainty.MayBeSkipped
                : LikelyBounds.Judge(starting, bounds, cost.Chain.IsCut, cost.Chain.Count);

        // The search takes no intervention that depends on the time, and one may lead to the sizes that it has not found.
        var mayFindMore =
            InterventionSchedule.IsUsedBy(analysis.Model.Definition)
            && 2 * cost.Chain.Count < StepCost.CountSizes(coarse, bounds) * (coarse.Model.Environment?.Values.Length ?? 1);
        cost.Certainty = (!holdsCore || mayFindMore) && cost.Certainty == Certainty.About ? Certainty.AtLeast : cost.Certainty;
        return cost;
    }

    /// <summary>Of a solution within all the bounds that are tried. Under noise it is the least: that of one grid.</summary>
    /// <param name="work">Of one solution, given whether its steps in time are refined.</param>
    public Price Seconds(Func<bool, double> work)
    {
        var finding = OperationBudget.CostPerTransitionFound * double.Lerp(edges, Chain.Transitions, ShareOfFurtherLanding);
        var otherBounds = Chain.IsCut.Contains(true) && Certainty == Certainty.About ? SolvesWithinOtherBounds : 0;
        var onOneGrid = finding + work(true) + (otherBounds == 0 ? 0 : otherBounds * (finding + work(false)));
        var seconds =
            BoundsSeconds
            + (events * SecondsPerEvent)
            + (Math.Min(OperationBudget.Limit, onOneGrid) * OperationBudget.SecondsPerUnit);
        var likely = (HasNoise ? SolvesOfNoise : 1) * (isSmooth ? GrowthOfRefining : 1) * onOneGrid;
        return new Price(seconds, Certainty).NoSurerThan(
            likely > OperationBudget.Limit / SafetyFactor ? Certainty.MayBeSkipped
            : HasNoise || isSmooth ? Certainty.AtLeast
            : Certainty.About
        );
    }

    /// <summary>Of the chances of a passage at some times, under constant rates.</summary>
    public double Passage(double[] times) =>
        ChainLaw.PredictWork(Chain, chooser, Rate, [.. times.Order()], isQuick: Chain.CanFail);

    /// <summary>
    /// Of following the law through some rising times, with the coarsest steps alone or with all that are tried.
    /// </summary>
    /// <param name="steadyFrom">From when implicit steps may take over; null if they may not.</param>
    public double Evolve(double[] times, double? steadyFrom, bool isRefined)
    {
        var intervening = OperationBudget.CostPerTransitionFound * (double)Chain.Count * dates * Refinements(isRefined);
        if (!readsTime)
        {
            return AtConstantRates(times, steadyFrom) + intervening;
        }

        var periods = Math.Max(1, last / period ?? 1);
        if (!chooser.SquaresPeriods(periods))
        {
            return (periods * Stepping(last / periods, (times.Length + dates) / periods, 1, isRefined)) + intervening;
        }

        var squarings = Math.Log2(1 + (periods / Chain.Count)) + 1;
        return Stepping(period!.Value, 0, chooser.ColumnsOfMatrix, isRefined)
            + (Refinements(isRefined) * squarings * TransitionMatrix.SquareCost(Chain.Count))
            + intervening;
    }

    /// <summary>Whether wider bounds or a finer grid may leave too many states for the dense matrix of a period.</summary>
    public bool MayOutgrowPeriodMatrix =>
        (HasNoise || Chain.IsCut.Contains(true)) && SafetyFactor * Chain.Count > TransitionMatrix.StateLimit;

    /// <summary>Of the passage under rates with a period.</summary>
    public double SolvePeriod(int quantiles, bool isRefined) =>
        Chain.Count > TransitionMatrix.StateLimit
            ? 0
            : Stepping(period!.Value, 0, chooser.ColumnsOfMatrix + (PeriodsPerQuantile * quantiles), isRefined)
                + (Refinements(isRefined) * (Math.Pow(Chain.Count, 3) + (CostPerDenseEntry * Chain.Count * Chain.Count)))
                + (quantiles > 0 ? Refinements(isRefined) * SquaringsForQuantiles * TransitionMatrix.SquareCost(Chain.Count) : 0);

    // Whether t is read anywhere but in a comparison or a rounding.
    private static bool ChangesSmoothly(Expression tree, int time) =>
        tree switch
        {
            Expression.Variable variable => variable.Position == time,
            Expression.Call { IsCondition: true } or Expression.Call { Kind: OperationKind.Rounding } => false,
            Expression.Call call => new[] { call.First, call.Second, call.Third }
                .OfType<Expression>()
                .Any(each => ChangesSmoothly(each, time)),
            _ => false,
        };

    // The masses are followed up to the first stop at which implicit steps are planned for all the later times.
    private double AtConstantRates(double[] times, double? steadyFrom)
    {
        double UpTo(double time, int stops) => chooser.ForMasses(Rate * time, Math.Max(1, stops + dates)).Work;
        for (var next = 0; steadyFrom is { } steady && next < times.Length; next++)
        {
            var from = Math.Max(steady, next == 0 ? 0 : times[next - 1]);
            if (
                times[next] > from
                && chooser.ForLaws(Rate * (times[next] - from), Rate * (last - from), times.Length - next)
                    is { TriesImplicitSteps: true } plan
            )
            {
                return UpTo(from, next) + ((times.Length - next) * plan.ExpectedWork);
            }
        }

        return UpTo(last, times.Length);
    }

    private int Refinements(bool isRefined) => isRefined && isSmooth ? StepCounts : 1;

    // So many columns through a span, at every number of steps that is tried.
    private double Stepping(double span, double cuts, double columns, bool isRefined)
    {
        var pieces = cuts + (isSmooth ? Math.Clamp(Rate * span / JumpsPerPiece, FewestPieces, MostPieces) : PiecesOfSteps);
        var move = ModelRateMatrix.MoveCost(Chain.Count, Chain.Count + Chain.Transitions);
        double Step(double length) =>
            columns > 1 ? columns * chooser.UniformizationWork(Rate * length) : chooser.ForMasses(Rate * length).Work;
        var counts = Enumerable.Range(0, Refinements(isRefined)).Select(refinement => pieces * (1 << refinement));
        return counts.Sum(steps => steps * (Step(span / steps) + move));
    }
}

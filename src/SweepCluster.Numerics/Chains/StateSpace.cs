using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// A problem's states within given bounds, and its exact moments there. The fast paths are chosen here and nowhere else: the
/// built-in model needs no search, and single steps need no elimination.
/// </summary>
internal sealed class StateSpace
{
    // The longest sum still takes only a second or so, and its rounding errors stay far below the ninth digit.
    private const long StateLimit = 100_000_000;
    private const long TransitionLimit = 300_000_000;

    private const double SecondsPerPlainState = 1e-8;
    private const double SecondsPerStateScanned = 5e-9;
    private const double SecondsPerOwnState = 2.5e-7;
    private const double SecondsPerTransitionFound = 5e-7;

    private readonly ProblemAnalysis analysis;
    private Chain? chain;
    private PassageMoments? moments;
    private EliminationCost? cost;

    /// <exception cref="NoAnswerException">They are too many, or an event makes no sense at one of them.</exception>
    public StateSpace(ProblemAnalysis analysis, SizeBounds bounds, Chain? searched = null)
    {
        this.analysis = analysis;
        Bounds = bounds;
        var start = analysis.Question.Start[0];
        var target = analysis.Question is { Target: SizeExit size, Failure: null } ? size : null;
        if (target is not null && analysis.Model is IBirthDeathModel builtIn && (builtIn.AlwaysRises || !target.IsUpward))
        {
            var ceiling = analysis.Question.Ceiling(0);
            IsCut = [!target.IsUpward && bounds[0] < ceiling, false];
            IsCapped = [!target.IsUpward && bounds[0] >= ceiling];
            Passage = analysis.PassageFrom(target.IsUpward ? 0 : Math.Min(bounds[0], ceiling)) with { IsCapped = IsCapped[0] };
            return;
        }

        var distance = target is null ? 0 : Math.Abs(target.Size - start);
        var events = analysis.Model.Definition.Events.Count;
        if ((double)distance * events > StateSearch.EntryLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooManyStates,
                $"{NumberText.Rounded(distance)} states times {events} events are over the limit of 2e7; use fewer sizes"
            );
        }

        var top = Math.Min(bounds[0], analysis.Question.Ceiling(0));
        var isPlain = analysis.Model.Definition.HasPlainSteps && analysis.Problem.Features == Features.OwnModel;
        var scan = target is not null && isPlain ? StepScan.Run(analysis, target, top) : null;
        if (scan is not null)
        {
            var (farEnd, leadsPast) = scan.Value;
            IsCapped = [leadsPast && top == analysis.Question.Ceiling(0)];
            IsCut = [leadsPast && !IsCapped[0], false];
            Passage = analysis.PassageFrom(farEnd) with { IsCapped = IsCapped[0] };
            return;
        }

        chain = searched ?? new(analysis, bounds);
        IsCut = chain.IsCut;
        IsCapped = chain.IsCapped;
        NoMean = FindNoMean(analysis, chain);
        if (target is not null && !chain.CanFail)
        {
            Passage = analysis.PassageFrom(chain.SizesOf(target.IsUpward ? 0 : chain.Count - 1)[0]) with
            {
                IsSingleStep = chain.IsSingleStep,
                IsCapped = IsCapped[0],
                Transitions = chain.Transitions,
            };

            // Thousands of points wait in a unit, and the recursion needs no chain.
            chain = Passage.IsSingleStep ? null : chain;
        }
    }

    public SizeBounds Bounds { get; }

    /// <inheritdoc cref="StateSearch.IsCut"/>
    public bool[] IsCut { get; }

    /// <inheritdoc cref="StateSearch.IsCapped"/>
    public bool[] IsCapped { get; }

    /// <summary>Null unless there is one species, a target size that is certain to be reached, and no failure.</summary>
    public Passage? Passage { get; }

    /// <summary>Why there is no mean time, whatever the bounds; otherwise null.</summary>
    public Estimate? NoMean { get; }

    /// <summary>What to say of bounds that could not be shown not to matter; otherwise null.</summary>
    public Explanation? Note { get; set; }

    /// <exception cref="NoAnswerException">It is too large.</exception>
    public Chain Chain => chain ??= new(analysis, Bounds);

    public long Count => chain?.Count ?? Passage!.Length;

    public long Transitions => Passage?.Transitions ?? Chain.Transitions;

    /// <summary>Why the moments are out of reach; otherwise null.</summary>
    public Estimate? Refusal => NoMean ?? FindRefusal(Count, Transitions) ?? Cost?.Refusal;

    /// <exception cref="NoAnswerException">There are none.</exception>
    public PassageMoments Moments =>
        moments ??= (NoMean ?? FindRefusal(Count, Transitions)) is { } refusal ? throw new NoAnswerException(refusal) : Solve();

    public bool IsSolved => moments is not null;

    /// <summary>The longest mean time from any state.</summary>
    public WideNumber LongestMean =>
        Passage is { IsSingleStep: true } ? ExactSum.Solve(Passage with { Start = Passage.FarEnd }).Mean : Moments.Longest;

    /// <summary>The memory that the moments take, if that is much.</summary>
    public double Bytes => Cost?.Bytes ?? 0;

    private EliminationCost? Cost => Passage is { IsSingleStep: true } ? null : cost ??= IElimination.Predict(Chain);

    public static Estimate? FindRefusal(long states, long transitions) =>
        states > StateLimit
            ? Estimate.Skipped(
                ReasonCode.TooManyStates,
                $"{NumberText.Rounded(states)} states are over the limit of 1e8; give a nearer target"
            )
        : transitions > TransitionLimit
            ? Estimate.Skipped(
                ReasonCode.TooManyStates,
                $"{NumberText.Rounded(transitions)} jumps are over the limit of 3e8; give a nearer target"
            )
        : null;

    /// <summary>Why there is no mean time, whatever the bounds; otherwise null.</summary>
    public static Estimate? FindNoMean(ProblemAnalysis analysis, Chain found)
    {
        if (found is { Count: 0, FailureHidesCut: false })
        {
            return DescribeUnreachable(analysis);
        }

        return found.Trap is { } trap && analysis.Question.Failure is null ? DescribeTrap(analysis, trap) : null;
    }

    /// <param name="trap">Sizes that can be reached, and from which the target cannot.</param>
    public static Estimate DescribeTrap(ProblemAnalysis analysis, long[] trap)
    {
        var state = new ModelState(analysis.Model);
        state.MoveTo(trap);
        return Estimate.Undefined(
            ReasonCode.InfiniteMean,
            $"the population can reach {(trap.Length == 1 ? $"size {trap[0]}" : state.DescribeSizes())}, from which it "
                + $"never reaches the target, {analysis.Problem.DescribeTarget()}, so the mean time is infinite; give failure to "
                + "get the chance of success"
        );
    }

    public static Estimate DescribeUnreachable(ProblemAnalysis analysis) =>
        Estimate
            .Undefined(
                ReasonCode.TargetUnreachable,
                $"the target, {analysis.Problem.DescribeTarget()}, cannot be reached from the start"
            )
            .With(Quantity.Log10Probability, analysis.Question.Failure is null ? null : double.NegativeInfinity);

    public static double PredictSeconds(Passage passage) =>
        !passage.IsSingleStep
            ? (passage.Transitions * RowElimination.SecondsPerTransition) + (passage.Length * SecondsPerOwnState)
        : !passage.Model.Definition.HasPlainSteps ? passage.Length * SecondsPerOwnState
        : passage.Length * (passage.Lanes?.SecondsPerState ?? SecondsPerPlainState);

    /// <summary>The time that <see cref="ModelCheck"/> takes for one's own model, with this passage or none.</summary>
    public static double PredictCheckSeconds(Passage? passage) =>
        passage is null
            ? 10_000 * SecondsPerOwnState
            : passage.Length * (passage.Model.Definition.HasPlainSteps ? SecondsPerStateScanned : SecondsPerOwnState);

    /// <summary>Solves the passages that are quicker solved side by side, and reports each one's place and moments.</summary>
    public static void SolveTogether(Passage?[] passages, Action<int, PassageMoments> found)
    {
        var suited = new List<int>(passages.Length);
        IPassageLanes? solver = null;
        for (var i = 0; i < passages.Length; i++)
        {
            if (passages[i] is { Length: <= StateLimit, Lanes: { } own } && own == (solver ??= own))
            {
                suited.Add(i);
            }
        }

        if (solver is null)
        {
            return;
        }

        // A vector takes as long as its longest passage. A grid's points mostly come in order.
        var places = suited.ToArray();
        var targets = Array.ConvertAll(places, i => passages[i]!.Target);
        if (targets.Where((target, i) => i > 0 && target < targets[i - 1]).Any())
        {
            Array.Sort(targets, places);
        }

        var sorted = Array.ConvertAll(places, i => passages[i]!);
        var lanes = new PassageMoments[Math.Min(solver.Count, sorted.Length)];
        for (var first = 0; first < sorted.Length; first += solver.Count)
        {
            var count = Math.Min(solver.Count, sorted.Length - first);
            solver.Solve(sorted.AsSpan(first, count), lanes.AsSpan(0, count));
            for (var lane = 0; lane < count; lane++)
            {
                found(places[first + lane], lanes[lane]);
            }
        }
    }

    public double PredictSeconds() =>
        Passage is not null && (Passage.IsSingleStep || Chain.IsNarrow)
            ? PredictSeconds(Passage)
            : Cost!.Seconds + (Transitions * SecondsPerTransitionFound);

    private PassageMoments Solve()
    {
        analysis.Meter.Spend(Passage is { IsSingleStep: true } ? PredictSeconds(Passage) : Cost!.Seconds);
        if (Passage is not { IsSingleStep: true })
        {
            return PassageMoments.Of(Chain);
        }

        PassageMoments? inLanes = null;
        SolveTogether([Passage], (_, found) => inLanes = found);
        return inLanes ?? ExactSum.Solve(Passage);
    }
}

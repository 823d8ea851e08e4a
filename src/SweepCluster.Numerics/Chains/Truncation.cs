using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The one rule for the bounds of a chain. Each solution says how much passes each bound, and the bounds are moved outward until
/// that is negligible beside the answer. Where it stays large, as when a population grows for ever, solutions within wider bounds
/// must agree, and the answer has a note unless the formulas show that nothing further out can matter.
/// </summary>
/// <param name="horizon">The last time that matters.</param>
/// <param name="keepsEnded">Whether runs that have ended keep their sizes, and every species has its place in the state.</param>
internal sealed class Truncation(ProblemAnalysis analysis, double horizon = double.PositiveInfinity, bool keepsEnded = false)
{
    // A bound so far beyond every stable state is not moved again.
    private const long LargestMargin = 1 << 20;
    private const long MostFirstMargins = 8;

    // About the excess of a bound with no margin, which most runs pass. The first step is extrapolated from it.
    private const double ExcessWithoutMargin = 10;

    // A step aims at an excess so far below 0, as the extrapolation may fall short, and is at least this share of the margin.
    private const double Aim = 1;
    private const double LeastStep = 0.125;

    // An unconfirmed answer is tried within wider bounds while that is quick, or for longer if so many more steps may confirm it.
    private const double QuickSeconds = 0.1;
    private const double PatientSeconds = 3;
    private const double PromisingSteps = 3;

    /// <summary>Where the bounds start from.</summary>
    public StartingBounds Starting { get; } = new(analysis, horizon, keepsEnded);

    /// <summary>The largest step as a share of the margin. Less than 1 suits solutions whose cost rises steeply.</summary>
    public double LargestStep { get; init; } = 1;

    /// <summary>The excess of each bound, from what passes it.</summary>
    public static double[] Excess(WideNumber[] lost, WideNumber bearable) => Array.ConvertAll(lost, each => each.IsZero
                ? double.NegativeInfinity
            : bearable.IsZero ? double.PositiveInfinity
            : (each / bearable).Log10);

    /// <summary>The excess where nothing is known but which bounds are passed.</summary>
    public static double[] Unknown(bool[] isCut) =>
        Array.ConvertAll(isCut, each => each ? double.PositiveInfinity : double.NegativeInfinity);

    /// <summary>Solves within some bounds. A refusal for the size of the work names them.</summary>
    public T Within<T>(SizeBounds bounds, Func<SizeBounds, T> solve)
    {
        try
        {
            return solve(bounds);
        }
        catch (NoAnswerException error)
            when (error.Outcome is { Code: ReasonCode.TooManyStates or ReasonCode.TooMuchWork, Explanation: { } why }
                && bounds.Describe(analysis.Model.Definition) is { Length: > 0 } tried
            )
        {
            throw new NoAnswerException(error.Outcome with { Explanation = why.After($"with {tried}, ") });
        }
    }

    /// <summary>The solution within bounds that do not matter, or with a note if that could not be shown.</summary>
    /// <param name="quantity">As the note names it.</param>
    /// <param name="compare">A solution with the one within the next wider bounds.</param>
    /// <param name="first">The solution to start from, if there is one already.</param>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public (T Solution, Explanation? Note) Grow<T>(
        string quantity,
        Func<SizeBounds, Truncated<T>> solve,
        Func<Truncated<T>, Truncated<T>, Agreement> compare,
        Truncated<T>? first = null
    )
    {
        var current = first ?? Within(Starting.First, solve);
        Truncated<T>? previous = null;
        var agreement = Agreement.None;
        while (!current.LeavesOutLittle && agreement != Agreement.Confirmed)
        {
            var wider = Widen(previous, current);
            var mayStop = agreement == Agreement.Unconfirmed;
            if (mayStop && (wider is null || !IsWorthAnother(previous!, current)))
            {
                return (current.Solution, DescribeUnconfirmed(quantity, current));
            }

            try
            {
                (previous, current) = (current, Within(wider ?? throw StillDepends(quantity, current), solve));
            }
            catch (NoAnswerException error) when (mayStop && error.Outcome.Status == Status.Skipped)
            {
                return (current.Solution, DescribeUnconfirmed(quantity, current));
            }

            agreement = current.LeavesOutLittle ? Agreement.None : compare(previous, current);
        }

        return (current.Solution, null);
    }

    /// <summary>
    /// What equal answers show where bounds reflect. They are confirmed if every run that passes one comes back by way of it, or
    /// if its species has no say in the passage.
    /// </summary>
    public Agreement JudgeReflecting<T>(Truncated<T> wider) =>
        wider.Exceeded.All(bound =>
            !analysis.Matters[bound % wider.Bounds.Species] || ReturnsAt(bound, wider.Bounds)
        )
            ? Agreement.Confirmed
            : Agreement.Unconfirmed;

    /// <summary>
    /// What equal answers show where a run that passes a bound is lost. They show nothing if it is sure to come back, since a
    /// long-lived population may then pass each of the two bounds before it ends.
    /// </summary>
    public Agreement JudgeAbsorbing<T>(Truncated<T> wider) =>
        Starting.Stable.ComesBack ? Agreement.None
        : Starting.Stable.MayGrowForEver && wider.Exceeded.All(bound => ReturnsAt(bound, wider.Bounds)) ? Agreement.Confirmed
        : Agreement.Unconfirmed;

    /// <summary>The excess of absorbing bounds, less the runs that pass one and are sure not to succeed afterwards.</summary>
    /// <param name="isGuessed">
    /// Whether it is not known which bound a run passed. All then get the largest chance of coming back.
    /// </param>
    public double[] LessThoseGone(SizeBounds bounds, double[] excess, bool isGuessed = false)
    {
        double Back(int bound) =>
            excess[bound] <= 0 ? double.NegativeInfinity
            : bound < bounds.Species ? ReturnOf(bound).Log10Past(bounds[bound], horizon)
            : 0;
        double[] back = [.. Enumerable.Range(0, bounds.Count).Select(Back)];
        return [.. excess.Select((each, bound) => each > 0 ? each + (isGuessed ? back.Max() : back[bound]) : each)];
    }

    /// <summary>
    /// What to say of an answer that a far stable state would change however seldom it is reached, unless the formulas rule one
    /// out.
    /// </summary>
    /// <param name="mustReturn">Whether growth for ever would change it too.</param>
    public Explanation? DescribeFarStates(string quantity, SizeBounds bounds, bool[] isCut, bool mustReturn)
    {
        int[] open =
        [
            .. Enumerable
                .Range(0, bounds.Count)
                .Where(bound => isCut[bound] && (keepsEnded || analysis.Matters[bound % bounds.Species])),
        ];
        var isShown =
            open.Length == 0
            || ((mustReturn ? Starting.Stable.ComesBack : Starting.Stable.AreAllFound) && Starting.HoldsInterventions(bounds));
        return isShown
            ? null
            : new(
                ReasonCode.BoundUnconfirmed,
                $"{quantity} is that of the sizes up to {Name(bounds, open)}; the formulas do not rule out a stable state beyond "
                    + "them, which would change it however seldom it is reached"
            );
    }

    /// <summary>
    /// What to say of a mean if runs can get where they may never succeed, however seldom. Such a state next to a bound is only
    /// the bound's doing.
    /// </summary>
    public Explanation? DescribeTrap(Chain chain)
    {
        int[] cut = [.. Enumerable.Range(0, chain.IsCut.Length).Where(bound => chain.IsCut[bound])];
        var isInside =
            chain.FirstUndecided is { } sizes
            && cut.All(bound => Math.Abs(chain.Bounds[bound] - sizes[bound % sizes.Length]) > Starting.Margin(bound) / 2);
        return isInside && analysis.Question.Failure is null
            ? new(
                ReasonCode.BoundUnconfirmed,
                $"a few runs cannot reach the target without passing {Name(chain.Bounds, cut)}; the mean time is that of the "
                    + "others, and is infinite if those few never do"
            )
            : null;
    }

    public NoAnswerException StillDepends<T>(string quantity, Truncated<T> last) =>
        NoAnswerException.Skip(
            ReasonCode.DependsOnBound,
            $"{quantity} still depends on the bound at {Name(last.Bounds, last.Exceeded)}"
                + $"{(double.IsFinite(horizon) ? "" : ", and the time may be infinite without one")}; give max_size"
        );

    private ReturnChance ReturnOf(int species) => new(analysis.Problem, analysis.NaturalBounds, species);

    private bool ReturnsAt(int bound, SizeBounds bounds) =>
        bound < bounds.Species
        && Enumerable.Range(0, bounds.Species).Count(bounds.Tracks) == 1
        && ReturnOf(bound).PassesBound(bounds[bound], horizon);

    private string Name(SizeBounds bounds, IEnumerable<int> named) =>
        string.Join(" and ", named.Select(bound => bounds.Describe(analysis.Model.Definition, bound)));

    private Explanation DescribeUnconfirmed<T>(string quantity, Truncated<T> last) =>
        new(
            ReasonCode.BoundUnconfirmed,
            $"runs can pass {Name(last.Bounds, last.Exceeded)}, the widest bound that was tried; {quantity} does not depend on "
                + "the bound up to there, and ignores what the rates do beyond it"
        );

    private bool IsWorthAnother<T>(Truncated<T> previous, Truncated<T> current)
    {
        bool IsPromising(int bound) => current.Excess[bound] < PromisingSteps * (previous.Excess[bound] - current.Excess[bound]);
        bool IsShortOfCore(int bound) => Starting.Distance(current.Bounds, bound) < 0;
        var isPatient = current.Exceeded.All(IsPromising) || current.Exceeded.Any(IsShortOfCore);
        return current.Seconds < (isPatient ? PatientSeconds : QuickSeconds);
    }

    // Null if a bound has gone as far as it may.
    private SizeBounds? Widen<T>(Truncated<T>? previous, Truncated<T> current)
    {
        var bounds = current.Bounds;
        bool IsAtLimit(int bound) =>
            Starting.Distance(bounds, bound) >= Math.Max(LargestMargin, MostFirstMargins * Starting.Margin(bound));

        // The logarithm of what passes falls at least in proportion to the distance, unless the tail is heavy.
        long Step(int bound)
        {
            var excess = current.Excess[bound];
            var margin = Starting.DoublingStep(bounds, bound);
            var (moved, fall) =
                previous is not null && previous.Bounds[bound] != bounds[bound]
                    ? (Math.Abs(bounds[bound] - previous.Bounds[bound]), previous.Excess[bound] - excess)
                    : (margin, ExcessWithoutMargin - excess);
            var wanted = fall > 0 && double.IsFinite(fall) ? moved * (excess + Aim) / fall : margin;
            return (long)Math.Ceiling(Math.Clamp(wanted, LeastStep * margin, LargestStep * margin));
        }

        return current.Exceeded.Any(IsAtLimit) ? null : bounds.Widened(bound => current.Excess[bound] > -Aim ? Step(bound) : 0);
    }
}

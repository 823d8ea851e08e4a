using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Bounds the rates that change between events, over a window of time. Candidates are drawn at the bound and kept in proportion
/// to the true rate (Lewis and Shedler), so the length of the windows decides the cost and has no effect on the law.
/// </summary>
internal sealed class Thinning
{
    /// <summary>Interval arithmetic holds to rounding only.</summary>
    public const double Slack = 1 + 1e-9;

    /// <summary>Noise strays further than so many sds of its change with a probability of about 1e-15.</summary>
    public const double NoiseReach = 8;

    private const double FewestWasted = 4;

    // A window is shortened if it may waste more candidates than this, and than a third of all. With a tree, a new window costs as
    // much as a candidate for each rate that it bounds.
    private readonly double mostWasted;

    // A tree holds each bound with its slack.
    private readonly double slackOfTotal;

    private readonly Model model;
    private readonly int[] drivers;
    private readonly RateTree? rateTree;
    private readonly Func<int, Interval> boundInTree;
    private readonly (ModelEvent Event, Expression? Varying, int FirstPart, int EndOfParts)[] rates;

    // The largest parts of the rates that are fixed between events, and those that read no size. Each has a place in the box.
    private readonly List<(int Place, Formula Formula)> stateParts = [];
    private readonly List<(int Place, Expression Tree)> windowParts = [];
    private readonly Dictionary<Expression, Variable> windowPlaces = new(ReferenceEqualityComparer.Instance);
    private readonly Interval[] box;
    private bool isTight;

    private Thinning(Model model, int[] drivers, RateTree? rateTree)
    {
        this.model = model;
        this.drivers = drivers;
        var definition = model.Definition;
        this.rateTree = rateTree;
        boundInTree = BoundInTree;
        mostWasted = Math.Max(FewestWasted, rateTree?.Varying.Length ?? 0);
        slackOfTotal = rateTree is null ? Slack : 1;
        rates =
        [
            .. definition.Events.Select((each, i) =>
            {
                var rate = rateTree?.Graph.RateOf(i) ?? each.Rate;
                var firstPart = stateParts.Count;
                return (each, rate.Uses.Overlaps(drivers) ? Separate(rate.Tree) : null, firstPart, stateParts.Count);
            }),
        ];
        LatestTime = 1e12 * Math.Min(model.Period ?? double.PositiveInfinity, model.Noise?.Time ?? double.PositiveInfinity);
        box = new Interval[NextPlace];
        model.Values.Select(Interval.At).ToArray().CopyTo(box, 0);
    }

    /// <summary>The time up to which the last bound holds.</summary>
    public double End { get; private set; }

    /// <summary>Past it, doubles are too coarse for the seasons or the noise.</summary>
    public double LatestTime { get; }

    /// <summary>The windows that have been opened: a measure of the work.</summary>
    public long Windows { get; private set; }

    public bool HasNoise => model.Noise is not null;

    private int NextPlace => model.Definition.Variables.Count + stateParts.Count + windowParts.Count;

    /// <summary>Null if nothing changes between events.</summary>
    public static Thinning? For(Model model, RateTree? rateTree)
    {
        var drivers = model.Drivers;
        var changes = model.Noise is not null || model.Definition.Events.Any(each => each.Rate.Uses.Overlaps(drivers));
        return changes ? new(model, drivers, rateTree) : null;
    }

    /// <summary>Forgets the window, for a run that starts or resumes.</summary>
    public void Reset() => (End, isTight) = (double.NegativeInfinity, false);

    /// <summary>The value of e at a later time, given that of a state.</summary>
    public double DrawEnvironment(ModelState state, double time, Variates random)
    {
        if (time > LatestTime)
        {
            throw NoAnswerException.Skip(
                ReasonCode.BeyondDouble,
                "a run lasts over 1e12 periods or correlation times, too long for doubles; use exact"
            );
        }

        if (model.Noise is not { } noise)
        {
            return state.Environment;
        }

        var decay = Decay(noise, time - state.Time);
        return (state.Environment * decay) + (noise.Sd * Math.Sqrt(Math.Max(0, 1 - (decay * decay))) * random.Normal());
    }

    /// <summary>A rate that the events' total stays below until <see cref="End"/>, as long as the state is the same.</summary>
    /// <param name="window">The length to try; it is adapted.</param>
    public double Bound(ModelState state, ref double window)
    {
        if (rateTree is null)
        {
            EvaluateParts(0, stateParts.Count, state.Variables);
        }

        var shortest = Math.Max(1e-15 * state.Time, 1e-300);
        if (state.Time >= End)
        {
            window = Math.Clamp(isTight ? 2 * window : window, shortest, double.MaxValue);
            Open(state, window);
        }

        while (true)
        {
            var (low, high) = rateTree?.Bound(boundInTree) ?? Total(state);
            var left = End - state.Time;
            var wasted = (high - low) * left;
            isTight = double.IsFinite(high) && (wasted <= mostWasted / 4 || high <= 1.2 * low);
            if (double.IsFinite(high) && (wasted <= mostWasted || high <= 1.5 * low))
            {
                return high * slackOfTotal;
            }

            if (left <= 2 * shortest)
            {
                // Doubles hold no other time in this window.
                return rateTree?.BoundByPresentRates() ?? rates.Sum(each => state.Rate(each.Event));
            }

            var wanted = double.IsFinite(high) ? mostWasted / (high - low) : 0;
            window = Math.Max(shortest, Math.Clamp(wanted, Math.Min(left, window) / 64, Math.Min(left, window) / 2));
            Open(state, window);
        }
    }

    // The share of the noise's value that is left after a time.
    private static double Decay(Noise noise, double time) => PortableMath.Exp(-Math.Min(time / noise.Time, 700)).ToDouble();

    private void Open(ModelState state, double window)
    {
        Windows++;
        End = state.Time + window;
        box[model.Definition.TimePosition] = new(state.Time, End);
        if (model.Noise is { } noise)
        {
            var now = state.Environment;
            var later = now * Decay(noise, window);
            var reach = NoiseReach * noise.Sd * Math.Sqrt(Math.Min(1, 2 * window / noise.Time));
            box[model.Definition.EnvironmentPosition] = new(Math.Min(now, later) - reach, Math.Max(now, later) + reach);
        }

        foreach (var (place, tree) in windowParts)
        {
            box[place] = Interval.Of(tree, box);
        }

        rateTree?.ExpireBounds();
    }

    private void EvaluateParts(int first, int end, ReadOnlySpan<double> variables)
    {
        for (var i = first; i < end; i++)
        {
            var value = stateParts[i].Formula.Evaluate(variables);
            box[stateParts[i].Place] = double.IsNaN(value) ? Interval.Everything : Interval.At(value);
        }
    }

    private Interval BoundInTree(int source)
    {
        var (_, varying, firstPart, endOfParts) = rates[source];
        EvaluateParts(firstPart, endOfParts, rateTree!.Values);
        var range = Interval.Of(varying!, box);
        if (range.Low < 0)
        {
            _ = rateTree.Rate(source);
        }

        return new(Math.Max(0, range.Low), Math.Max(0, range.High) * Slack);
    }

    private Interval Total(ModelState state)
    {
        var low = 0.0;
        var high = 0.0;
        for (var i = 0; i < rates.Length; i++)
        {
            var (each, varying, _, _) = rates[i];
            var range = varying is null ? Interval.At(state.Rate(each)) : Interval.Of(varying, box);
            if (range.Low < 0)
            {
                // A rate below 0 brings no candidates, and would otherwise go unnoticed.
                _ = state.Rate(each);
            }

            low += Math.Max(0, range.Low);
            high += Math.Max(0, range.High);
        }

        return new(low, high);
    }

    private Expression Separate(Expression tree)
    {
        if (windowPlaces.TryGetValue(tree, out var known))
        {
            return known;
        }

        var uses = tree.FindUses();
        var place = NextPlace;
        if (!uses.Overlaps(drivers))
        {
            stateParts.Add((place, new("", tree)));
            return new Variable(place);
        }

        if (tree is Callback)
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnsupportedModel,
                "a rate that reads t or noise must be a formula, because a function cannot be bounded"
            );
        }

        var readsState = uses.Any(use => use >= model.Definition.FirstSpecies && !drivers.Contains(use));
        if (readsState || tree.Nodes().Any(node => node is Callback))
        {
            var call = (Call)tree;
            return new Call(
                call.Operation,
                Separate(call.First),
                call.Second is null ? null : Separate(call.Second),
                call.Third is null ? null : Separate(call.Third)
            );
        }

        windowParts.Add((place, tree));
        return windowPlaces[tree] = new(place);
    }
}

using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Bounds the rates that change between events, over a window of time. Candidates are drawn at the bound and kept in proportion to
/// the true rate (Lewis and Shedler), so the length of the windows decides the cost and has no effect on the law.
/// </summary>
internal sealed class Thinning
{
    // Noise strays further than so many sds of its change with a probability of about 1e-15.
    private const double NoiseReach = 8;

    // A window is shortened if it may waste more candidates than this, and than a third of all.
    private const double MostWasted = 4;

    // Interval arithmetic holds to rounding only.
    private const double Slack = 1 + 1e-9;

    private readonly Model model;
    private readonly int[] drivers;
    private readonly (ModelEvent Event, Expression? Varying)[] rates;

    // The largest parts of the rates that are fixed between events, and those that read no size. Each has a place in the box.
    private readonly List<(int Place, Evaluator Evaluate)> stateParts = [];
    private readonly List<(int Place, Expression Tree)> windowParts = [];
    private readonly Interval[] box;
    private bool isTight;

    private Thinning(Model model, int[] drivers)
    {
        this.model = model;
        this.drivers = drivers;
        rates = [.. model.Definition.Events.Select(each => (each, each.Rate.Uses.Overlaps(drivers) ? Separate(each.Rate.Tree) : null))];
        box = new Interval[NextPlace];
        model.Values.Select(Interval.At).ToArray().CopyTo(box, 0);
    }

    /// <summary>The time up to which the last bound holds.</summary>
    public double End { get; private set; }

    private int NextPlace => model.Definition.Variables.Count + stateParts.Count + windowParts.Count;

    /// <summary>Null if nothing changes between events.</summary>
    public static Thinning? For(Model model)
    {
        var definition = model.Definition;
        int[] drivers = model.Noise is null ? [definition.TimePosition] : [definition.TimePosition, definition.EnvironmentPosition];
        return model.Noise is not null || definition.Events.Any(each => each.Rate.Uses.Overlaps(drivers)) ? new(model, drivers) : null;
    }

    /// <summary>Forgets the window, for a run that starts or resumes.</summary>
    public void Reset()
    {
        End = double.NegativeInfinity;
        isTight = false;
    }

    /// <summary>A rate that the events' total stays below until <see cref="End"/>, as long as the state is the same.</summary>
    /// <param name="window">The length to try; it is adapted.</param>
    public double Bound(ModelState state, ref double window)
    {
        foreach (var (place, evaluate) in stateParts)
        {
            var value = evaluate(state.Variables);
            box[place] = double.IsNaN(value) ? Interval.Everything : Interval.At(value);
        }

        var shortest = Math.Max(1e-15 * state.Time, 1e-300);
        if (state.Time >= End)
        {
            window = Math.Clamp(isTight ? 2 * window : window, shortest, double.MaxValue);
            Open(state, window);
        }

        while (true)
        {
            var (low, high) = Total(state);
            var left = End - state.Time;
            var wasted = (high - low) * left;
            isTight = double.IsFinite(high) && (high <= 1.2 * low || wasted <= MostWasted / 4);
            if (double.IsFinite(high) && (high <= 1.5 * low || wasted <= MostWasted))
            {
                return high * Slack;
            }

            if (left <= 2 * shortest)
            {
                // Doubles hold no other time in this window.
                return rates.Sum(each => state.Rate(each.Event));
            }

            var wanted = double.IsFinite(high) ? MostWasted / (high - low) : 0;
            window = Math.Max(shortest, Math.Clamp(wanted, Math.Min(left, window) / 64, Math.Min(left, window) / 2));
            Open(state, window);
        }
    }

    private void Open(ModelState state, double window)
    {
        End = state.Time + window;
        box[model.Definition.TimePosition] = new(state.Time, End);
        if (model.Noise is { } noise)
        {
            var decay = Decay(noise, window);
            var reach = NoiseReach * noise.Sd * Math.Sqrt(Math.Min(1, 2 * window / noise.Time));
            var now = state.Environment;
            box[model.Definition.EnvironmentPosition] = new(Math.Min(now, now * decay) - reach, Math.Max(now, now * decay) + reach);
        }

        foreach (var (place, tree) in windowParts)
        {
            box[place] = Interval.Of(tree, box);
        }
    }

    /// <summary>The share of the noise's value that is left after a time.</summary>
    public static double Decay(Noise noise, double time) => PortableMath.Exp(-Math.Min(time / noise.Time, 700)).ToDouble();

    private Interval Total(ModelState state)
    {
        var low = 0.0;
        var high = 0.0;
        foreach (var (each, varying) in rates)
        {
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
        var formula = new Formula("", tree);
        var place = NextPlace;
        if (!formula.Uses.Overlaps(drivers))
        {
            stateParts.Add((place, formula.Evaluate));
            return new Variable(place);
        }

        if (tree is Callback)
        {
            throw NoAnswerException.Skip("a rate that reads t or noise must be a formula, because a function cannot be bounded");
        }

        var readsState = formula.Uses.Any(use => use >= model.Definition.FirstSpecies && !drivers.Contains(use));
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
        return new Variable(place);
    }
}

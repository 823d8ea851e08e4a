using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Tells growth without end from a large size, by following the drift dn/dt = Σ rate·(mean jump) from a run's state. The drift is
/// averaged over the environment and the seasons, and interventions are left out. Only where the course leads matters, not when,
/// so its steps are long, and implicit in each species' own size. It decides whether a run goes on, and no number of a result.
/// </summary>
internal sealed class MeanCourse
{
    // No size changes by more than this share in a step, so that the course does not leap over a size at which growth ends.
    private const double LargestChange = 0.25;

    // Growth from 1 to the limit of 1e15 takes 155 such steps. Half of these leave time for one species to drive others.
    private const int Steps = 1000;

    // A course that has settled may still swing by two steps.
    private const double Swing = (1 + LargestChange) * (1 + LargestChange);

    // A fall to this share of the peak is more than such a swing: growth has ended, if only until the next round of a cycle.
    private const double Fall = 0.5;

    // Gains and losses that agree to this share differ by round-off.
    private const double Balance = 1e-12;

    // Of a size, for the slope of its drift: wide enough to see past a formula that rounds.
    private const double Nudge = 1e-3;

    private const int TimesInPeriod = 12;

    private readonly Problem problem;
    private readonly ModelState state;
    private readonly ILookup<int, (ModelEvent Source, Change Change)> changes;
    private readonly (double Time, double Environment, double Weight)[] conditions;

    private MeanCourse(Problem problem, ModelState from)
    {
        var model = problem.Model;
        this.problem = problem;
        state = new(model);
        from.Sizes.CopyTo(state.Sizes);
        changes = model
            .Definition.Events.Concat(MeanStep.Of(model.Definition).Events)
            .SelectMany(source => source.Changes, (source, change) => (source, change))
            .ToLookup(each => each.change.Species);
        double[] times = model.Period is { } period
            ? [.. Enumerable.Range(0, TimesInPeriod).Select(i => from.Time + (period * i / TimesInPeriod))]
            : [from.Time];
        IEnumerable<(double Value, double Share)> environments =
            model.Environment is { } switching ? switching.Values.Zip(EnvironmentChain.StationaryLaw(switching))
            : model.Noise is { } noise ? [(-noise.Sd, 0.5), (noise.Sd, 0.5)]
            : [(from.Environment, 1)];
        conditions = [.. times.SelectMany(_ => environments, (time, each) => (time, each.Value, each.Share / times.Length))];
    }

    /// <summary>Whether a species stops growing short of the largest size that can be named.</summary>
    public static bool LevelsOff(Problem problem, ModelState from, int species) =>
        new MeanCourse(problem, from).LevelsOff(species);

    private bool LevelsOff(int species)
    {
        var all = Enumerable.Range(0, state.Sizes.Length).ToArray();
        var peak = state.Sizes[species];
        var earlyPeak = peak;
        var duration = double.NaN;
        for (var step = 0; step < Steps; step++)
        {
            var trends = Array.ConvertAll(all, TrendOf);
            if (state.Sizes[species] >= Model.SizeLimit || trends.Any(each => !double.IsFinite(each.Drift + each.Damping)))
            {
                return false;
            }

            if (trends.All(each => each.Drift == 0) || state.Sizes[species] < Fall * peak)
            {
                return true;
            }

            // The first step changes the fastest species by about one individual.
            duration = step == 0 ? 1 / trends.Max(each => Math.Abs(each.Drift)) : 2 * duration;
            duration = Math.Min(duration, trends.Min(each => each.LongestStep));
            foreach (var (each, trend) in trends.Index().Where(each => each.Item.Drift != 0))
            {
                var change = trend.Drift / ((1 / duration) + trend.Damping);
                state.Sizes[each] = Math.Clamp(state.Sizes[each] + change, 0, Ceiling(each));
            }

            peak = Math.Max(peak, state.Sizes[species]);
            earlyPeak = step < Steps / 2 ? peak : earlyPeak;
        }

        return state.Sizes[species] <= Swing * earlyPeak;
    }

    private double Ceiling(int species) => Math.Min(problem.Question.Ceiling(species), Model.SizeLimit);

    // A step of the duration h changes the size by drift/(1/h + damping), where the damping is −∂drift/∂size if that is positive.
    private (double Drift, double Damping, double LongestStep) TrendOf(int species)
    {
        var size = state.Sizes[species];
        var drift = DriftOf(species);
        if (drift == 0 || (drift > 0 ? size >= Ceiling(species) : drift < 0 && size == 0))
        {
            return (0, 0, double.PositiveInfinity);
        }

        var scale = Math.Max(1, size);
        state.Sizes[species] = size + (Nudge * scale);
        var damping = Math.Max(0, (drift - DriftOf(species)) / (Nudge * scale));
        state.Sizes[species] = size;
        var excess = (Math.Abs(drift) / (LargestChange * scale)) - damping;
        return (drift, damping, excess > 0 ? 1 / excess : double.PositiveInfinity);
    }

    // A rate may be negative between whole sizes, or past one that no run can pass.
    private double DriftOf(int species)
    {
        var net = 0.0;
        var gross = 0.0;
        foreach (var (time, environment, weight) in conditions)
        {
            state.Time = time;
            state.Environment = environment;
            foreach (var (source, change) in changes[species])
            {
                var rate = Math.Max(0, state.Evaluate(source.Rate));
                var jump = new Jump(change.Kind, state.Evaluate(change.Size));
                var flow = rate == 0 ? 0 : weight * rate * jump.Mean(state.Sizes[species]);
                net += flow;
                gross += Math.Abs(flow);
            }
        }

        return Math.Abs(net) < Balance * gross ? 0 : net;
    }
}

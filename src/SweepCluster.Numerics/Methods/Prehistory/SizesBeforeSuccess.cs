using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Prehistory;

/// <summary>
/// The mean and the spread of each size some times before a success, on one chain. The law of the state a time s before is
/// that of the reversed chain at the time s, among its runs that have not yet got back to their start.
/// </summary>
internal sealed class SizesBeforeSuccess(Chain chain, ReversedChain reversed, OperationBudget budget)
{
    /// <summary>In log10.</summary>
    public const double Tolerance = 1e-8;

    private readonly RateMatrix matrix = new(reversed, reflects: false);

    /// <summary>A species' mean and standard deviation, from the results of <see cref="At"/>.</summary>
    public static (double Mean, double Sd) Read(TransientResults results, double time, int species)
    {
        var mean = results[new(ResultKind.MeanSize, time, species)];
        return (Math.Pow(10, mean), Math.Pow(10, mean + results[new(ResultKind.CvOfSize, time, species)]));
    }

    /// <param name="times">In rising order.</param>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public TransientResults At(double[] times) => Follow(times, isWide: false);

    private TransientResults Follow(double[] times, bool isWide)
    {
        var results = new TransientResults();
        var integrator = new Integrator(matrix, [new(0, times[^1], IsConstant: true)], null, 1, isWide, budget);
        var masses = Masses.Of(reversed.LastStates!, matrix.Length, isWide);
        var reached = 0.0;
        foreach (var (place, time) in times.Index())
        {
            var plan = matrix.Chooser.ForLaws(
                matrix.Rate * (time - reached),
                matrix.Rate * (times[^1] - reached),
                times.Length - place
            );
            var found = plan.TriesImplicitSteps ? TakeImplicitSteps(masses.ToArray(), reached, time, plan) : null;
            if (found is null)
            {
                masses = integrator.Within(masses, reached, time);
                reached = time;
                found = Summarise(masses.ToArray(), time);
            }

            var least = isWide ? double.NegativeInfinity : Math.Log10(Masses.LeastTrusted * (1 + (matrix.Rate * time)));
            if (!(found[new(ResultKind.Lasting, time)] > least))
            {
                return isWide ? throw TooEarly(time) : Follow(times, isWide: true);
            }

            foreach (var (key, log) in found)
            {
                results[key] = log;
            }
        }

        return results;
    }

    public static NoAnswerException TooEarly(double time) =>
        NoAnswerException.Skip(
            ReasonCode.NotConverged,
            $"next to no success lasts as long as {NumberText.Exact(time)}, so six digits are out of reach; give shorter times"
        );

    // Null if they do not converge.
    private TransientResults? TakeImplicitSteps(WideNumber[] masses, double reached, double time, PropagationPlan plan)
    {
        var steps = new ImplicitSteps(matrix, budget);
        var solutions =
            from count in steps.Counts(plan.ImplicitAllowance)
            select (1.0 / count, Summarise(steps.Take(masses, new(time - reached), count), time));
        return new Richardson(Tolerance).Extrapolate(solutions);
    }

    private TransientResults Summarise(WideNumber[] masses, double time) =>
        Summarise(masses[..chain.Count], time, chain.Species, (state, species) => chain.SizesOf(state)[species]);

    /// <summary>
    /// The results at one time, from the mass of each state. The share of the successes that last so long is among them, so that it
    /// too must converge. While it has not, a few runs that last very long may be missing from the means.
    /// </summary>
    public static TransientResults Summarise(WideNumber[] masses, double time, int speciesCount, Func<int, int, long> sizeOf)
    {
        var states = Enumerable.Range(0, masses.Length);
        var lasting = states.Sum(state => masses[state]);
        var results = new TransientResults { [new(ResultKind.Lasting, time)] = lasting.Log10 };
        var likeliest = states.MaxBy(state => masses[state]);
        for (var species = 0; species < speciesCount && !lasting.IsZero; species++)
        {
            double Size(int state) => sizeOf(state, species);
            WideNumber MeanOf(Func<int, double> value) =>
                states.Sum(state => masses[state] * new WideNumber(value(state))) / lasting;

            // Sizes are measured from the likeliest one, so that one which never varies has a spread of exactly 0.
            var centre = Size(likeliest);
            var above = MeanOf(state => Math.Max(0, Size(state) - centre));
            var below = MeanOf(state => Math.Max(0, centre - Size(state)));
            var shift = above.ToDouble() - below.ToDouble();
            var variance = MeanOf(state => (Size(state) - centre - shift) * (Size(state) - centre - shift));
            var mean = MeanOf(Size);
            results[new(ResultKind.MeanSize, time, species)] = mean.Log10;
            results[new(ResultKind.CvOfSize, time, species)] = (mean.IsZero ? mean : variance.Sqrt() / mean).Log10;
        }

        return results;
    }
}

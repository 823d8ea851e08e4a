using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Guided;

/// <summary>
/// The mean time of a chain that can be solved, at a cost that grows as a power of ln τ. A first leg of mean time t reaches the
/// regeneration state with probability f; cycles from there last T on average and reach the target with probability P. So
/// τ = t + f·T/P. Each replicate gives all four without bias, and they are pooled before the division.
/// </summary>
internal sealed class GuidedMean(ProblemAnalysis analysis, double passageCv, LaneWidth width)
    : GuidedEstimator(analysis, GuidedDesign.ForMean(analysis.States.Chain, passageCv, analysis.Passage?.IsUpward ?? true), width)
{
    public static Estimate Summarise(Total[] totals, long samples)
    {
        var cycle = new Leg(totals[..Leg.TotalCount], samples);
        var first = new Leg(totals[Leg.TotalCount..], samples);
        if (cycle.Chance.IsZero)
        {
            return Estimate.Failed(ReasonCode.NoSuccess, "no replicate reached the target; ask for more samples");
        }

        // To first order, δτ/τ = (1 − w)·δt/t + w·(δf/f + δT/T − δP/P), where w is the cycles' share of τ.
        var cycling = first.Chance * cycle.Time / cycle.Chance;
        var mean = first.Time + cycling;
        var w = (cycling / mean).ToDouble();
        var variance = cycle.Variance(w, -w) + first.Variance(1 - w, w);

        // From a start past the threshold, the first legs may all miss the rare fall back, and so its variance.
        variance = Math.Max(variance, GuidedDesign.FirstLegVariance / samples);
        return Estimate.Ok(mean.Log10, relativeError: SplittingMethod.RelativeError(variance, samples));
    }

    public override Tally Sample(ContentKey stream, SampleRange range)
    {
        var run = StartRun();
        var totals = Enumerable.Range(0, 2 * Leg.TotalCount).Select(_ => new TotalBuilder()).ToArray();
        for (var number = range.First; number < range.End; number++)
        {
            var masses = new WideNumber[Chain.Length];
            masses[Design.Order[0]] = new(1);
            var cycle = run.Run(masses, startsCycle: true, (state, _) => Design.Trials[state], stream.With("cycle", number));
            var first = run.Run(
                Chain.Initial(),
                startsCycle: false,
                (_, mass) => Design.FirstLegTrials * mass.ToDouble(),
                stream.With("lead-in", number)
            );
            WideNumber[] terms = [.. Leg.Terms(cycle.Time, cycle.ToTarget), .. Leg.Terms(first.Time, first.ToBase)];
            foreach (var (total, term) in totals.Zip(terms))
            {
                total.Add(term);
            }
        }

        return new(range.Count, run.Events, Array.ConvertAll(totals, total => total.Build()), [], []);
    }

    /// <summary>A leg's time and chance, over the replicates.</summary>
    private sealed class Leg(Total[] totals, long samples)
    {
        public const int TotalCount = 5;

        public WideNumber Time => Mean(0);

        public WideNumber Chance => Mean(1);

        public static WideNumber[] Terms(WideNumber time, WideNumber chance) =>
            [time, chance, time * time, chance * chance, time * chance];

        /// <summary>The variance of a·δTime/Time + b·δChance/Chance.</summary>
        public double Variance(double a, double b) =>
            Math.Max(
                0,
                (a * a * Covariance(2, Time * Time))
                    + (b * b * Covariance(3, Chance * Chance))
                    + (2 * a * b * Covariance(4, Time * Chance))
            ) / (samples - 1);

        private WideNumber Mean(int which) => totals[which].Value / new WideNumber(samples);

        private double Covariance(int which, WideNumber product) => product.IsZero ? 0 : (Mean(which) / product).ToDouble() - 1;
    }
}

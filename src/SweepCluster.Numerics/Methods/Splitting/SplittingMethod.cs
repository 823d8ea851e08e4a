using System.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>
/// <c>splitting</c>: the mean from simulated events, for any model, at a cost that grows as a power of ln τ. A lead-in of mean
/// time t comes home with probability f; cycles from home last T on average and reach the target with probability P. So
/// τ = t + f·T/P. Each replicate gives all four without bias, and they are pooled before the division.
/// </summary>
internal sealed class SplittingMethod(LaneWidth width) : ISamplingMethod
{
    /// <summary>Replicates.</summary>
    public static readonly MethodOption Samples = Effort.Samples(null) with { Minimum = 20 };

    private const double DefaultPrecision = 0.02;

    // Replicates may scatter far less than planned, while a route too minor for any of them to take goes unseen. The error bar
    // is never narrower than this scatter would give, which covers such a route.
    private const double LeastCv = SplittingDesign.Cv / 5;

    private const double SecondsPerEvent = 4e-9;
    private const double SecondsPerTransition = 5e-9;
    private const double SecondsPerLevel = 1e-6;

    public SplittingMethod()
        : this(LaneWidths.Widest) { }

    public string Name => "splitting";

    public int AlgorithmVersion => 1;

    public Features Supports => Features.Homogeneous & ~Features.Failure;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean, Quantity.RelativeError, Quantity.Samples, Quantity.Events];

    public IReadOnlyList<MethodOption> Options => [Samples, Effort.Precision, Effort.MaxEvents];

    public SamplingPlan Plan(Problem problem, MethodSettings settings)
    {
        AliasTable.CheckSize(problem.States.Transitions);
        var design = Design(problem);
        var samples = (long?)settings.Find(Samples)
            ?? Effort.For(settings.Find(Effort.Precision) ?? DefaultPrecision, 1.1 * SplittingDesign.Cv);
        var other = problem.Passage is { IsSingleStep: true } ? "use crossings" : "ask for less precision";
        if (!double.IsFinite(design.Events.Log10))
        {
            throw NoAnswerException.Skip($"the population dwells so long in a second well that no budget would do; {other}");
        }

        Effort.KeepToBudget(design.Events * new WideNumber(samples), settings[Effort.MaxEvents], $"{samples} replicates", other);
        var seconds =
            (design.Events.ToDouble() * SecondsPerEvent)
            + (design.Order.Length * SecondsPerLevel)
            + (problem.States.Transitions * SecondsPerTransition);
        return new(samples, 1L << BitOperations.Log2((ulong)Math.Max(1, 1.4 / seconds)), seconds);
    }

    public Tally Sample(Problem problem, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var chain = problem.States.Chain;
        var design = Design(problem);
        var run = new SplittingRun(new(chain, SplittingDesign.RareBelow), design.Order, width, problem.Cancellation);
        var totals = Enumerable.Range(0, 10).Select(_ => new TotalBuilder()).ToArray();
        for (var number = range.First; number < range.End; number++)
        {
            var home = new WideNumber[chain.Length];
            home[design.RegenerationState] = new(1);
            var cycle = run.Run(home, startsCycle: true, (state, _) => design.Trials[state], stream.With("cycle", number));
            var lead = run.Run(
                chain.Initial(),
                startsCycle: false,
                (_, mass) => design.LeadIns * mass.ToDouble(),
                stream.With("lead-in", number)
            );
            WideNumber[] terms = [.. Pair.Terms(cycle.Time, cycle.ToTarget), .. Pair.Terms(lead.Time, lead.ToRegeneration)];
            foreach (var (total, term) in totals.Zip(terms))
            {
                total.Add(term);
            }
        }

        return new(range.Count, run.Events, Array.ConvertAll(totals, total => total.Build()), [], []);
    }

    public Estimate Summarise(Tally tally)
    {
        var (cycle, lead) = (new Pair(tally.Totals[..5], tally.Samples), new Pair(tally.Totals[5..], tally.Samples));
        if (cycle.Chance.IsZero)
        {
            return Estimate.Failed("no replicate reached the target; ask for more samples");
        }

        // To first order, δτ/τ = (1 − w)·δt/t + w·(δf/f + δT/T − δP/P), where w is the cycles' share of τ.
        var cycling = lead.Chance * cycle.Time / cycle.Chance;
        var mean = lead.Time + cycling;
        var w = (cycling / mean).ToDouble();
        var error = Math.Sqrt(Math.Max(cycle.Variance(w, -w) + lead.Variance(1 - w, w), LeastCv * LeastCv / tally.Samples));
        return Estimate
            .Ok(mean.Log10, relativeError: error, samples: tally.Samples, events: tally.Events)
            .WithNote(Effort.DescribeFewSamples(tally.Samples));
    }

    private static SplittingDesign Design(Problem problem)
    {
        var cv = Effort.ExactMoments(problem).Cv;
        return new(problem.States.Chain, cv, problem.Passage?.IsUpward ?? true);
    }

    /// <summary>A way's time and chance, over the replicates.</summary>
    private sealed class Pair(Total[] totals, long samples)
    {
        public WideNumber Time => Mean(0);

        public WideNumber Chance => Mean(1);

        public static WideNumber[] Terms(WideNumber time, WideNumber chance) =>
            [time, chance, time * time, chance * chance, time * chance];

        /// <summary>The variance of a·δTime/Time + b·δChance/Chance.</summary>
        public double Variance(double a, double b) =>
            Math.Max(
                0,
                (a * a * Scatter(2, Time * Time))
                    + (b * b * Scatter(3, Chance * Chance))
                    + (2 * a * b * Scatter(4, Time * Chance))
            ) / (samples - 1);

        private WideNumber Mean(int which) => totals[which].Value / new WideNumber(samples);

        private double Scatter(int which, WideNumber product) => product.IsZero ? 0 : (Mean(which) / product).ToDouble() - 1;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Crossings;

/// <summary>
/// <c>crossings</c>: passage times with exactly the law of <c>ssa</c>, at two draws a size however long the time is. It suits
/// any single-step point. Read backwards from the target, each step down from n+1 must be made good by a step up from n. The
/// time spent at n is then the wait for that many up-steps, and the down-steps from n are those that fall in that time.
/// </summary>
internal sealed class CrossingsMethod : ISamplingMethod
{
    public static readonly MethodOption Samples = Effort.Samples(10_000);

    private const int StateLimit = 10_000_000;

    // A count above 2^110 scatters by less than its last bit, so it needs no draw.
    private const double CertainFrom = 1.3e33;

    private const double SecondsPerDrawnState = 9e-8;
    private const double SecondsPerCertainState = 1.8e-8;
    private const double SecondsPerSample = 1e-7;

    public string Name => "crossings";

    public int AlgorithmVersion => 3;

    public Features Supports => Features.OwnModel | Features.VaryingJumps;

    public IReadOnlyList<Quantity> Quantities => TimeTally.Quantities;

    public IReadOnlyList<MethodOption> Options => [Samples, Effort.Precision, MethodOption.Horizons];

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => analysis.RequirePassage().RateTableBytes;

    public SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings)
    {
        var passage = analysis.RequirePassage();
        if (!passage.IsSingleStep || passage.Length > StateLimit)
        {
            throw NoAnswerException.Skip(
                passage.IsSingleStep ? ReasonCode.TooManyStates : ReasonCode.UnsupportedModel,
                passage.IsSingleStep
                    ? $"{NumberText.Rounded(passage.Length)} states are over the limit of 1e7 for crossings; give a nearer target"
                    : "crossings needs single steps and a constant environment; use splitting or ssa"
            );
        }

        var samples = Effort.Times(settings, Samples, Effort.ExactMoments(analysis).Cv);
        var seconds = PredictSecondsPerSample(passage.TabulateRates());
        return new(samples, 1L << BitOperations.Log2((ulong)Math.Max(1, 1.4 / seconds)), seconds);
    }

    public Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var rates = analysis.RequirePassage().TabulateRates();
        var random = new Variates(stream, 0);
        var tally = new TimeTally(settings.List(MethodOption.Horizons), analysis.States.Moments);
        for (var number = range.First; number < range.End; number++)
        {
            analysis.Cancellation.ThrowIfCancellationRequested();
            random.Restart(stream, number);
            tally.Add(Draw(rates, random));
        }

        return tally.Build(events: 0);
    }

    public Estimate Summarise(Tally tally) => TimeSummary.Of(tally);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WideNumber Draw(RateTable rates, Variates random)
    {
        WideNumber total = default,
            downs = default;
        for (var index = rates.Length - 1; index >= rates.Start || !downs.IsZero; index--)
        {
            var ups = downs.ToDouble() + (index >= rates.Start ? 1 : 0);
            var time = (ups < CertainFrom ? new(random.Gamma(ups)) : downs) / new WideNumber(rates.Toward[index]);
            total += time;
            downs = time * new WideNumber(rates.Away[index]);
            var mean = downs.ToDouble();
            if (mean < CertainFrom)
            {
                downs = new(random.Poisson(mean));
            }
        }

        return total;
    }

    // By the mean counts: a size is visited about as often as its count is above 1, and needs draws unless it is huge.
    private static double PredictSecondsPerSample(RateTable rates)
    {
        var seconds = SecondsPerSample;
        WideNumber downs = default;
        for (var index = rates.Length - 1; index >= 0; index--)
        {
            var ups = downs + new WideNumber(index >= rates.Start ? 1 : 0);
            seconds += ups.ToDouble() < CertainFrom ? Math.Min(1, ups.ToDouble()) * SecondsPerDrawnState : SecondsPerCertainState;
            downs = ups * new WideNumber(rates.Away[index]) / new WideNumber(rates.Toward[index]);
        }

        return seconds;
    }
}

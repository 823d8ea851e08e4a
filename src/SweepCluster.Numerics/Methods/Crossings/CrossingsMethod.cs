using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Methods.Crossings;

/// <summary>
/// <c>crossings</c>: passage times with exactly the law of <c>ssa</c>, at two draws a rung however long the time is. It suits
/// any single-step point. Read backwards from the target, each step down from n+1 must be made good by a step up from n. The
/// time spent at n is then the wait for that many up-steps, and the down-steps from n are those that fall in that time.
/// </summary>
internal sealed class CrossingsMethod : ISamplingMethod
{
    public static readonly MethodOption Samples = Effort.Samples(10_000);

    private const int RungLimit = 10_000_000;

    // A count above 2^110 scatters by less than its last bit, so it needs no draw.
    private const double CertainFrom = 1.3e33;

    private const double SecondsPerDrawnRung = 9e-8;
    private const double SecondsPerCertainRung = 1.8e-8;
    private const double SecondsPerSample = 1e-7;

    public string Name => "crossings";

    public int AlgorithmVersion => 2;

    public IReadOnlyList<MethodOption> Options => [Samples, Effort.Precision, MethodOption.Horizons];

    public SamplingPlan Plan(Passage passage, MethodSettings settings)
    {
        if (!passage.IsSingleStep || passage.Rungs > RungLimit)
        {
            throw NoAnswerException.Skip(
                passage.IsSingleStep
                    ? $"{NumberText.Rounded(passage.Rungs)} states are over the limit of 1e7 for crossings; give a nearer target"
                    : "crossings needs single steps and a constant environment; use splitting or ssa"
            );
        }

        var samples = Effort.Times(settings, Samples, PassageMoments.ForPlanning(passage).Cv);
        var seconds = PredictSecondsPerSample(RateTable.Of(passage));
        return new(samples, 1L << BitOperations.Log2((ulong)Math.Max(1, 1.4 / seconds)), seconds);
    }

    public Tally Sample(Passage passage, double[] horizons, ContentKey stream, SampleRange range, CancellationToken cancellation)
    {
        var rates = RateTable.Of(passage);
        var random = new Variates(stream, 0);
        var tally = new TimeTally(horizons, PassageMoments.Of(passage));
        for (var number = range.First; number < range.End; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.Restart(stream, number);
            tally.Add(Draw(rates, random));
        }

        return tally.Build(events: 0);
    }

    public Estimate Summarise(Tally tally) => TimeTally.Summarise(tally);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WideNumber Draw(RateTable rates, Variates random)
    {
        WideNumber total = default,
            downs = default;
        for (var rung = rates.Rungs - 1; rung >= rates.Start || !downs.IsZero; rung--)
        {
            var ups = downs.ToDouble() + (rung >= rates.Start ? 1 : 0);
            var time = (ups < CertainFrom ? new(random.Gamma(ups)) : downs) / new WideNumber(rates.Toward[rung]);
            total += time;
            downs = time * new WideNumber(rates.Away[rung]);
            if (downs.ToDouble() is var mean and < CertainFrom)
            {
                downs = new(random.Poisson(mean));
            }
        }

        return total;
    }

    // By the mean counts: a rung is visited about as often as its count is above 1, and needs draws unless it is huge.
    private static double PredictSecondsPerSample(RateTable rates)
    {
        var (seconds, downs) = (SecondsPerSample, default(WideNumber));
        for (var rung = rates.Rungs - 1; rung >= 0; rung--)
        {
            var ups = downs + new WideNumber(rung >= rates.Start ? 1 : 0);
            seconds += ups.ToDouble() < CertainFrom ? Math.Min(1, ups.ToDouble()) * SecondsPerDrawnRung : SecondsPerCertainRung;
            downs = ups * new WideNumber(rates.Away[rung]) / new WideNumber(rates.Toward[rung]);
        }

        return seconds;
    }
}

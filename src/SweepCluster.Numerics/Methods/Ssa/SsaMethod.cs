using System.Numerics;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Ssa.Lanes;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// <c>ssa</c>: Gillespie's direct method, with every event simulated and no trajectory cut short. It suits points whose
/// passage takes up to some 1e9 events. The exact solution prices a point and has no part in the estimate.
/// </summary>
internal sealed class SsaMethod(LaneWidth width) : ISamplingMethod
{
    public static readonly MethodOption Samples = new("samples", 1000, 2, 1e12, IsWhole: true);
    public static readonly MethodOption MaxEvents = new("max_events", 1e10, 1, 1e17);

    private const int RungLimit = 10_000_000;
    private const int TrajectoriesAtOnce = 1 << 15;

    public SsaMethod()
        : this(LaneWidths.Widest)
    {
    }

    public string Name => "ssa";

    public int AlgorithmVersion => 1;

    public IReadOnlyList<MethodOption> Options => [Samples, MaxEvents];

    public SamplingPlan Plan(Passage passage, MethodSettings settings)
    {
        if (passage.Rungs > RungLimit)
        {
            return Skip($"{NumberText.Rounded(passage.Rungs)} states are over the limit of 1e7 for ssa; give a nearer target");
        }

        var (samples, moments) = ((long)settings[Samples], ExactSum.Solve(passage));
        var cost = moments.Events * new WideNumber(samples);
        if (!double.IsFinite(cost.Log10 + moments.Mean.Log10))
        {
            return SamplingPlan.Refuse(Estimate.Overflow);
        }

        if (cost.ToDouble() > settings[MaxEvents])
        {
            var fix = cost.ToDouble() <= MaxEvents.Maximum ? "raise max_events or lower samples" : "no direct simulation can reach this point";
            return Skip($"{samples} samples would take about {NumberText.PowerOfTen(cost.Log10, 2)} events, " +
                $"over max_events = {NumberText.Rounded(settings[MaxEvents], 4)}; {fix}");
        }

        if (RarePaths.Refusal(moments.Cv, samples) is { } refusal)
        {
            return SamplingPlan.Refuse(refusal);
        }

        var events = moments.Events.ToDouble();
        var share = RateTable.Of(passage).BusiestWindow(StepTable.WindowSize).Share;
        var batch = BatchSize(SsaCost.SecondsPerSample(events, share, LaneWidth.Bits512));
        return new(samples, batch, SsaCost.SecondsPerSample(events, share, width) * SsaCost.IdleLanes(Math.Min(batch, samples), width));
    }

    public Tally Sample(Passage passage, ContentKey stream, SampleRange range, CancellationToken cancellation)
    {
        var bands = StepTable.Bands(RateTable.Of(passage)).ToArray();
        var times = bands.Select(_ => new double[Math.Min(range.Count, TrajectoriesAtOnce)]).ToArray();
        var tally = new TallyBuilder();
        long events = 0;
        for (var first = range.First; first < range.End; first += TrajectoriesAtOnce)
        {
            var count = (int)Math.Min(TrajectoriesAtOnce, range.End - first);
            for (var band = 0; band < bands.Length; band++)
            {
                var walked = Simulator.Run(bands[band], i => Generator.For(stream, first + i), times[band].AsSpan(0, count), width, cancellation);
                events += band == 0 ? walked : 0;
            }

            for (var i = 0; i < count; i++)
            {
                WideNumber time = default;
                for (var band = 0; band < bands.Length; band++)
                {
                    time += new WideNumber(times[band][i], bands[band].TimeExponent);
                }

                tally.Add(time);
            }
        }

        return tally.Build(events);
    }

    private static SamplingPlan Skip(string reason) => SamplingPlan.Refuse(Estimate.Skipped(reason));

    // About a second's work. Lanes idle while a batch's last trajectories finish, which costs as much as some 70 more of them,
    // so a batch of dear ones may take longer: up to half a minute to reach 256, and as long as it must to fill the lanes once.
    private static long BatchSize(double secondsPerSample)
    {
        var wanted = Math.Max(1.4 / secondsPerSample, Math.Clamp(30 / secondsPerSample, LaneState.Capacity, 256));
        return 1L << BitOperations.Log2((ulong)wanted);
    }
}

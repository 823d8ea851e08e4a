using System.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Ssa.Jumps;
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
    public static readonly MethodOption Samples = Effort.Samples(1000);

    private const int RungLimit = 10_000_000;
    private const int TrajectoriesAtOnce = 1 << 15;

    public SsaMethod()
        : this(LaneWidths.Widest) { }

    public string Name => "ssa";

    public int AlgorithmVersion => 2;

    public IReadOnlyList<MethodOption> Options => [Samples, Effort.Precision, Effort.MaxEvents, MethodOption.Horizons];

    public SamplingPlan Plan(Passage passage, MethodSettings settings)
    {
        if (passage.Rungs > RungLimit)
        {
            throw NoAnswerException.Skip(
                $"{NumberText.Rounded(passage.Rungs)} states are over the limit of 1e7 for ssa; give a nearer target"
            );
        }

        if (!passage.IsSingleStep)
        {
            JumpTable.CheckSize(passage);
        }

        var moments = PassageMoments.ForPlanning(passage);
        var samples = Effort.Times(settings, Samples, moments.Cv);
        var other = passage.IsSingleStep ? "use crossings, whose cost does not grow with the time" : "use splitting";
        Effort.KeepToBudget(moments.Events * new WideNumber(samples), settings[Effort.MaxEvents], $"{samples} samples", other);

        var events = moments.Events.ToDouble();
        double? share = passage.IsSingleStep ? RateTable.Of(passage).BusiestWindow(StepTable.WindowSize).Share : null;
        double Seconds(LaneWidth lanes) =>
            share is { } inWindow
                ? SsaCost.SecondsPerSample(events, inWindow, lanes)
                : SsaCost.SecondsPerJumpingSample(events, lanes);
        var batch = BatchSize(Seconds(LaneWidth.Bits512));
        return new(samples, batch, Seconds(width) * SsaCost.IdleLanes(Math.Min(batch, samples), width));
    }

    public Tally Sample(
        Passage passage,
        double[] horizons,
        ContentKey stream,
        SampleRange range,
        CancellationToken cancellation
    ) =>
        passage.IsSingleStep
            ? Sample(
                [.. StepTable.Bands(RateTable.Of(passage)).Select(band => new StepCourse(band))],
                new(horizons, PassageMoments.Of(passage)),
                stream,
                range,
                cancellation
            )
            : Sample(JumpCourse.Bands(Chain.Of(passage)), new(horizons, PassageMoments.Of(passage)), stream, range, cancellation);

    public Estimate Summarise(Tally tally) => TimeTally.Summarise(tally);

    // About a second's work. Lanes idle while a batch's last trajectories finish, which costs as much as some 70 more of them,
    // so a batch of dear ones may take longer: up to half a minute to reach 256, and as long as it must to fill the lanes once.
    private static long BatchSize(double secondsPerSample)
    {
        var wanted = Math.Max(1.4 / secondsPerSample, Math.Clamp(30 / secondsPerSample, LaneState.Capacity, 256));
        return 1L << BitOperations.Log2((ulong)wanted);
    }

    private Tally Sample<TCourse>(
        TCourse[] bands,
        TimeTally tally,
        ContentKey stream,
        SampleRange range,
        CancellationToken cancellation
    )
        where TCourse : struct, ICourse
    {
        var times = Array.ConvertAll(bands, _ => new double[Math.Min(range.Count, TrajectoriesAtOnce)]);
        long events = 0;
        for (var first = range.First; first < range.End; first += TrajectoriesAtOnce)
        {
            var count = (int)Math.Min(TrajectoriesAtOnce, range.End - first);
            for (var band = 0; band < bands.Length; band++)
            {
                var walked = Simulator.Run(
                    bands[band],
                    i => Generator.For(stream, first + i),
                    times[band].AsSpan(0, count),
                    width,
                    cancellation
                );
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
}

using System.Numerics;
using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// <c>ssa</c>: Gillespie's direct method, with every event simulated and no trajectory cut short. It suits points whose
/// passage takes up to some 1e9 events. The exact solution prices a point and has no part in the estimate.
/// </summary>
internal sealed class SsaMethod(LaneWidth width) : ISamplingMethod
{
    public static readonly MethodOption Samples = Effort.Samples(1000);

    private const int StateLimit = 10_000_000;
    private const int TrajectoriesAtOnce = 1 << 15;

    public SsaMethod()
        : this(LaneWidths.Widest) { }

    public string Name => "ssa";

    public int AlgorithmVersion => 2;

    public Features Supports => Features.Homogeneous & ~Features.Failure;

    public IReadOnlyList<Quantity> Quantities => TimeTally.Quantities;

    public IReadOnlyList<MethodOption> Options => [Samples, Effort.Precision, Effort.MaxEvents, MethodOption.Horizons];

    public SamplingPlan Plan(Problem problem, MethodSettings settings)
    {
        var states = problem.States;
        if (states.Count > StateLimit)
        {
            throw NoAnswerException.Skip(
                $"{NumberText.Rounded(states.Count)} states are over the limit of 1e7 for ssa; give a nearer target"
            );
        }

        var passage = states.Passage is { IsSingleStep: true } singleStep ? singleStep : null;
        if (passage is null)
        {
            AliasTable.CheckSize(states.Transitions);
        }

        var moments = Effort.ExactMoments(problem);
        var samples = Effort.Times(settings, Samples, moments.Cv);
        var other = passage is not null ? "use crossings, whose cost does not grow with the time" : "use splitting";
        Effort.KeepToBudget(moments.Events * new WideNumber(samples), settings[Effort.MaxEvents], $"{samples} samples", other);

        var events = moments.Events.ToDouble();
        double? share = passage is not null ? RateTable.Of(passage).BusiestWindow(StepTable.WindowSize).Share : null;
        double Seconds(LaneWidth lanes) =>
            share is { } inWindow
                ? SsaCost.SecondsPerSample(events, inWindow, lanes)
                : SsaCost.SecondsPerJumpingSample(events, lanes);
        var batch = BatchSize(Seconds(LaneWidth.Bits512));
        return new(samples, batch, Seconds(width) * SsaCost.IdleLanes(Math.Min(batch, samples), width));
    }

    public Tally Sample(Problem problem, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var tally = new TimeTally(settings.List(MethodOption.Horizons), problem.States.Moments);
        if (problem.Passage is not { IsSingleStep: true } passage)
        {
            return Sample(AliasKernel.Bands(problem.States.Chain), tally, stream, range, problem.Cancellation);
        }

        StepKernel[] bands = [.. StepTable.Bands(RateTable.Of(passage)).Select(band => new StepKernel(band))];
        return Sample(bands, tally, stream, range, problem.Cancellation);
    }

    public Estimate Summarise(Tally tally) => TimeTally.Summarise(tally);

    // About a second's work. Lanes idle while a batch's last trajectories finish, which costs as much as some 70 more of them,
    // so a batch of expensive ones may take longer: up to half a minute to reach 256, and as long as it must to fill the lanes once.
    private static long BatchSize(double secondsPerSample)
    {
        var wanted = Math.Max(1.4 / secondsPerSample, Math.Clamp(30 / secondsPerSample, LaneState.Capacity, 256));
        return 1L << BitOperations.Log2((ulong)wanted);
    }

    private Tally Sample<TKernel>(
        TKernel[] bands,
        TimeTally tally,
        ContentKey stream,
        SampleRange range,
        CancellationToken cancellation
    )
        where TKernel : struct, ISsaKernel
    {
        var times = Array.ConvertAll(bands, _ => new double[Math.Min(range.Count, TrajectoriesAtOnce)]);
        long events = 0;
        for (var first = range.First; first < range.End; first += TrajectoriesAtOnce)
        {
            var count = (int)Math.Min(TrajectoriesAtOnce, range.End - first);
            for (var band = 0; band < bands.Length; band++)
            {
                var walked = TableSimulator.Run(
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

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>The fast path of <c>ssa</c>: passage times from tables of all the states.</summary>
internal static class TableSampler
{
    private const int StateLimit = 10_000_000;
    private const int RunsAtOnce = 1 << 15;

    /// <summary>Whether there is one species, certain to reach a target size, and its states fit the tables.</summary>
    public static bool Suits(ProblemAnalysis analysis) =>
        analysis.Passage is { Length: <= StateLimit } passage
        && (passage.IsSingleStep || passage.Transitions <= AliasTable.TransitionLimit)
        && (passage.IsUpward || analysis.States.Note is null);

    public static Tally Sample(ProblemAnalysis analysis, TimeTally tally, ContentKey stream, SampleRange range, LaneWidth width)
    {
        if (analysis.Passage is not { IsSingleStep: true } passage)
        {
            return Sample(AliasKernel.Bands(analysis.States.Chain), tally, stream, range, width, analysis.Cancellation);
        }

        StepKernel[] bands = [.. StepTable.Bands(passage.TabulateRates()).Select(band => new StepKernel(band))];
        return Sample(bands, tally, stream, range, width, analysis.Cancellation);
    }

    private static Tally Sample<TKernel>(
        TKernel[] bands,
        TimeTally tally,
        ContentKey stream,
        SampleRange range,
        LaneWidth width,
        CancellationToken cancellation
    )
        where TKernel : struct, ISsaKernel
    {
        var times = Array.ConvertAll(bands, _ => new double[Math.Min(range.Count, RunsAtOnce)]);
        long events = 0;
        for (var first = range.First; first < range.End; first += RunsAtOnce)
        {
            var count = (int)Math.Min(RunsAtOnce, range.End - first);
            for (var band = 0; band < bands.Length; band++)
            {
                var found = times[band].AsSpan(0, count);
                var taken = TableSimulator.Run(bands[band], i => Generator.For(stream, first + i), found, width, cancellation);
                events += band == 0 ? taken : 0;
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

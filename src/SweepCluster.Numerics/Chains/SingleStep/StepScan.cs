using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.SingleStep;

/// <summary>
/// Finds the far end of a model whose jumps are plain single steps by reading its rates in order, which is some fifty times as
/// fast as a search. Anything out of the ordinary, such as a bad rate or a size from which there is no way on, is left to the
/// search.
/// </summary>
internal static class StepScan
{
    /// <param name="top">The largest size of a passage down.</param>
    /// <returns>The far end, and whether the rates there lead past it; null if the search must decide.</returns>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long FarEnd, bool LeadsPast)? Run(ProblemAnalysis analysis, SizeExit target, long top)
    {
        var start = analysis.Question.Start[0];
        var edge = target.IsUpward ? 0 : top;
        var length = Math.Abs(target.Size - edge);
        var startDistance = Math.Abs(target.Size - start) - 1;
        Span<double> births = stackalloc double[ColumnEvaluator.Length];
        Span<double> deaths = stackalloc double[ColumnEvaluator.Length];

        // From beside the target outward.
        for (var first = 0L; first < length && first < StateSearch.EntryLimit / 2; first += births.Length)
        {
            analysis.Cancellation.ThrowIfCancellationRequested();
            var count = (int)Math.Min(births.Length, length - first);
            StepRates.Tabulate(
                analysis.Model,
                target.IsUpward ? target.Size - first - count : target.Size + 1 + first,
                births[..count],
                deaths[..count]
            );
            var toward = target.IsUpward ? births : deaths;
            var away = target.IsUpward ? deaths : births;
            for (var i = 0; i < count; i++)
            {
                var at = target.IsUpward ? count - 1 - i : i;
                if (!(toward[at] > 0 && away[at] >= 0 && toward[at] + away[at] <= double.MaxValue))
                {
                    return null;
                }

                if (away[at] == 0 && first + i >= startDistance)
                {
                    return (target.IsUpward ? target.Size - 1 - first - i : target.Size + 1 + first + i, false);
                }
            }
        }

        return target.IsUpward || length > StateSearch.EntryLimit / 2 ? null : (top, true);
    }
}

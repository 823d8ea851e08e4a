using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The way of one species from a start to a target size, which it is certain to reach. Sizes are indexed from the far end, 0,
/// to the target, <see cref="Length"/>, so that a passage down looks like one up.
/// </summary>
/// <param name="FarEnd">
/// The size farthest from the target that can be reached: the lowest on the way up, the highest down.
/// </param>
internal sealed record Passage(Model Model, long Start, long Target, long FarEnd = 0)
{
    /// <summary>Whether every jump is ±1 and the environment is constant.</summary>
    public bool IsSingleStep { get; init; } = true;

    /// <inheritdoc cref="MarkovChain.Transitions"/>
    public long Transitions
    {
        get => field > 0 ? field : 2 * Length;
        init;
    }

    /// <summary>Whether the far end is a max_size that stops jumps which the rates would allow.</summary>
    public bool IsCapped { get; init; }

    public CancellationToken Cancellation { get; init; }

    public bool IsUpward => Target > Start;

    /// <summary>What solves it beside others; null if nothing does.</summary>
    public IPassageLanes? Lanes => IsUpward ? (Model as IBirthDeathModel)?.Lanes : null;

    public long Length => Math.Abs(Target - FarEnd);

    /// <summary>The memory of <see cref="TabulateRates()"/>.</summary>
    public double RateTableBytes => 2.0 * sizeof(double) * Length;

    public long StartIndex => Math.Abs(Start - FarEnd);

    public ContentKey Key => Model.Key.With(IsCapped ? "capped passage" : "passage", Start, Target, FarEnd);

    /// <summary>The size at an index, which need not be whole.</summary>
    public double SizeAt(double index) => IsUpward ? FarEnd + index : FarEnd - index;

    public RateTable TabulateRates()
    {
        var table = new RateTable(new double[Length], new double[Length], (int)StartIndex);
        TabulateRates(0, table.Toward, table.Away);
        return table;
    }

    /// <summary>Tabulates the rates of single steps toward the target and away from it, from an index on.</summary>
    public void TabulateRates(long firstIndex, Span<double> toward, Span<double> away)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (IsUpward)
        {
            StepRates.Tabulate(Model, FarEnd + firstIndex, toward, away);
        }
        else
        {
            StepRates.Tabulate(Model, FarEnd - firstIndex - toward.Length + 1, away, toward);
            toward.Reverse();
            away.Reverse();
        }

        if (firstIndex == 0)
        {
            away[0] = 0;
        }
    }
}

using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains.SingleStep;

/// <summary>
/// A built-in model of one species in single steps, which needs no search: its rates are sound at every size, deaths never stop,
/// and no rate sets a largest size.
/// </summary>
internal interface IBirthDeathModel
{
    /// <summary>Whether there are births at every size, so that any target above the start is certain to be reached.</summary>
    bool AlwaysRises { get; }

    /// <summary>What solves its passages upward side by side; null if these parameters do not suit that.</summary>
    IPassageLanes? Lanes { get; }

    /// <summary>Why a passage upward has no mean time, if it does not always rise.</summary>
    Estimate DescribeNoRise(long start);

    /// <inheritdoc cref="StepRates.Tabulate"/>
    void TabulateRates(long firstSize, Span<double> births, Span<double> deaths);
}

/// <summary>The moments of several passages at once, in the time of the longest.</summary>
internal interface IPassageLanes
{
    int Count { get; }

    /// <summary>For one passage, when all lanes are full.</summary>
    double SecondsPerState { get; }

    void Solve(ReadOnlySpan<Passage> passages, Span<PassageMoments> moments);
}

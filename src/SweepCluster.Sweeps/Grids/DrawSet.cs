using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Grids;

/// <summary>
/// The draws of a sweep's uncertain parameters. Their number is the grid's last axis, counted from 1, so the draws of one scenario
/// have consecutive indices. The number 0 is no draw, and stands for the medians.
/// </summary>
/// <param name="Count">Of the draws that are summarised.</param>
internal sealed record DrawSet(long Count, long Seed)
{
    public const string Name = "draw";
    public const string WeightName = "draw_weight";
    public const string AlgorithmName = "draws";

    /// <summary>Raised by any change to the values that are drawn, or to what is made of them.</summary>
    public const int AlgorithmVersion = 1;

    /// <summary>Whether the rows of a table give some parameters.</summary>
    public bool IsTable { get; init; }

    /// <summary>Of the table's rows; null if they count alike.</summary>
    public double[]? Weights { get; init; }

    /// <summary>
    /// For total effects, the parameters that are drawn. The draws are then followed by as many independent ones, and for each of
    /// these parameters by the first again, with that one taken from the second.
    /// </summary>
    public string[] Exchanged { get; init; } = [];

    public long PerScenario => Exchanged.Length == 0 ? Count : Count * (Exchanged.Length + 2);

    public ContentKey Key =>
        default(ContentKey).With($"{Seed}", AlgorithmVersion, Count, Exchanged.Length).With("weights", Weights ?? []);

    /// <summary>One coordinate of evenly spread points, by their index. Past Sobol's dimensions it is merely random.</summary>
    public static Func<long, double> Coordinate(int dimension, long seed)
    {
        if (dimension < Sobol.DimensionLimit)
        {
            return new Sample(IsSobol: true, Count: 1, seed).Coordinate(dimension);
        }

        var key = default(ContentKey).With($"{seed}", dimension).High;
        return index => ((uint)SplitMix.At(key, (ulong)index) + 0.5) / (1L << 32);
    }

    /// <summary>The uniform number behind one call of a draw, by the draw's number.</summary>
    /// <param name="dimensions">Of all the calls.</param>
    /// <param name="parameter">In whose formula it stands.</param>
    public Func<double, double> Uniform(int dimension, int dimensions, string parameter)
    {
        var first = Coordinate(dimension, Seed);
        var second = Coordinate(dimensions + dimension, Seed);
        var own = 2 + Array.IndexOf(Exchanged, parameter);
        return number =>
        {
            var (block, index) = Exchanged.Length == 0 ? (0, (long)number - 1) : long.DivRem((long)number - 1, Count);
            return number == 0 ? 0.5
                : block == 1 || block == own ? second(index)
                : first(index);
        };
    }
}

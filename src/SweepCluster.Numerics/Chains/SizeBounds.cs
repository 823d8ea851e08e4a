using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The sizes that a chain keeps of each species. The bounds are numbered: first each species' upper one, then each one's lower.
/// </summary>
/// <param name="Highest">Or <see cref="Untracked"/>.</param>
internal sealed record SizeBounds(long[] Lowest, long[] Highest)
{
    /// <summary>The upper bound of a species that has no place in the state.</summary>
    public const long Untracked = -1;

    public int Species => Highest.Length;

    public int Count => 2 * Species;

    /// <summary>The states in the box, of which runs may reach far fewer.</summary>
    public double Volume =>
        Enumerable.Range(0, Species).Where(Tracks).Aggregate(1.0, (volume, i) => volume * (Highest[i] - Lowest[i] + 1.0));

    public long this[int bound] => bound < Species ? Highest[bound] : Lowest[bound - Species];

    public static SizeBounds UpTo(params long[] highest) => new(new long[highest.Length], highest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Tracks(int species) => Highest[species] != Untracked;

    /// <summary>The number of the bound that a species is past at this size, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindPassed(int species, long size) =>
        size > Highest[species] ? (Tracks(species) ? species : -1)
        : size < Lowest[species] ? Species + species
        : -1;

    /// <summary>The number of species that have a bound among these.</summary>
    public int CountSpecies(bool[] bounds) => Enumerable.Range(0, Species).Count(i => bounds[i] || bounds[Species + i]);

    /// <summary>Copies the sizes of the species that have a place in the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTracked(ModelState state, Span<long> row)
    {
        for (var i = 0; i < Highest.Length; i++)
        {
            row[i] = Tracks(i) ? (long)state.Sizes[i] : row[i];
        }
    }

    /// <summary>The same with each bound moved outward. A lower one that comes near 0 goes all the way.</summary>
    public SizeBounds Widened(Func<int, long> step) =>
        new(
            [.. Lowest.Select((size, i) => size > 1.25 * step(Species + i) ? size - step(Species + i) : 0)],
            [.. Highest.Select((size, i) => size + step(i))]
        );

    /// <summary>As "S from 250 to 1050, I up to 130", without the species that the search alone bounds.</summary>
    public string Describe(ModelDefinition definition)
    {
        const int MostNamed = 8;
        int[] bounded = [.. Enumerable.Range(0, Species).Where(i => Tracks(i) && Highest[i] < long.MaxValue)];
        var named = bounded
            .Take(MostNamed)
            .Select(i => $"{definition.Species[i]} {(Lowest[i] > 0 ? $"from {Lowest[i]}" : "up")} to {Highest[i]}");
        return string.Join(", ", named) + (bounded.Length > MostNamed ? " and so on" : "");
    }

    /// <summary>As "S = 250".</summary>
    public string Describe(ModelDefinition definition, int bound) => $"{definition.Species[bound % Species]} = {this[bound]}";
}

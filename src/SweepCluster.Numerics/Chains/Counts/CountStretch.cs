using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>What following a stretch within some bounds gave.</summary>
/// <param name="Chances">Of each row's counts, given those before it. They end with the first that is 0.</param>
/// <param name="Lost">For each of those rows, the chance of passing the bounds on the way to it.</param>
/// <param name="IsCut">For each bound, whether it was passed.</param>
internal sealed record StretchChances(List<WideNumber> Chances, List<WideNumber> Lost, bool[] IsCut)
{
    /// <summary>The most that was lost on the way to a row, over that row's chance.</summary>
    public double LostShare =>
        Lost.Zip(Chances, (lost, chance) => lost.IsZero ? 0
                : chance.IsZero ? double.PositiveInfinity
                : (lost / chance).ToDouble())
            .Max();

    public WideNumber Product => Chances.Aggregate((product, chance) => product * chance);
}

/// <summary>Rows whose likelihood depends on no others: from a series' first row, or one that fixes the state, to the next such.</summary>
/// <param name="Start">The law of each species' size at the time of <paramref name="From"/>.</param>
/// <param name="Rows">Those whose counts are to be explained, which is <paramref name="From"/> too if it is not given.</param>
internal sealed record CountStretch(CountRow From, DrawLaw[] Start, CountRow[] Rows)
{
    public double Duration => Rows[^1].Time - From.Time;

    /// <summary>The whole of a series, with every row to be explained.</summary>
    public static CountStretch Whole(CountModel counts, CountSeries series)
    {
        var shown = counts.Data.SizesIn(series.Rows[0]);
        DrawLaw[] start = [.. shown.Select((size, species) => counts.StartOf(species) ?? Exactly(size))];
        return new(series.Rows[0], start, series.Rows);
    }

    /// <summary>A series' stretches. No count shows the environment, so a model with one has a single stretch.</summary>
    public static IEnumerable<CountStretch> Of(CountModel counts, CountSeries series)
    {
        var hasEnvironment = counts.Model.Environment is not null || counts.Model.Noise is not null;
        var (from, start, _) = Whole(counts, series);
        var rows = new List<CountRow>();
        foreach (var row in series.Rows.Skip(counts.Data.IsFirstRowGiven ? 1 : 0).Where(row => !row.Values.All(double.IsNaN)))
        {
            rows.Add(row);
            var sizes = counts.Data.SizesIn(row);
            if (!hasEnvironment && sizes.Index().All(each => each.Item is not null || !counts.IsTracked[each.Index]))
            {
                yield return new(from, start, [.. rows]);
                (from, start, rows) = (row, Array.ConvertAll(sizes, Exactly), []);
            }
        }

        if (rows.Count > 0)
        {
            yield return new(from, start, [.. rows]);
        }
    }

    /// <summary>The sizes that a species can start at within some bounds, with their chances. Its ceiling takes all above it.</summary>
    public IEnumerable<(long Size, WideNumber Chance)> StartWithin(SizeBounds bounds, int species, long ceiling)
    {
        var law = Start[species];
        if (law.Kind == DrawKind.Value || !bounds.Tracks(species))
        {
            return [(bounds.Tracks(species) ? Math.Min((long)law.A, ceiling) : 0, new(1))];
        }

        var (lowest, highest) = (bounds.Lowest[species], bounds.Highest[species]);
        WideNumber ChanceOf(long size) =>
            size == ceiling
                ? DrawOutcomes.Counts(law, ceiling, DrawGrid.Coarsest, new())[(int)ceiling]
                : CountModel.ToChance(law.LogChance(size));
        return Enumerable
            .Range(0, (int)(highest - lowest + 1))
            .Select(i => (Size: lowest + i, Chance: ChanceOf(lowest + i)))
            .Where(each => !each.Chance.IsZero);
    }

    private static DrawLaw Exactly(long? size) => new(DrawKind.Value, size ?? 0);
}

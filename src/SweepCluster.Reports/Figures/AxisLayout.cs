using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>Lays some of a parameter's values, given by their indexes, along an axis.</summary>
/// <param name="Positions">The coordinate of each of <paramref name="Indexes"/>.</param>
internal sealed record AxisLayout(Dimension Dimension, int[] Indexes, double[] Positions, Scale Scale)
{
    private const int NamesThatFit = 7;
    private const int CharactersThatFit = 44;

    /// <summary>The bounds of the cells around the places.</summary>
    public double[] Edges => [Scale.Min, .. Positions.Skip(1).Select((place, i) => (place + Positions[i]) / 2), Scale.Max];

    /// <param name="forCells">Whether each value gets a cell of a heat map, which must be wide enough to see.</param>
    public static AxisLayout Of(Dimension dimension, int[] indexes, bool forCells = false)
    {
        var values = indexes.Select(index => dimension.Values[index]);
        double[] places = [.. dimension.IsLogarithmic ? values.Select(Math.Log10) : values];
        double[] gaps = [.. places.Skip(1).Select((place, i) => place - places[i])];

        // Infinity, and 0 among powers of ten, have no place but their rank.
        if (!places.All(double.IsFinite) || (forCells && (indexes.Length <= NamesThatFit || gaps.Max() > 8 * gaps.Min())))
        {
            string[] names = [.. values.Select(value => Notation.Number(value, 4))];
            names = names.Distinct().Count() == names.Length ? names : [.. indexes.Select(dimension.TextOf)];
            var fit = Math.Clamp(CharactersThatFit / names.Max(name => name.Length), 2, NamesThatFit);
            var ranks = Scale.Categories(dimension.Title, names, fit);
            return new(dimension, indexes, [.. indexes.Select((_, i) => (double)i)], ranks);
        }

        var (min, max) = forCells ? (places[0] - (gaps[0] / 2), places[^1] + (gaps[^1] / 2)) : Scale.Around(places, 0.04);
        return new(dimension, indexes, places, Scale.Of(dimension.Title, min, max, dimension.IsLogarithmic));
    }

    /// <summary>
    /// Where γ passes 1 between the places <paramref name="i"/> and <paramref name="i"/> + 1, if it does. It is a power of
    /// each parameter, so interpolating logarithms is exact; from a parameter of 0, γ² is linear.
    /// </summary>
    public double? Crossing(int i, double gamma, double nextGamma)
    {
        var from = Dimension.Values[Indexes[i]];
        var to = Dimension.Values[Indexes[i + 1]];
        if (!((gamma < 1 && nextGamma >= 1) || (gamma >= 1 && nextGamma < 1)) || !double.IsFinite(to - from))
        {
            return null;
        }

        var value =
            from > 0 && gamma * nextGamma > 0
                ? from * Math.Pow(to / from, Math.Log(gamma) / Math.Log(gamma / nextGamma))
                : from + ((to - from) * (1 - (gamma * gamma)) / ((nextGamma * nextGamma) - (gamma * gamma)));
        var share =
            Dimension.IsLogarithmic && from > 0 ? Math.Log(value / from) / Math.Log(to / from) : (value - from) / (to - from);
        return Positions[i] + (share * (Positions[i + 1] - Positions[i]));
    }
}

using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Outputs;

/// <summary>The exact law of the size: a curve for each time of a few species, or for each species at the last time.</summary>
internal static class DistributionFigure
{
    private const int SpeciesApart = 4;

    // The far tails would leave no room for the rest.
    private const double Floor = -16;

    public static void Draw(PointFigures figures, List<Row> rows)
    {
        var species = figures.ByVariable(rows, row => row.Species);
        double[] times = [.. rows.Select(row => row.T).Distinct()];
        var asked = rows[0].Times;
        if (times.Length == 1 || species.Count > SpeciesApart)
        {
            var last = rows.Where(row => row.T == times[^1]).Select(row => new SizeLaw.Row(row.Species, row.Size, row.Log10));
            var when = double.IsFinite(times[^1]) ? $"at {NameOf(times[^1])}" : "in the long run";
            var whose = species.Count == 1 ? "the" : "each species'";
            var caption = $"The distribution of {whose} size {when}{(asked > 1 ? $", the last of {asked:N0} times" : "")}.";
            new SizeLaw(figures, "distribution", caption, [.. last], Floor).DrawBySpecies();
            return;
        }

        var finite = times.Count(double.IsFinite);
        Pen PenOf(double t, int i) =>
            double.IsFinite(t) ? Theme.Reference with { Color = Theme.Ordered(i, finite) } : new(Theme.Black, Theme.Dashed);
        var lines = new SpeciesLines("", "", [.. times.Select((t, i) => (NameOf(t), PenOf(t, i), (string?)NameOf(t)))]);
        var some = asked > times.Length ? $"{times.Length} of the {asked:N0} times" : "each time";
        foreach (var law in species)
        {
            var (name, what) = species.Count == 1 ? ("distribution", "the size") : ($"distribution-{law.Key}", law.Key);
            var curves = law.Select(row => new SizeLaw.Row(NameOf(row.T), row.Size, row.Log10));
            var caption = $"The distribution of {what} at {some}.";
            new SizeLaw(figures, name, caption, [.. curves], Floor).Draw(figures.LabelOf([law.Key]), lines);
        }
    }

    private static string NameOf(double t) => double.IsFinite(t) ? $"t = {Notation.Number(t, 12)}" : "long run";

    /// <param name="Times">How many the point has, of which the rows may hold only some.</param>
    internal sealed record Row(string Species, double T, double Size, double Log10, long Times);
}

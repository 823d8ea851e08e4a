using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Ensemble;

/// <summary>An ensemble's quantiles. Each series has a share as its label, the times as X and the values as Y.</summary>
internal static class EnsembleQuantiles
{
    public static readonly MethodOption Option = new("quantiles", null, 1e-300, 1) { MostValues = 1000, ShapesSamples = true };

    // Of the counts of all cells together. Unasked for, they take a small part of an ensemble's time and memory, or are left out.
    private const double CountLimit = 1e7;
    private const double MostCountsUnasked = 1e6;

    private static readonly double[] ByDefault = [0.05, 0.5, 0.95];

    /// <summary>The shares to give, which may be none.</summary>
    /// <param name="cells">The times times the variables.</param>
    /// <exception cref="NoAnswerException">Those that were asked for are over a limit.</exception>
    public static double[] SharesFor(MethodSettings settings, long cells, double runs)
    {
        var counts = cells * Math.Min(runs, ValueCounts.MostValues);
        double[] asked = [.. settings.List(Option).Distinct()];
        return asked.Length == 0 ? (counts <= MostCountsUnasked ? ByDefault : [])
            : counts <= CountLimit && cells * asked.Length <= IOutput.RowLimit ? asked
            : throw NoAnswerException.Skip(
                ReasonCode.TooManyRows,
                "the quantiles for all times and species are over the limit of 2e6 rows or 1e7 counts; ask for fewer times"
            );
    }

    public static bool IsQuantile(Series series) => series.Label != "";

    public static double ShareOf(Series series) => double.Parse(series.Label, CultureInfo.InvariantCulture);

    /// <param name="bins">Those of a tally.</param>
    /// <param name="notFinite">The cells that were not always finite, which have no rows.</param>
    public static IEnumerable<Series> ToSeries(
        string[] names,
        double[] times,
        double[] shares,
        (long Bin, long Count)[] bins,
        HashSet<long> notFinite
    )
    {
        var cells = ValueCounts.Quantiles(bins, shares).Where(each => !notFinite.Contains(each.Cell));
        return from variable in cells.GroupBy(each => each.Cell % names.Length).OrderBy(each => each.Key)
               from share in shares.Index()
               select new Series(
                   share.Item.ToString("R", CultureInfo.InvariantCulture),
                   [.. variable.Select(each => times[each.Cell / names.Length])],
                   [.. variable.Select(each => each.Values[share.Index])]
               )
               {
                   Variable = names[variable.Key],
               };
    }
}

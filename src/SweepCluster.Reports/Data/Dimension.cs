using SweepCluster.Numerics;

namespace SweepCluster.Reports.Data;

/// <summary>A parameter or a label, and the value that it has at each point of a sweep.</summary>
internal sealed class Dimension
{
    /// <param name="atPoints">For a label, positions in <paramref name="labels"/>.</param>
    /// <param name="planned">Values to make room for, although no point may have them yet.</param>
    public Dimension(string name, List<double> atPoints, IEnumerable<double> planned, IReadOnlyList<string>? labels)
    {
        (Name, IsLabel) = (name, labels is not null);
        (Values, Levels) = Rank([.. atPoints, .. planned]);

        // A thousand values tell how a million are spread.
        var stride = (Values.Length / 1000) + 1;
        IsLogarithmic =
            !IsLabel && AreLogarithmic([.. Values.Where((value, i) => i % stride == 0 && value != 0 && double.IsFinite(value))]);

        // Six digits, unless it takes more to tell neighbours apart.
        var isCrowded = Values.Skip(1).Where((value, i) => value - Values[i] < 2e-5 * Math.Abs(value)).Any();
        TextOf = level => labels?[level] ?? (isCrowded ? NumberText.Exact(Values[level]) : Plain(Values[level]));
    }

    public string Name { get; }

    public bool IsLabel { get; }

    /// <summary>The distinct values, rising. A position among them is a level.</summary>
    public double[] Values { get; }

    /// <summary>The level of each point.</summary>
    public int[] Levels { get; }

    /// <summary>Whether the values, 0 and infinity aside, are spread more evenly by ratio than by difference.</summary>
    public bool IsLogarithmic { get; }

    public Func<int, string> TextOf { get; }

    public double this[int point] => Values[Levels[point]];

    private static string Plain(double value) => NumberText.Rounded(value, 6);

    private static (double[] Distinct, int[] Ranks) Rank(double[] values)
    {
        var (distinct, ranks) = (new List<double>(), new int[values.Length]);
        int[] places = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, places);
        for (var i = 0; i < values.Length; i++)
        {
            if (i == 0 || values[i] != values[i - 1])
            {
                distinct.Add(values[i]);
            }

            ranks[places[i]] = distinct.Count - 1;
        }

        return ([.. distinct], ranks);
    }

    private static bool AreLogarithmic(double[] rising)
    {
        if (rising is not [> 0 and var least, .., var most])
        {
            return false;
        }

        double Unevenness(Func<double, double> place) =>
            rising
                .Select(
                    (value, i) =>
                        Math.Abs(((place(value) - place(least)) / (place(most) - place(least))) - (i / (rising.Length - 1.0)))
                )
                .Sum();

        // A few scattered values may favour the logarithm by chance, so a narrow range must favour it clearly.
        return rising.Length == 2
            ? most >= 100 * least
            : Unevenness(Math.Log) * (most > 10 * least ? 1 : 5) < Unevenness(value => value);
    }
}

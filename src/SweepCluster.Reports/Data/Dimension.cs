using SweepCluster.Numerics.Core;

namespace SweepCluster.Reports.Data;

/// <summary>A parameter or a label, and the value that it has at each point of a sweep.</summary>
public sealed class Dimension
{
    private readonly IReadOnlyList<string>? labels;
    private readonly bool needsAllDigits;

    /// <param name="atPoints">For a label, positions in <paramref name="labels"/>.</param>
    /// <param name="planned">Values to make room for, although no point may have them yet.</param>
    public Dimension(string name, List<double> atPoints, IEnumerable<double> planned, IReadOnlyList<string>? labels)
    {
        Name = name;
        this.labels = labels;
        Values = [.. atPoints.Union(planned)];
        Array.Sort(Values);
        Indexes = [.. atPoints.Select(value => Array.BinarySearch(Values, value))];
        needsAllDigits = Values.Skip(1).Where((value, i) => value - Values[i] < 2e-5 * Math.Abs(value)).Any();

        // A thousand values tell how a million are spread.
        var stride = (Values.Length / 1000) + 1;
        var sample = Values.Where((value, i) => i % stride == 0 && value != 0 && double.IsFinite(value));
        IsLogarithmic = !IsLabel && AreLogarithmic([.. sample]);
    }

    public string Name { get; }

    /// <summary>For an axis or a selector.</summary>
    public string Title
    {
        get => field ?? Name;
        set;
    }

    public bool IsLabel => labels is not null;

    public bool Varies => Values.Length > 1;

    /// <summary>The distinct values, rising. NaN comes first, and stands for a solved parameter that has no answer.</summary>
    public double[] Values { get; }

    /// <summary>For each point, the index of its value in <see cref="Values"/>.</summary>
    public int[] Indexes { get; }

    /// <summary>Whether the values, 0 and infinity aside, are spread more evenly by ratio than by difference.</summary>
    public bool IsLogarithmic { get; }

    public double this[int point] => Values[Indexes[point]];

    /// <summary>As "B = 2, N = 50".</summary>
    public static string Describe(IEnumerable<Dimension> dimensions, int point) =>
        string.Join(", ", dimensions.Select(each => $"{each.Name} = {each.TextAt(point)}"));

    /// <summary>Six digits, unless it takes more to tell neighbours apart.</summary>
    public string TextOf(int index) =>
        labels is not null ? labels[index]
        : double.IsNaN(Values[index]) ? "none"
        : needsAllDigits ? NumberText.Exact(Values[index])
        : NumberText.Rounded(Values[index], 6);

    public string TextAt(int point) => TextOf(Indexes[point]);

    private static bool AreLogarithmic(double[] rising)
    {
        if (rising.Length < 3 || rising[0] < 0)
        {
            return rising.Length == 2 && rising[0] > 0 && rising[1] >= 100 * rising[0];
        }

        static double Unevenness(double[] xs) =>
            xs.Select((x, i) => Math.Abs(((x - xs[0]) / (xs[^1] - xs[0])) - (i / (xs.Length - 1.0)))).Sum();

        // A few scattered values may favour the logarithm by chance, so a narrow range must favour it clearly.
        return Unevenness(Array.ConvertAll(rising, Math.Log)) * (rising[^1] > 10 * rising[0] ? 1 : 5) < Unevenness(rising);
    }
}

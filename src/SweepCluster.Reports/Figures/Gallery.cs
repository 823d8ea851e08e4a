using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>A choice that the reader makes, such as the value of a parameter that is not on an axis.</summary>
internal sealed record Selector(string Name, IReadOnlyList<string> Options, int Initial = 0)
{
    public string Title { get; init; } = Name;

    /// <summary>What an option adds to the names of its figures' files; nothing if it is the only one.</summary>
    public string SuffixOf(int option) =>
        Options.Count == 1
            ? ""
            : "-"
                + (Options[option].Contains('=') ? Options[option] : Name + Options[option])
                    .Replace(" = ", "")
                    .Replace(", ", "-");
}

/// <summary>The figures of one choice, and the values that hovering over them shows.</summary>
internal sealed record FigureSet(IReadOnlyList<Figure> Figures, HoverTable Hover)
{
    /// <summary>Sentences that stand for figures of a single value.</summary>
    public IReadOnlyList<string> Answers { get; init; } = [];

    /// <summary>The numbers of the figures that the hover table has not.</summary>
    public IReadOnlyDictionary<string, HoverTable> Tables { get; init; } = new Dictionary<string, HoverTable>();
}

/// <summary>A section of a page: figures that change with its selectors.</summary>
/// <param name="Notes">What the reader must know, above all whatever has been left out.</param>
/// <param name="DrawAsync">Takes the position of an option of each selector.</param>
internal sealed record Gallery(
    string Id,
    string Title,
    IReadOnlyList<string> Notes,
    IReadOnlyList<Selector> Selectors,
    Func<int[], CancellationToken, Task<FigureSet>> DrawAsync
)
{
    /// <summary>The parameters that could go on the axes, and those that do.</summary>
    public (IReadOnlyList<string> Free, IReadOnlyList<string> Shown) Axes { get; init; } = ([], []);

    public int[] Initial => [.. Selectors.Select(selector => selector.Initial)];

    /// <summary>Every combination of the selectors' options.</summary>
    public IEnumerable<int[]> Choices => Selectors.Aggregate(Enumerable.Repeat<int[]>([], 1), Extend);

    private static IEnumerable<int[]> Extend(IEnumerable<int[]> choices, Selector selector) =>
        choices.SelectMany(choice => selector.Options.Select(int[] (_, i) => [.. choice, i]));
}

/// <summary>How much a gallery may hold.</summary>
/// <param name="Figures">Over all its choices.</param>
/// <param name="Values">The results that hovering can show, over all its choices.</param>
/// <param name="IsLive">Whether choices are drawn only when they are made, so that the limits hold for each.</param>
internal sealed record Budget(int Figures, int Values, bool IsLive = false)
{
    /// <summary>The longest list that a selector offers.</summary>
    public const int Options = 1000;

    public static Budget Page { get; } = new(220, 2_100_000);

    public static Budget Live { get; } = Page with { IsLive = true };

    /// <summary>At most <paramref name="most"/> of the indexes below a count, evenly from end to end.</summary>
    public static int[] Thin(int count, int most) =>
        count <= most
            ? [.. Enumerable.Range(0, count)]
            : [.. Enumerable.Range(0, most).Select(i => (int)((long)i * (count - 1) / Math.Max(1, most - 1)))];

    public static List<T> Thin<T>(List<T> items, int most) => [.. Thin(items.Count, most).Select(i => items[i])];

    public Budget Times(double share) => new((int)(Figures * share), (int)(Values * share));
}

using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>The mean times and their comparisons, cut into slices and drawn as the sweep's shape suggests.</summary>
internal sealed class ResultsGallery
{
    private const int LinePoints = 2000;
    private const int MapSide = 1000;
    private const int ScatteredPoints = 3000;
    private const int FamilySize = 7;

    private readonly SweepResults results;
    private readonly Shape shape;
    private readonly List<Measure> all;
    private readonly List<Measure> mapped;
    private readonly Dictionary<long, List<int>> slices = [];

    public ResultsGallery(SweepResults results, Shape shape)
    {
        (this.results, this.shape, all, mapped) = (results, shape, Measure.AllOf(results), Measure.WorthAMap(results));
        for (var point = 0; point < results.Count; point++)
        {
            var key = KeyOf(i => shape.Sliced[i].Levels[point]);
            (slices.GetValueOrDefault(key) ?? (slices[key] = [])).Add(point);
        }
    }

    public Gallery Within(Budget budget)
    {
        var (notes, largest) = (new List<string>(), slices.Values.Max(points => points.Count));
        var allowed = Math.Max(100, budget.Values / results.Methods.Count);
        var rulers = shape.IsGrid ? Rulers(allowed) : [];
        var scattered = Math.Min(ScatteredPoints, allowed / 50);
        var shown = shape.IsGrid
            ? rulers.Aggregate(1, (product, ruler) => product * ruler.Levels.Length)
            : Math.Min(largest, scattered);
        var figures = mapped.Count + (shape.IsGrid ? 0 : mapped.Count + ScatterFigures.MarginalLimit);
        var options = Options(budget.IsLive ? double.MaxValue : Math.Min(budget.Figures / figures, allowed / shown));
        foreach (
            var (dimension, levels) in rulers.Select(ruler => (ruler.Dimension, ruler.Levels)).Concat(shape.Sliced.Zip(options))
        )
        {
            if (levels.Length < dimension.Values.Length)
            {
                notes.Add(
                    $"To keep the page small, it has {levels.Length:N0} of the {dimension.Values.Length:N0} values of "
                        + $"{dimension.Name}, evenly spaced. The tables count them all, and 'report --at {dimension.Name}=VALUE' "
                        + "draws any other."
                );
            }
        }

        if (!shape.IsGrid && largest > scattered)
        {
            notes.Add(
                $"The figures show about {shown:N0} of {largest:N0} points, among them each method's worst and some of every "
                    + "status. The tables count them all."
            );
        }

        var gallery = new Gallery(
            "results",
            results.Quantity,
            notes,
            [
                .. shape.Sliced.Zip(options, (dimension, levels) =>
                    new Selector(dimension.Name, [.. levels.Select(dimension.TextOf)])
                ),
            ],
            (choice, _) => Task.FromResult(Draw(rulers, PointsOf(options, choice), scattered))
        );

        // The page opens with the slice that has the most answers, and of those with the one nearest the middle.
        var fullest = gallery
            .Choices.Take(10_000)
            .OrderBy(choice => choice.Select((option, i) => Math.Abs((2 * option) + 1 - options[i].Length)).Sum())
            .MaxBy(choice => PointsOf(options, choice).Count(point => results.Methods[0][point].Status == Standing.Ok))!;
        var free = results.Dimensions.Intersect(shape.IsGrid ? shape.Axes.Concat(shape.Sliced) : shape.Axes);
        return gallery with
        {
            Selectors = [.. gallery.Selectors.Zip(fullest, (selector, initial) => selector with { Initial = initial })],
            Axes = ([.. free.Select(each => each.Name)], [.. shape.Axes.Select(each => each.Name)]),
        };
    }

    private long KeyOf(Func<int, int> levelOf)
    {
        long key = 0;
        for (var i = 0; i < shape.Sliced.Count; i++)
        {
            key = (key * shape.Sliced[i].Values.Length) + levelOf(i);
        }

        return key;
    }

    private List<int> PointsOf(int[][] options, int[] choice) =>
        slices.GetValueOrDefault(KeyOf(i => options[i][choice[i]])) ?? [];

    private Ruler[] Rulers(int cells)
    {
        var counts = Fit(
            [.. shape.Axes.Select(axis => Math.Min(axis.Values.Length, shape.Axes.Count == 1 ? LinePoints : MapSide))],
            cells
        );
        return
        [
            .. shape.Axes.Zip(counts, (axis, count) =>
                Ruler.Of(axis, Budget.Thin(axis.Values.Length, count), shape.Axes.Count == 2)
            ),
        ];
    }

    private int[][] Options(double most) =>
        [
            .. shape.Sliced.Zip(
                Fit([.. shape.Sliced.Select(each => Math.Min(each.Values.Length, Budget.Options))], Math.Max(1, most)),
                (dimension, count) => Budget.Thin(dimension.Values.Length, count)
            ),
        ];

    // Shortens the longest until the product is small enough.
    private static int[] Fit(int[] counts, double most)
    {
        while (counts.Aggregate(1.0, (product, count) => product * count) > most)
        {
            counts[Array.IndexOf(counts, counts.Max())]--;
        }

        return counts;
    }

    private View Draw(Ruler[] rulers, List<int> points, int scattered)
    {
        if (points.Count == 0)
        {
            return new([], new(0));
        }

        var slice = new Slice(results, shape.IsGrid ? OnGrid(rulers, points) : Sample(points, scattered), TitleOf(points));
        var isNamed =
            points.Count <= Shape.NamedLimit && results.Dimensions.Any(each => each is { IsLabel: true, Values.Length: > 1 });
        IEnumerable<Figure> figures = rulers switch
        {
            _ when !shape.IsGrid =>
            [
                .. isNamed ? LineFigures.ByName(slice, all) : [],
                .. new ScatterFigures(shape, slice).Draw(mapped),
            ],
            [] => LineFigures.ByMethod(slice, all),
            [var x] => LineFigures.Along(x, slice, all),
            [var x, var y, ..] =>
            [
                .. y.Levels.Length > FamilySize ? [] : new[] { LineFigures.Family(x, y, slice, all) },
                .. mapped.Select(measure => new MapFigure(x, y, slice, measure).Draw()),
            ],
        };
        return new([.. figures], HoverTable.Of(results, slice.Points));
    }

    private static int[] OnGrid(Ruler[] rulers, List<int> points)
    {
        var cells = new int[rulers.Aggregate(1, (product, ruler) => product * ruler.Levels.Length)];
        Array.Fill(cells, -1);
        int PlaceOf(int point, int axis) =>
            axis < rulers.Length ? Array.BinarySearch(rulers[axis].Levels, rulers[axis].Dimension.Levels[point]) : 0;
        foreach (var point in points)
        {
            if ((PlaceOf(point, 0), PlaceOf(point, 1)) is ( >= 0 and var i, >= 0 and var j))
            {
                cells[j == 0 ? i : i + (j * rulers[0].Levels.Length)] = point;
            }
        }

        return cells;
    }

    // At random, since every kth point of a Sobol sequence lies in one part of the space.
    private int[] Sample(List<int> points, int most)
    {
        if (points.Count <= most)
        {
            return [.. points];
        }

        int[] shuffled = [.. points];
        new Random(1).Shuffle(shuffled);
        var worst = mapped.Select(measure => points.MaxBy(point => Math.Abs(measure.Read(point).Value)));
        var troubled = results.Methods.SelectMany(method =>
            shuffled.GroupBy(point => method[point].Status).SelectMany(same => same.Take(10))
        );
        return [.. shuffled.Take(most).Union(worst).Union(troubled)];
    }

    // A list of constants that is too long for a figure is left to the page.
    private string TitleOf(List<int> points)
    {
        var constant = results
            .Dimensions.Where(each =>
                !shape.Axes.Contains(each) && points.TrueForAll(point => each.Levels[point] == each.Levels[points[0]])
            )
            .ToList();
        string Text(Dimension each) => each.TextOf(each.Levels[points[0]]).ReplaceLineEndings(" ");
        string Join(IEnumerable<Dimension> all) => string.Join(", ", all.Select(each => $"{each.Name} = {Text(each)}"));
        return Join(constant) is { Length: <= Chart.TitleLength } whole ? whole : Join(shape.Sliced);
    }
}

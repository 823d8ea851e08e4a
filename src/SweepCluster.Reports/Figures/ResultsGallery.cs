using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>One response and its comparisons, cut into slices and drawn as the sweep's shape suggests.</summary>
internal sealed class ResultsGallery
{
    private const int LinePoints = 2000;
    private const int MapSide = 1000;
    private const int ScatteredPoints = 3000;
    private const int FamilySize = 7;

    private readonly SweepResults results;
    private readonly SweepShape shape;
    private readonly List<Measure> all;
    private readonly List<Measure> mapped;
    private readonly Dictionary<long, List<int>> slices = [];

    public ResultsGallery(SweepResults results, SweepShape shape)
    {
        this.results = results;
        this.shape = shape;
        all = Measure.AllOf(results);
        mapped = all.FindAll(measure => measure.NeedsMap());
        for (var point = 0; point < results.Count; point++)
        {
            var key = KeyOf(i => shape.Sliced[i].Indexes[point]);
            (slices.GetValueOrDefault(key) ?? (slices[key] = [])).Add(point);
        }
    }

    public Gallery Within(Budget budget)
    {
        var largest = slices.Values.Max(points => points.Count);
        var allowed = Math.Max(100, budget.Values / results.Methods.Count);
        var isLine = shape.Axes.Count == 1;
        var onAxes = Thin(shape.IsGrid ? shape.Axes : [], isLine ? LinePoints : MapSide, allowed);
        AxisLayout[] axes = [.. shape.Axes.Zip(onAxes, (axis, indexes) => AxisLayout.Of(axis, indexes, forCells: !isLine))];
        var scattered = Math.Min(ScatteredPoints, allowed / 50);
        var shown = shape.IsGrid ? CellsOf(axes) : Math.Min(largest, scattered);
        var figures = mapped.Count + (shape.IsGrid ? 0 : mapped.Count + ScatterFigures.MarginalLimit);
        var choices = budget.IsLive ? double.MaxValue : Math.Min(budget.Figures / figures, allowed / shown);
        var options = Thin(shape.Sliced, Budget.Options, Math.Max(1, choices));
        var notes = shape.Axes.Zip(onAxes, NoteOn).Concat(shape.Sliced.Zip(options, NoteOn)).OfType<string>().ToList();
        if (!shape.IsGrid && largest > scattered)
        {
            notes.Add(
                $"The figures show about {shown:N0} of {largest:N0} points, among them each method's worst and some of every "
                    + "status. The tables count them all."
            );
        }

        var gallery = new Gallery(
            results.Response.IsMean ? "results" : results.Response.Name,
            results.Response.Title,
            notes,
            [
                .. shape.Sliced.Zip(options, (sliced, indexes) =>
                    new Selector(sliced.Name, [.. indexes.Select(sliced.TextOf)]) { Title = sliced.Title }
                ),
            ],
            (choice, _) => Task.FromResult(Draw(axes, PointsOf(options, choice), scattered))
        );

        // The page opens with the slice that has the most answers, and of those with the one nearest the middle.
        var fullest = gallery
            .Choices.Take(10_000)
            .OrderBy(choice => choice.Select((option, i) => Math.Abs((2 * option) + 1 - options[i].Length)).Sum())
            .MaxBy(choice => PointsOf(options, choice).Count(point => results.Methods[0][point].Status == CellStatus.Ok))!;
        var free = results.Dimensions.Intersect(shape.IsGrid ? shape.Axes.Concat(shape.Sliced) : shape.Axes);
        return gallery with
        {
            Selectors = [.. gallery.Selectors.Zip(fullest, (selector, initial) => selector with { Initial = initial })],
            Axes = ([.. free.Select(each => each.Name)], [.. shape.Axes.Select(each => each.Name)]),
        };
    }

    private long KeyOf(Func<int, int> indexOf)
    {
        long key = 0;
        for (var i = 0; i < shape.Sliced.Count; i++)
        {
            key = (key * shape.Sliced[i].Values.Length) + indexOf(i);
        }

        return key;
    }

    private List<int> PointsOf(int[][] options, int[] choice) =>
        slices.GetValueOrDefault(KeyOf(i => options[i][choice[i]])) ?? [];

    private static int CellsOf(AxisLayout[] axes) => axes.Aggregate(1, (product, axis) => product * axis.Indexes.Length);

    // The indexes of the values to keep. The longest list is shortened until there are few enough combinations.
    private static int[][] Thin(IReadOnlyList<Dimension> dimensions, int mostEach, double mostCombinations)
    {
        int[] counts = [.. dimensions.Select(each => Math.Min(each.Values.Length, mostEach))];
        while (counts.Aggregate(1.0, (product, count) => product * count) > mostCombinations)
        {
            counts[Array.IndexOf(counts, counts.Max())]--;
        }

        return [.. dimensions.Zip(counts, (dimension, count) => Budget.Thin(dimension.Values.Length, count))];
    }

    private string? NoteOn(Dimension dimension, int[] kept)
    {
        var isOption = dimension.Name == results.Response.OptionValues?.Name;
        var count = isOption ? results.Response.OptionValues!.Asked : dimension.Values.Length;
        var advice = isOption
            ? "Each point's own figure has them all."
            : $"The tables count them all, and 'report --at {dimension.Name}=VALUE' draws any other.";
        return kept.Length == count
            ? null
            : $"To keep the page small, it has {kept.Length:N0} of the {count:N0} values of {dimension.Name}, "
                + $"evenly spaced. {advice}";
    }

    private FigureSet Draw(AxisLayout[] axes, List<int> points, int scattered)
    {
        if (points.Count == 0)
        {
            return new([], new(0));
        }

        var slice = new Slice(results, shape.IsGrid ? OnGrid(axes, points) : Sample(points, scattered), TitleOf(points));
        if (points.Count == 1 && results.Methods is [var only] && only[points[0]] is { Status: CellStatus.Ok } result)
        {
            return new([], new(0)) { Answers = [slice.Answer(only, result)] };
        }

        var lines = new LineFigures(slice, all);
        var isNamed = points.Count <= SweepShape.NamedLimit && results.Labels.Count > 0;
        Figure Map(Measure measure) => new MapFigure(axes[0], axes[1], slice, measure).Draw();
        var figures = axes.Length switch
        {
            _ when !shape.IsGrid => (isNamed ? lines.ByName() : []).Concat(new ScatterFigures(shape, slice).Draw(mapped)),
            0 => lines.ByMethod(),
            1 => lines.Along(axes[0]),
            _ when axes[1].Indexes.Length > FamilySize => mapped.Select(Map),

            // The curves show every method's values, so further maps are needed only for comparisons.
            _ => lines.Families(axes[0], axes[1]).Concat(mapped.Where(IsBesideCurves).Select(Map)),
        };
        return new([.. figures], HoverTable.Of(results, slice.Points));
    }

    private bool IsBesideCurves(Measure measure) =>
        measure == mapped[0] || measure.Kind != MeasureKind.Value || results.Response.IsMean;

    private static int[] OnGrid(AxisLayout[] axes, List<int> points)
    {
        int[] cells = [.. Enumerable.Repeat(-1, CellsOf(axes))];
        int PlaceOf(int point, int axis) =>
            axis < axes.Length ? Array.BinarySearch(axes[axis].Indexes, axes[axis].Dimension.Indexes[point]) : 0;
        foreach (var point in points)
        {
            var i = PlaceOf(point, 0);
            var j = PlaceOf(point, 1);
            if (i >= 0 && j >= 0)
            {
                cells[j == 0 ? i : i + (j * axes[0].Indexes.Length)] = point;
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
        var ofEachStatus = results.Methods.SelectMany(method =>
            shuffled.GroupBy(point => method[point].Status).SelectMany(same => same.Take(10))
        );
        return [.. shuffled.Take(most).Union(worst).Union(ofEachStatus)];
    }

    // A list of constants that is too long for a figure is left to the page.
    private string TitleOf(List<int> points)
    {
        bool IsConstant(Dimension each) => points.TrueForAll(point => each.Indexes[point] == each.Indexes[points[0]]);
        var whole = Dimension.Describe(results.Dimensions.Except(shape.Axes).Where(IsConstant), points[0]);
        return (whole.Length <= Chart.TitleLength ? whole : Dimension.Describe(shape.Sliced, points[0])).ReplaceLineEndings(" ");
    }
}

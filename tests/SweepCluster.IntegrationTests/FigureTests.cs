using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Outputs;
using SweepCluster.Reports.Pages;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.IntegrationTests;

/// <summary>The arithmetic behind the figures, which needs no database.</summary>
public class FigureTests
{
    [Fact]
    public void A_value_sent_to_the_page_prints_as_the_stored_one_does()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 200_000).Select(i => (random.NextDouble() - 0.5) * (i % 2 == 0 ? 8 : 3000));

        foreach (var log10 in values.Concat([0, -1e-9, 1e-9, Math.Log10(9.99951), Math.Log10(9.99949)]))
        {
            Assert.Equal(NumberText.PowerOfTen(log10, 4), NumberText.PowerOfTen(HoverTable.Quantize(log10) / 1e5, 4));
        }
    }

    [Theory]
    [InlineData(-6.2, 0.2, "10⁻⁶ 10⁻⁵ 10⁻⁴ 10⁻³ 10⁻² 10⁻¹ 10⁰")]
    [InlineData(-0.1, 1.1, "1 2 5 10")]
    [InlineData(-0.07, 0.07, "0.9 0.95 1 1.05 1.1 1.15")]
    [InlineData(90, 1450, "10²⁰⁰ 10⁴⁰⁰ 10⁶⁰⁰ 10⁸⁰⁰ 10¹⁰⁰⁰ 10¹²⁰⁰ 10¹⁴⁰⁰")]
    [InlineData(1410.1, 1410.75, "2×10¹⁴¹⁰ 3×10¹⁴¹⁰ 4×10¹⁴¹⁰ 5×10¹⁴¹⁰")]
    public void A_logarithmic_axis_is_labelled_at_any_scale(double min, double max, string labels) =>
        Assert.Equal(
            labels,
            string.Join(' ', Scale.Logarithmic("", min, max).Ticks.Where(tick => tick.IsMajor).Select(tick => tick.Label))
        );

    [Theory]
    [InlineData(true, new[] { 0.001, 0.01, 0.1 })]
    [InlineData(true, new[] { 0, 0.001, 0.01, 0.1 })]
    [InlineData(true, new[] { 1, 1.5, 2.25, 3.375 })]
    [InlineData(false, new[] { 10.0, 20, 30, 400, 800, 1200, 1600, 2000, 2400 })]
    [InlineData(false, new[] { 2.0, 5 })]
    [InlineData(false, new[] { -1.0, 10, 100 })]
    public void An_axis_is_logarithmic_if_its_values_are(bool isLogarithmic, double[] values) =>
        Assert.Equal(isLogarithmic, new Dimension("x", [.. values], [], null).IsLogarithmic);

    [Theory]
    [InlineData(new[] { 0.001, 0.01, 0.1 }, 1, -1.3979400086720375)]
    [InlineData(new[] { 0.01, 0.1, 0.19 }, 0, 0.04)]
    [InlineData(new[] { 0, 0.1, 0.2 }, 0, 0.04)]
    public void Gamma_is_1_where_r_is_B_over_N(double[] rates, int before, double place)
    {
        static double Gamma(double r) => Math.Sqrt(50 * r / 2);
        var axis = AxisLayout.Of(new("r", [.. rates], [], null), [0, 1, 2]);

        Assert.Equal(place, axis.Crossing(before, Gamma(rates[before]), Gamma(rates[before + 1]))!.Value, 1e-12);
        Assert.Null(axis.Crossing(1 - before, Gamma(rates[1 - before]), Gamma(rates[2 - before])));
    }

    [Fact]
    public void A_curve_breaks_at_a_point_without_a_value_and_marks_it_below_the_axis()
    {
        Cell[] cells =
        [
            new(CellStatus.Ok, 5),
            new(CellStatus.Ok, 6),
            new(CellStatus.Failed),
            new(CellStatus.Ok, 8),
            new(CellStatus.Ok, 9),
        ];
        var curve = new Curve("exact", Theme.Reference, [.. cells.Select((cell, i) => ((double)i, cell, i))], IsJoined: true);
        var exact = new MethodResults("exact", 0) { [0] = new(CellStatus.Ok, 5) };
        var results = new SweepResults(null!, Response.MeanTime(new(null, "", null)), 0, [], [exact], [], HasGamma: false);

        var chart = Curve.Draw(Measure.AllOf(results)[0], "", Scale.Linear("", 0, 4), [curve], "");

        Assert.Equal(2, chart.Plot.GetPlottables<ScottPlot.Plottables.Scatter>().Count());
        Assert.Equal(
            chart.Y.Ticks.Single(tick => tick.Label == "none").Position,
            chart.Marks.Single(mark => mark.Row == 2).Y,
            1e-12
        );
        Assert.Contains(chart.Legend, item => item.LabelText == "exact: failed");
    }

    [Fact]
    public void A_contour_follows_its_level_and_stops_at_a_cell_without_a_value()
    {
        int[] indexes = [.. Enumerable.Range(0, 41)];
        var axis = AxisLayout.Of(new("x", [.. indexes.Select(i => i - 20.0)], [], null), indexes, forCells: true);
        double[] field = [.. from y in axis.Positions from x in axis.Positions select (x * x) + (y * y)];

        var circle = Assert.Single(new Contours(axis, axis, field).Trace(110));
        field[(20 * 41) + 30] = double.NaN;
        var arc = Assert.Single(new Contours(axis, axis, field).Trace(110));

        // A chord of x² over a unit step is at most a quarter above it.
        Assert.All(circle, at => Assert.InRange((at.X * at.X) + (at.Y * at.Y), 109.75, 110));
        Assert.Equal(circle[0], circle[^1]);
        Assert.Equal([-1.0, 1], new[] { arc[0].Y, arc[^1].Y }.Order());
    }

    [Theory]
    [InlineData(new[] { 0, 0.2, 0.9 }, new[] { false })]
    [InlineData(new[] { 0, 1e-9, 1e-3 }, new[] { true })]
    [InlineData(new[] { 1e-9, 0.9 }, new[] { false, true })]
    [InlineData(new[] { 0.0 }, new[] { false })]
    public void Chances_get_a_logarithmic_axis_if_some_are_small(double[] chances, bool[] areLogarithmic) =>
        Assert.Equal(areLogarithmic, Scale.ChooseForProbabilities(chances.Select(Math.Log10)));

    [Fact]
    public void A_thinned_line_keeps_its_ends_and_its_peaks()
    {
        var kept = SpeciesLines.Thin(Enumerable.Range(0, 100_000), i => i == 54_321 ? 5 : Math.Sin(i), 100);

        Assert.InRange(kept.Count, 90, 102);
        Assert.Superset(new HashSet<int> { 0, 54_321, 99_999 }, kept.ToHashSet());
    }

    [Theory]
    [InlineData("a + b == 0", "Mean time to extinction")]
    [InlineData("b < 1", "Mean time to extinction")]
    [InlineData("b <= 2", "Mean time to reach b ≤ 2")]
    [InlineData("a == 0 or b >= 9", "Mean time to reach a = 0 or b ≥ 9")]
    public async Task Only_the_loss_of_every_individual_is_called_extinction(string target, string title)
    {
        var text = "model: {species: [a, b], events: [{reaction: a ->, rate: a}, {reaction: b ->, rate: b}]}\n"
            + $"start: {{a: 5, b: 5}}\ntarget: {target}";
        var sweep = new SweepInfo("x", 1, "done", 1, default, null, "", 1, text, [], null);

        Assert.Equal(title, Response.MeanTime(await Goal.ReadAsync(null!, sweep)).Title);
    }

    [Fact]
    public void File_names_stay_in_their_folder_and_differ_by_more_than_case()
    {
        var names = new FileNames();

        Assert.Equal(["mtc-r", "mtc-R-2", "mtc-.._.._x_y"], new[] { "mtc-r", "mtc-R", "mtc-../..\\x:y" }.Select(names.Reserve));
    }
}

using System.Globalization;
using System.Text;
using CsCheck;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class GridTests
{
    [Theory]
    [InlineData("0.5", new[] { 0.5 })]
    [InlineData("[1e-3, 1E-2, .5, \"0.25\", 1/8]", new[] { 1e-3, 1e-2, 0.5, 0.25, 0.125 })]
    [InlineData("[1, 2, 1.0]", new[] { 1.0, 2 })]
    [InlineData("{from: 0.8, to: 1.0, step: 0.1}", new[] { 0.8, 0.9, 1 })]
    [InlineData("{from: 0, to: 1, step: 0.3}", new[] { 0, 0.3, 0.6, 0.9 })]
    [InlineData("{from: 0, to: 1, step: 1/3}", new[] { 0, 1 / 3.0, 2 / 3.0, 1 })]
    [InlineData("{from: 0.3, to: 0.1, step: -0.1}", new[] { 0.3, 0.2, 0.1 })]
    [InlineData("{from: 0.1, to: 0.7, count: 4}", new[] { 0.1, 0.3, 0.5, 0.7 })]
    [InlineData("{from: 2, to: 9, count: 1}", new[] { 2.0 })]
    [InlineData("{from: 2, to: 2, step: 1}", new[] { 2.0 })]
    [InlineData("{from: 1e-8, to: 1, count: 9, scale: log}", new[] { 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1 })]
    [InlineData("{FROM: 16, To: 0.5, count: 6, scale: Log}", new[] { 16, 8, 4, 2, 1, 0.5 })]
    [InlineData("{from: 3e-300, to: 3, count: 4, scale: log}", new[] { 3e-300, 3e-200, 3e-100, 3 })]
    [InlineData("[0, {from: 1, to: 3, step: 1}, 3]", new[] { 0.0, 1, 2, 3 })]
    [InlineData("{from: 3, to: 1, count: 3}", new[] { 3.0, 2, 1 })]
    [InlineData("[0,1,2, 3]", new[] { 0.0, 1, 2, 3 })]
    [InlineData("[1e\u22123, 3 \u2212 1]", new[] { 1e-3, 2 })]
    [InlineData("[10,20]", new[] { 10.0, 20 })]
    [InlineData("[0.5,0.05, 1]", new[] { 0.5, 0.05, 1 })]
    public void An_axis_has_exactly_the_values_that_a_person_means(string axis, double[] values) =>
        Assert.Equal(
            values,
            Points($"parameters: {{B: 2, N: 50, r: {axis}}}").Select(point => ((AlleeModel)point.Analysis.Model).R)
        );

    [Fact]
    public void A_log_range_is_geometric() =>
        Gen.Select(LogUniform(1e-100, 1), LogUniform(2, 1e100), Gen.Int[2, 40])
            .ForAll(100, each =>
            {
                var (from, to, count) = each;
                Assert.All(Ranges.Log(from, to, count).Values, (value, i) =>
                    Assert.Equal(1, value / (from * Math.Pow(to / from, i / (count - 1.0))), 1e-12)
                );
            });

    [Fact]
    public void Formulas_filters_starts_and_targets_work_together()
    {
        var points = Points(
            """
            parameters:
              K: 1000*N
              r: gamma^2*B/N
              gamma: [1, 2]
              b: 2
              n: [8, 16]
            where: r < 1
            start: round(r) + 1
            target: K*(1 - 1/B) + 0.4
            """
        );

        Assert.Equal(
            [
                new Passage(new AlleeModel(2, 0.25, 8, 8000), 1, 4000),
                new(new AlleeModel(2, 0.125, 16, 16000), 1, 8000),
                new(new AlleeModel(2, 0.5, 16, 16000), 2, 8000),
            ],
            points.Select(point => point.Analysis.Passage! with { Cancellation = default })
        );
        Assert.Equal([0L, 1, 3], points.Select(point => point.Index));
    }

    [Fact]
    public void A_huge_grid_is_addressed_by_index()
    {
        var grid = SweepParser.Parse("parameters: {B: 2, r: {from: 1, to: 1e8, step: 1}, N: [1, 2, 3]}", "x").Grid;

        Assert.Equal([2, 1e8, 3], grid.Points(grid.Size - 1, grid.Size, Token).Single().Values);
    }

    [Fact]
    public void Spelling_layout_and_locale_change_nothing()
    {
        var plain = SweepParser.Parse("parameters: {B: 2, r: [0.5], N: 50, K: inf}", "x");
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        var dressed = SweepParser.Parse("# a comment\nparameters:\n  B: 2.0\n  r:\n    - .5\n  N: 5e1\n  K: .inf\n", "x");

        Assert.Equal(plain.Fingerprint, dressed.Fingerprint);
        Assert.Equal(
            Points("parameters: {N: 50, r: 0.5, B: 2}")[0].Analysis.FindPassageKey(),
            Points(dressed.Text)[0].Analysis.FindPassageKey()
        );
        Assert.NotEqual(plain.Fingerprint, SweepParser.Parse(plain.Text + "\nseed: 2", "x").Fingerprint);
    }

    [Theory]
    [InlineData("PARAMETERS: {b: 2, R: 1E-3, n: 50.0, k: Infinity}\nModel: Allee\nMethods: [EXACT, Asymptotic]")]
    [InlineData("parameters: {B: '2', r: \"0.001\", N: 5e1, K: .inf}")]
    [InlineData("parameters:\n\u00A0 B:\u00A02\n  r: 0.001\n  N: 50")]
    [InlineData("parameters: {B: SQRT(Max), Max: 4, r: 0.001, N: [50, 60]}\nwhere: B > 1 AND Not N > 55")]
    [InlineData("---\nparameters: {B: +2, r: .001, N: 50., K: INF}\n...\n")]
    [InlineData("{\"parameters\":{\"B\":2,\"r\":1e-3,\"N\":[50,50]},\"methods\":{\"exact\":null,\"asymptotic\":{}}}")]
    [InlineData("{\n\t\"$schema\": \".\\/s.json\",\n\t\"parameters\": {\n\t\t\"B\":2,\"r\":0.001,\"N\"\t:\t50\n\t}\n}")]
    [InlineData("{\"name\": \"\\ud83e\\udd8b\", \"parameters\": {\"B\": 2, \"r\": 0.001, \"N\": 50, \"K\": Infinity}}")]
    public void YAML_or_JSON_in_any_spelling_names_the_same_point(string text)
    {
        Assert.Equal(Allee(2, 0.001, 50).Passage!.Key, Points(text).Single().Analysis.FindPassageKey());
        Assert.Equal(["exact", "asymptotic"], SweepParser.Parse(text, "x").Methods.Select(request => request.Method.Name));
    }

    [Fact]
    public void A_point_without_an_answer_is_undefined_with_a_reason_and_the_others_stand()
    {
        var points = Points("parameters: {B: [0.5, 1, 2], r: [0, 1], N: 50, K: [100, 1e4]}");

        Assert.Equal([2, 1, 50, 1e4], points.Single(point => point.Analysis.Passage is not null).Values);
        Assert.All(points[..^1], point => Assert.Equal(Status.Undefined, point.Analysis.NoMean!.Status));
        Assert.Contains("B <= 1", points[7].Analysis.NoMean!.Reason);
        Assert.Contains("r = 0", points[9].Analysis.NoMean!.Reason);
        Assert.Contains("K is too small", points[10].Analysis.NoMean!.Reason);
    }

    [Fact]
    public void Every_usual_encoding_gives_the_same_text()
    {
        const string Text = "name: Côte\nparameters: {B: 2, r: 1, N: 50}\n";
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1 })
        {
            var bytes = encoding.GetBytes(Text.Replace("\n", "\r\n"));

            Assert.Equal(Text, SweepText.Decode([.. encoding.GetPreamble(), .. bytes]));
        }
    }

    [Fact]
    public void Bytes_that_are_not_UTF8_are_read_as_Windows_1252()
    {
        Assert.Equal("€–", SweepText.Decode([0x80, 0x96]));
        Assert.Equal("5 µm, Größe", SweepText.Decode(Encoding.Latin1.GetBytes("5 µm, Größe")));
        Assert.Equal("café", SweepText.Decode([.. "café"u8]));
    }

    [Fact]
    public void UTF16_without_its_mark_is_refused_and_not_misread()
    {
        var text = SweepText.Decode(Encoding.Unicode.GetBytes("parameters: {B: 2, r: 1, N: 50}"));

        Assert.Equal("bad_encoding", Assert.Throws<SweepFileException>(() => SweepParser.Parse(text, "x")).Code);
    }

    [Theory]
    [InlineData("", "exact asymptotic")]
    [InlineData("methods: [SSA]", "exact ssa")]
    [InlineData("methods: exact", "exact")]
    [InlineData("methods: [limit_low, ssa: {samples: 5}]", "exact limit_low ssa")]
    public void Exact_is_always_among_the_methods(string methods, string names) =>
        Assert.Equal(
            names.Split(' '),
            SweepParser.Parse($"parameters: {{B: 2, r: 1, N: 50}}\n{methods}", "x").Methods.Select(request => request.Method.Name)
        );

    private static Point[] Points(string text)
    {
        var grid = SweepParser.Parse(text, "x").Grid;
        return [.. grid.Points(0, grid.Size, Token)];
    }
}

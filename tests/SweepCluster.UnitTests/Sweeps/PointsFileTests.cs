using CsCheck;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class PointsFileTests
{
    private const string Plain = "points: sites.csv";
    private const string Clean = "site,B,r,N\nCôte,2,0.5,50\n007,1.125,0.001,1500\n";

    [Theory]
    [InlineData("site;B;r;N\nCôte;2;0,5;50\n007;1,125;0,001;1500")]
    [InlineData("site;B;r;N\nCôte;2;0.5;50\n007;1.125;1E-03;1500")]
    [InlineData("site\tB\tr\tN\nCôte\t2\t,5\t50\n007\t1,125\t1,00E-03\t1500\n")]
    [InlineData("site,B,r,N\n\"Côte\",\"2\",\"0,5\",50\n007,\"1,125\",\"0,001\",1500\n")]
    [InlineData("Exported,2024\nSweep over B, r, N\n\nsite,B,r,N\nCôte,2,0.5,50\n007,1.125,0.001,1500\n")]
    [InlineData("sep=;\nSites;;;\n;;;\nsite;B;r;N\n;;;\nCôte;2;0,5;50\n\n007;1,125;0,001;1500\n;;;\n \n")]
    [InlineData(" site , b , R , n \n \"Côte\" , 2.0 ,\u00A0.5 , 5e1 \n007 , 1.125 , 0.001 , 1500 \n")]
    [InlineData(",site,B,r,N,,\n,Côte,2,0.5,50,,\n,007,1.125,0.001,1500,,\n")]
    [InlineData("site,B,r,N\nCôte,2,0.5,50,\n007,1.125,0.001,1500,\n")]
    [InlineData(Clean + "Côte,2.0,.5,50\n")]
    [InlineData(Clean + "Total,3.125,0.501,1550\n")]
    [InlineData(Clean + "Total,,,1550\n")]
    [InlineData("site  B     r     N\nCôte  2     0.5   50\n007   1.125 0.001 1500\n")]
    [InlineData("| site | B | r | N |\n|---|--:|---|---|\n| Côte | 2 | 0.5 | 50 |\n| 007 | 1.125 | 0.001 | 1500 |\n")]
    [InlineData("```csv\n" + Clean + "```\n")]
    [InlineData("“site”,“B”,“r”,“N”\n“Côte”,2,0.5,50\n“007”,1.125,0.001,1500\n")]
    [InlineData("site,B,r,N\nCôte,2,0.5,50\n007,1.125,0.001,\"1,500\"\n")]
    [InlineData("site;B;r;N\nCôte;2;0,5;50\n007;1,125;0,001;1.500")]
    [InlineData("site;B;r;N\nCôte;2;0,5;50\n007;1,125;0,001;1 500")]
    [InlineData("site;B;r;N\nCôte;2;0.5;50\n007;1.125;0.001;1'500")]
    public void An_ordinary_file_gives_what_the_clean_one_does(string csv)
    {
        Assert.Equal(["2 0.5 50 site=Côte", "1.125 0.001 1500 site=007"], Show(Read(csv)));
        Assert.Equal(Read(Clean).Fingerprint, Read(csv).Fingerprint);
    }

    [Theory]
    [InlineData("", 1, "empty", "header")]
    [InlineData("2,0.5,50\n", 1, "no row names a parameter", "B,r,N")]
    [InlineData("B,r,N\n", 1, "no row below", "a row")]
    [InlineData("B,r,N,b\n2,1,50,3", 1, "two columns are named B", "Rename")]
    [InlineData("B,r,N,K (adults)\n2,1,50,900", 1, "may or may not be K", "just K")]
    [InlineData("K,900\nB,r,N\n2,1,50", 1, "above the header", "under parameters")]
    [InlineData("B,r,N\n2,1,50\n\n2,,50", 4, "r is blank", "Give a number")]
    [InlineData("B,r,N\n2,NA,50", 2, "'NA', which is not a number", "Give a number")]
    [InlineData("B,r,N\n2,NaN,50", 2, "not a number", "Give a number")]
    [InlineData("B,r,N\n2,5%,50", 2, "not a number", "Give a number")]
    [InlineData("B,r,N\n2,1,-50", 2, "N cannot be -50", "above 0")]
    [InlineData("B,r,N\n2,0,5,50", 2, "4 cells", "decimal comma")]
    [InlineData("B,r,N,note\n2,1,50,\n2,0,5,50,", 3, "5 cells", "decimal comma")]
    [InlineData("B,r,N\n2,1", 2, "2 cells", "one cell for each")]
    [InlineData("B,,r,N\n2,7,1,50", 2, "no header", "Name the column")]
    [InlineData("B;r;N\n2;1;1,500", 2, "decimals or thousands", "1,5000 for decimals, or 1500")]
    [InlineData("B;r;N\n2;1;1.500", 2, "decimals or thousands", "1500")]
    [InlineData("B,r,N\n2,1,\"1,500\"", 2, "decimals or thousands", "1500")]
    [InlineData("B;r;N\n2.5;0,5;1.500", 2, "decimals or thousands", "1500")]
    [InlineData("B\tr\tN\tnote\n1\t2\t0.5\t20\t\n2\t3\t0.5\t20\t", 2, "R's row name", "row.names = FALSE")]
    [InlineData("B,r,N\n1,2,5,20\n2,3,5,20", 2, "R's row name", "row.names = FALSE")]
    [InlineData("B,r,N,note\n2,1,50,\"a\nb\"\n2,1,60,\"open\n2,1,70,x\n", 4, "quote", "Close it")]
    [InlineData("B,r,N,note\n2,1,50,\"\n2,1,60,\"\n2,1,70,x", 2, "quote", "Close it")]
    [InlineData("B,r,N,target\n2,1,50,99.5", 2, "target cannot be 99.5", "whole number")]
    [InlineData("B,r,N,note\n2,1,50,\0", 2, "control character", "plain text")]
    public void A_doubtful_file_is_refused_with_its_own_line(string csv, int line, string cause, string fix)
    {
        var error = Assert.Throws<SweepFileException>(() => Read(csv));

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
        Assert.Equal(("sites.csv", line), (error.SourceFile, error.Line));
    }

    [Theory]
    [InlineData("B,r,NN\n2,1,50", "", 1, "needs the parameter N")]
    [InlineData("B,r,N\n2,1,50", "parameters: {n: 5}", 2, "both here and as a column")]
    [InlineData("B,r,N,target\n2,1,50,99", "target: 80", 1, "no formula uses it")]
    [InlineData("B,r,N\n2,1,50", "sample: {lhs: 4}", 2, "points and sample")]
    public void A_conflict_with_the_sweep_file_is_refused_there(string csv, string more, int line, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => Read(csv, $"{Plain}\n{more}"));

        Assert.Contains(cause, error.Message);
        Assert.Equal((null, line), (error.SourceFile, error.Line));
    }

    [Fact]
    public void Rows_meet_constants_formulas_further_axes_and_where() =>
        Assert.Equal(
            ["4 2 0.25 40 id=a", "4 3 0.25 40 id=a", "8 3 0.125 80 id=b"],
            Show(
                Read("id,area\na,4\nb,8", $"{Plain}\nparameters: {{B: [2, 3], r: 1/area, N: 10*area}}\nwhere: area < 5 or B > 2")
            )
        );

    [Theory]
    [InlineData("B,r,N,id\n2,1,50,a\n2,1,50,b", "2 1 50 id=a|2 1 50 id=b")]
    [InlineData("\"\",\"B\",\"r\",\"N\"\n\"1\",2,1,50", "2 1 50 row=1")]
    [InlineData("B,r,N,K,note\n2,1,1.500,Inf,\"5\"\" tall; a, b\"", "2 1 1.5 Infinity note=5\" tall; a, b")]
    [InlineData("B,r,N,note\n2,1,9,6\" tall\n2,1,8,", "2 1 9 note=6\" tall|2 1 8 note=")]
    public void Labels_are_kept_as_written(string csv, string points) => Assert.Equal(points.Split('|'), Show(Read(csv)));

    [Theory]
    [InlineData(
        "\"B\"\t\"r\"\t\"N\"\t\"note\"\n\"1\"\t2\t1e-05\t20\t\n\"2\"\t3\t1e-05\t20\t",
        "2 1E-05 20 row=1 note=|3 1E-05 20 row=2 note="
    )]
    [InlineData("\"B\" \"r\" \"N\"\n\"7\" 2 0.5 20", "2 0.5 20 row=7")]
    [InlineData("B r N\n1 2 0.5 20\n2 3 0.5 20", "2 0.5 20 row=1|3 0.5 20 row=2")]
    [InlineData("B,r,N\nbog,2,0.5,20", "2 0.5 20 row=bog")]
    [InlineData("# start,B,r,N\n1.0e+01,3.0e+00,1.25e-01,2.0e+01", "10 3 0.125 20")]
    [InlineData("# start B r N\n1.0e+01 3.0e+00 1.25e-01 2.0e+01", "10 3 0.125 20")]
    [InlineData("B,r,N,# start\n3,0.125,20,10", "3 0.125 20 10")]
    [InlineData("#,B,r,N\n7,3,0.125,20", "3 0.125 20 #=7")]
    [InlineData("B;r;N\n2;1;1.500,5", "2 1 1500.5")]
    public void Columns_stay_under_their_headers(string csv, string points) => Assert.Equal(points.Split('|'), Show(Read(csv)));

    [Theory]
    [InlineData("Total,5,0.3,50", 2, "is left out")]
    [InlineData("Mean,2.5,0.15,25", 3, "is computed as a point")]
    public void A_summary_row_gets_a_note(string row, int points, string outcome)
    {
        var sweep = Read($"site,B,r,N\nbog,2,0.1,20\nlake,3,0.2,30\n{row}");

        Assert.Equal(points, sweep.Grid.Size);
        Assert.Contains(
            sweep.Notes,
            note => note.Text.StartsWith("Line 4", StringComparison.Ordinal) && note.Text.Contains(outcome)
        );
    }

    [Theory]
    [InlineData("AREA\n4", "10*area", "4 2 1 40")]
    [InlineData("AREA,area\n5,4", "10*area", "4 2 1 40 AREA=5")]
    [InlineData("PI,area\nLee,4", "area*round(pi)", "4 2 1 12 PI=Lee")]
    [InlineData("\u03BC\n4", "10*\u00B5", "4 2 1 40")]
    public void A_formula_finds_its_column(string csv, string formula, string point) =>
        Assert.Equal([point], Show(Read(csv, $"{Plain}\nparameters: {{B: 2, r: 1, N: {formula}}}")));

    [Fact]
    public void In_a_single_column_a_comma_is_a_decimal_comma() =>
        Assert.Equal(["0.5 2 50", "1 2 50"], Show(Read("r\n0,5\n1", $"{Plain}\nparameters: {{B: 2, N: 50}}")));

    [Fact]
    public void Columns_may_give_the_start_and_the_target() =>
        Assert.Equal(
            [Allee(2, 1, 50, start: 3, target: 99).Problem.Key, Allee(2, 1, 60, start: 0, target: 120).Problem.Key],
            Points(Read("B,r,N,Start,target\n2,1,50,3,99\n2,1,60,0,120")).Select(point => point.Problem.Key)
        );

    [Fact]
    public void For_a_model_of_ones_own_the_columns_that_its_formulas_name_are_parameters_in_that_case_only() =>
        Assert.Equal(
            ["-2 3 B=x k=9"],
            Show(Read("b;R;B;k\n-2;3;x;9", $"{Plain}\nmodel: {{events: [{{jump: 1, rate: R + b}}]}}\ntarget: 5"))
        );

    [Fact]
    public void An_override_takes_the_place_of_a_column() =>
        Assert.Equal(["2 0.5 9 site=Côte", "1.125 0.001 9 site=007"], Show(Read(Clean, Plain, "n=9")));

    [Fact]
    public void Any_value_or_label_changes_the_fingerprint() =>
        Assert.Distinct(
            new[]
            {
                Clean,
                Clean.Replace("50\n", "51\n"),
                Clean.Replace("007", "7"),
                Clean.Replace("site", "plot"),
                Clean.Replace("B,r", "r,B"),
            }.Select(csv => Read(csv).Fingerprint)
        );

    [Fact]
    public void A_mangled_file_gives_points_or_a_located_error_and_nothing_else()
    {
        var edit = Gen.Select(Gen.Int[0, Clean.Length - 9], Gen.Int[0, 2], Gen.Char[",;\t\n\"' .-e019BNé(\0"]);

        edit.Array[1, 4]
            .ForAll(2000, edits =>
            {
                var csv = edits.Aggregate(Clean, (text, each) =>
                    text.Remove(each.Item1, each.Item2).Insert(each.Item1, $"{each.Item3}")
                );
                var error = Record.Exception(() => Points(Read(csv)));
                Assert.True(error is null or SweepFileException { Line: > 0, Fix.Length: > 0 }, $"{csv}\n{error}");
            });
    }

    private static SweepDefinition Read(string csv, string text = Plain, params string[] overrides) =>
        SweepParser.Parse(text, "x", new(overrides, csv));

    private static Point[] Points(SweepDefinition sweep) => [.. sweep.Grid.Points(0, sweep.Grid.Size, Token)];

    private static IEnumerable<string> Show(SweepDefinition sweep) =>
        Points(sweep)
            .Select(point =>
                string.Join(
                    ' ',
                    point.Values.Select(value => $"{value}").Concat(point.Labels.Select(label => $"{label.Name}={label.Text}"))
                )
            );
}

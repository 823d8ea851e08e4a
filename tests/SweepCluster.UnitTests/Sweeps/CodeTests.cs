using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>The codes are written out here as scripts have them, so that renaming one fails.</summary>
public partial class CodeTests
{
    private const string Head = "parameters:\n  B: 2\n  N: 50\n";
    private const string Own = "target: 5\nmodel:\n  events:\n    - {jump: 1, rate: 1 + n}\n";
    private const string Sbml = "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>";

    [Fact]
    public void The_manual_lists_every_code_and_no_other()
    {
        var page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "codes.md")).ReplaceLineEndings("\n");
        var sections = page.Split("\n## ")
            .ToLookup(section => section.StartsWith("Reasons of results\n", StringComparison.Ordinal));
        IEnumerable<string> Listed(bool ofResults) =>
            sections[ofResults]
                .SelectMany(section => CodeInTable().Matches(section).Select(match => match.Value))
                .Distinct()
                .Order();

        Assert.Equal(Enum.GetValues<InputCode>().Select(code => code.Text()).Order(), Listed(ofResults: false));
        Assert.Equal(Enum.GetValues<ReasonCode>().Select(code => code.Text()).Order(), Listed(ofResults: true));
    }

    [Theory]
    [InlineData("no_colonized_state", "parameters: {B: 1, r: 1, N: 50}")]
    [InlineData("start_past_target", Head + "  r: 1\nstart: 999")]
    [InlineData("start_meets_target", Own + "start: 5")]
    [InlineData("infinite_mean", Head + "  r: 0")]
    [InlineData("max_size_too_small", Own + "max_size: 3")]
    [InlineData("unsupported_model", Own + "methods: asymptotic")]
    [InlineData("no_barrier", Own + "methods: wkb")]
    [InlineData("needs_simulation", Own + "  interventions: [{at: 1, set: 2}]")]
    [InlineData("over_max_events", Head + "  r: 0.001\nmethods: ssa")]
    [InlineData("few_samples", Own + "methods: {ssa: {samples: 5}}")]
    [InlineData("never_true", Head + "  r: {solve: mtc < 1e-9, from: 1, to: 2}")]
    [InlineData("always_true", Head + "  r: {solve: mtc > 1e-9, from: 1, to: 2}")]
    [InlineData("infinite_mean infinite_quantile", Head + "  r: 0\nstart: 5\nmethods: {exact: {quantiles: 0.5}}")]
    public void A_result_gives_the_codes_of_its_reason(string codes, string text)
    {
        var sweep = SweepParser.Parse(text, "x");

        var estimate = sweep.Methods[^1].Answer(sweep.Grid.Points(0, 1, Token).Single().Analysis, Stream(1));

        Assert.Equal(codes, string.Join(' ', estimate.CodeTexts));
    }

    [Fact]
    public void A_stored_tally_keeps_its_code_and_one_from_before_codes_has_none()
    {
        var bytes = Tally.Refused(5, Estimate.Skipped(ReasonCode.OverMaxEvents, "why")).ToBytes();

        Assert.Equal(new(Status.Skipped, ReasonCode.OverMaxEvents, "why"), Tally.FromBytes(bytes).Refusal);
        Assert.Equal(
            new(Status.Skipped, ReasonCode.Unrecorded, "why"),
            Tally.FromBytes(bytes[..^(1 + "over_max_events".Length)]).Refusal
        );
    }

    [Theory]
    [InlineData("missing_parameter", Head)]
    [InlineData("yaml_syntax", Head + "\tr: 1")]
    [InlineData("yaml_syntax", Head + "  r: [1, 2\nseed: 1")]
    [InlineData("bad_encoding", Head + "  r: 1\0")]
    [InlineData("unknown_key", Head + "  r: 1\nmetods: [ssa]")]
    [InlineData("unknown_key", Head + "  r: 1\nmethods: [sas]")]
    [InlineData("missing_key", Head + "  r:")]
    [InlineData("conflicting_keys", Head + "  r: {from: 0, to: 1}\nsample: {sobol: 8, lhs: 8}")]
    [InlineData("wrong_shape", "- 1")]
    [InlineData("unknown_name", Head + "  r: 2*q")]
    [InlineData("unknown_name", Head + "  r: {solve: mct < 5, from: 1, to: 2}")]
    [InlineData("bad_name", Head + "  r: 1\n  inf: 3")]
    [InlineData("duplicate", Head + "  r: 1\n  R: 2")]
    [InlineData("unused_parameter", Head + "  r: 1\n  Kay: 500")]
    [InlineData("circular_definition", Head + "  r: 2*r")]
    [InlineData("formula_syntax", Head + "  r: 2 N")]
    [InlineData("ambiguous", Head + "  r: log(N)")]
    [InlineData("ambiguous", Head + "  r: [0,5, 1,5]")]
    [InlineData("bad_condition", Head + "  r: 1\nwhere: r + 5")]
    [InlineData("bad_dependence", Own + "  period: n")]
    [InlineData("bad_reaction", Own + "    - {reaction: n -> n, rate: 1}")]
    [InlineData("bad_range", Head + "  r: {from: 0, to: 1, step: 0}")]
    [InlineData("bad_value", Head + "  r: -1")]
    [InlineData("bad_value", Head + "  r: 1 - N")]
    [InlineData("bad_rate", Own + "    - {jump: 1, rate: 2 - n}")]
    [InlineData("no_points", Head + "  r: 1\nwhere: r > 5")]
    [InlineData("over_limit", Head + "  r: {from: 0, to: 1, step: 1e-12}")]
    [InlineData("bad_table", "points: a.csv", "B,r,N\n2,0,5,50")]
    [InlineData("bad_value", "points: a.csv", "B,r,N\n2,x,50")]
    [InlineData("sbml_invalid", "model: {sbml: a.xml}", Sbml)]
    [InlineData("sbml_unsupported", "model: {sbml: a.xml}", Sbml + "<model><novelty/></model></sbml>")]
    [InlineData("wrong_file_type", "model: {sbml: a.xml}", "<!DOCTYPE html><html/>")]
    public void A_bad_file_gives_the_code_of_its_cause(string code, string text, string? named = null)
    {
        var error = Assert.Throws<SweepFileException>(() =>
            Planner.Survey(SweepParser.Parse(text, "x", new([], named, named)), Token)
        );

        Assert.Equal(code, error.Code);
    }

    [Theory]
    [InlineData("missing_file", "no-such-sweep.yaml")]
    [InlineData("wrong_file_type", "sweeps")]
    public void A_path_that_gives_no_text_has_a_code(string code, string name) =>
        Assert.Equal(
            code,
            Assert.Throws<SweepFileException>(() => SweepParser.Load(Path.Combine(AppContext.BaseDirectory, name))).Code
        );

    [Theory]
    [InlineData("unused_parameter", Own + "parameters: {d: 1}")]
    [InlineData("no_effect", Own + "  period: 1")]
    [InlineData("suspect_formula", Own + "    - {reaction: n -> 0, mass_action: n}")]
    [InlineData("label_columns", "points: a.csv", "site,B,r,N\nbog,2,1,50")]
    [InlineData("rows_left_out", "points: a.csv", "B,r,N\n2,1,50\n2,1,50")]
    public void A_note_gives_the_code_of_its_kind(string code, string text, string? points = null) =>
        Assert.Equal(code, Assert.Single(SweepParser.Parse(text, "x", new([], points)).Notes).Code);

    [GeneratedRegex(@"(?<=^\| `)\w+", RegexOptions.Multiline)]
    private static partial Regex CodeInTable();
}

using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;
using SweepCluster.UnitTests.Numerics;
using static SweepCluster.UnitTests.Support;
using static SweepCluster.UnitTests.Sweeps.SbmlSamples;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>What an SBML file means. Each sample has X = 10 in a cell of size 2, k = 3, and a decay at the rate k·X.</summary>
public class SbmlTests
{
    private const string Concentration = "<species id='X' compartment='cell' initialConcentration='4'/>";

    [Theory]
    [InlineData("plus k X 1/4 2^-1", 13.45)]
    [InlineData("plus (times) (plus)", 1)]
    [InlineData("minus (minus X) (minus 1 20)", 9)]
    [InlineData("divide (power X 3) cell", 500)]
    [InlineData("plus (root 16) (root (degree 3) (times 100 X))", 14)]
    [InlineData("plus (log X) (log (logbase 2) 8) (log (logbase k) 81) (ln exponentiale)", 9)]
    [InlineData("plus (floor (divide X 4)) (ceiling (divide X 4)) (abs (minus X))", 15)]
    [InlineData("plus (quotient (minus X) k) (rem (minus X) k) (min X k 7) (max X k)", 9)]
    [InlineData("plus (sin pi) (cos 0) (sec 0) (exp 0) (tanh 0) (factorial k)", 9)]
    [InlineData("divide (plus (arcsin 1) (arccos 0) (times 4 (arctan 1))) pi", 2)]
    [InlineData("piecewise (piece 1 (gt X 10)) (piece 2 (leq k X 10)) (piece 3 true) (otherwise 4)", 2)]
    [InlineData("plus (and true (neq X k)) (or false (eq X k)) (xor true true true) (not (lt X k)) (implies false false)", 4)]
    [InlineData("divide avogadro 1e23", 6.02214179)]
    [InlineData("plus 1 time", 1)]
    public void MathML_has_its_value(string law, double rate) =>
        Assert.Equal(rate, Rates(First(Document(Reaction("decay", "", "X", law))))[0], 1e-12);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_file_gives_the_answer_of_the_same_model_in_YAML(bool isLevel2)
    {
        var document = Document(Reaction("pairs", "", "X X", "20"));
        var yaml = OwnModels.Problem("{jump: -1, rate: 3*n}, {jump: 2, rate: 20}", "start: 10\ntarget: 30");

        var problem = First(isLevel2 ? AsLevel2(document) : document, "target: X >= 30");

        Assert.Equal(Answer("exact", yaml).Log10Mean!.Value, Answer("exact", problem).Log10Mean!.Value, 1e-12);
    }

    [Fact]
    public void A_concentration_is_an_amount_over_the_size_of_its_compartment()
    {
        var usual = First(Document(Concentration));
        var larger = First(Document(Concentration), $"parameters: {{cell: 50}}\n{Outputs}");

        Assert.Equal([8], usual.Question.Start);
        Assert.Equal([200], larger.Question.Start);
        Assert.Equal([12], Rates(usual));
        Assert.Equal([12], Rates(larger));
    }

    [Theory]
    [InlineData(false, "size='2'", 15)]
    [InlineData(false, "", 30)]
    [InlineData(true, "", 30)]
    [InlineData(true, "size='2'", 30)]
    public void A_compartment_of_no_dimensions_has_concentrations_if_Level_3_gives_it_a_size(
        bool isLevel2,
        string size,
        double rate
    )
    {
        var document = Document(
            $"<compartment id='cell' spatialDimensions='0' {size}/>",
            "<species id='X' compartment='cell' initialAmount='10'/>"
        );

        Assert.Equal([rate], Rates(First(isLevel2 ? AsLevel2(document) : document)));
    }

    [Fact]
    public void A_count_that_was_saved_as_a_concentration_is_whole() =>
        Assert.Equal([1200], First(Document(Species("X", 1199.99994))).Question.Start);

    [Theory]
    [InlineData("<listOfLocalParameters><localParameter id='k' value='5'/></listOfLocalParameters>")]
    [InlineData("<listOfParameters><parameter id='k' value='5'/></listOfParameters>")]
    public void A_local_parameter_hides_the_global_one_and_goes_by_its_reaction(string list)
    {
        var document = Document(Reaction("birth", "", "X", "k").Replace("</kineticLaw>", $"{list}</kineticLaw>"));

        Assert.Equal([30, 5], Rates(First(document)));
        Assert.Equal([10, 5], Rates(First(document, $"parameters: {{k: 1}}\n{Outputs}")));
        Assert.Equal([30, 7], Rates(First(document, $"parameters: {{birth.k: 7}}\n{Outputs}")));
    }

    [Theory]
    [InlineData("boundaryCondition='true'")]
    [InlineData("constant='true'")]
    public void Reactions_read_a_boundary_or_constant_species_and_leave_it_as_it_is(string attribute)
    {
        var document = Document(Species("S", 4, attribute), Reaction("feed", "S", "X", "times 10 S"));

        Assert.Equal([4, 4], Follow(First(document), "S", 0, 5));
        Assert.Equal([30, 60], Rates(First(document, $"start: {{S: 6}}\n{Outputs}")));
    }

    [Fact]
    public void A_boundary_species_may_be_fractional() =>
        Assert.Equal([0.5], Follow(First(Document(Species("S", 0.5, "boundaryCondition='true'"))), "S", 1));

    [Fact]
    public void Functions_take_their_own_arguments_and_may_call_each_other()
    {
        var document = Document(
            "<functionDefinition id='f'>[lambda (bvar X) (bvar k) (minus X (g k))]</functionDefinition>",
            "<functionDefinition id='g'>[lambda (bvar a) (divide a 10)]</functionDefinition>",
            Reaction("birth", "", "X", "f k X")
        );

        Assert.Equal([30, 2], Rates(First(document)));
    }

    [Fact]
    public void Initial_assignments_are_worked_out_once_and_follow_the_sweep()
    {
        var document = Document(Species("Y", 0), Initial("Y", "times X k"), Initial("k", "divide X 5"));
        var changed = First(document, $"start: {{X: 20}}\n{Outputs}");

        Assert.Equal([10, 20], First(document).Question.Start);
        Assert.Equal([20, 80], changed.Question.Start);
        Assert.Equal([80], Rates(changed));
        Assert.Equal([10, 70], First(document, $"parameters: {{k: 7}}\n{Outputs}").Question.Start);
    }

    [Fact]
    public void Assignment_rules_hold_throughout_and_can_be_asked_about()
    {
        var document = Document(Rule("k", "plus Y 1"), Species("Y", 0), Rule("Y", "times 2 X"));
        var problem = First(document, "target: Y <= 16");

        Assert.Equal(["X"], problem.Model.Definition.Species);
        Assert.Equal([20, 0], Follow(First(document), "Y", 0, 100));
        Assert.Equal(Math.Log10((1.0 / 210) + (1.0 / 171)), Answer("exact", problem).Log10Mean!.Value, 1e-12);
    }

    [Fact]
    public void A_rule_of_the_time_makes_seasons_with_a_period_and_a_trend_without()
    {
        var document = Document(Rule("k", "plus 2 (sin time)"));
        var seasonal = SweepParser.Parse($"model: {{sbml: m.xml, period: 2*pi}}\n{Outputs}", "x", new([], null, document));

        Assert.True(First(document).Problem.Features.HasFlag(Features.Trend));
        Assert.True(seasonal.Grid.Points(0, 1, Token).Single().Problem.Features.HasFlag(Features.Seasons));
    }

    [Theory]
    [InlineData("<speciesReference species='X' stoichiometry='4'/>", 4)]
    [InlineData("<speciesReference species='X'><stoichiometryMath>[plus k 2]</stoichiometryMath></speciesReference>", 5)]
    [InlineData("<speciesReference id='litter' species='X' stoichiometry='2'/>", 2)]
    public void Stoichiometry_is_the_jump(string product, double jump)
    {
        var birth = Reaction("birth", "", "X", "k").Replace("<speciesReference species='X'/>", product);

        Assert.Equal(jump, First(Document(birth)).Model.Definition.Events[1].Changes.Single().Size.Evaluate([]));
    }

    [Theory]
    [InlineData("minus (times k X) (times 2 Y)", 30, 8)]
    [InlineData("times cell (plus (times -2 Y) (times k X))", 60, 16)]
    [InlineData("divide (minus X Y) (plus X Y 6)", 0.5, 0.2)]
    [InlineData("plus (times k (minus X Y)) (divide (minus X Y) 2)", 35, 14)]
    public void A_reversible_law_is_split_in_two(string law, double forward, double backward)
    {
        var problem = First(Document(Species("Y", 4), Reaction("decay", "X", "Y", law, "reversible='true'")));

        Assert.Equal([forward, backward], Rates(problem));
        Assert.Equal([1, -1], problem.Model.Definition.Events[1].Changes.Select(change => change.Size.Evaluate([])));
    }

    [Theory]
    [InlineData("times k X (minus X 1)")]
    [InlineData("times X (minus 9 Z)")]
    public void A_law_of_one_direction_runs_forwards_where_Level_2_says_nothing(string law)
    {
        var document = AsLevel2(Document(Species("Y", 0), Species("Z", 1), Reaction("decay", "X", "Y", law, "")));

        Assert.Single(First(document).Model.Definition.Events);
        Assert.Contains(Read(document).Notes, note => note.Text.Contains("run forwards: decay"));
    }

    [Fact]
    public void The_sweep_s_formulas_read_the_file_s_constants()
    {
        var sweep = Read(Document(), $"parameters: {{a: [1, 2, 3], k: a*cell}}\nwhere: a > cell\n{Outputs}");

        Assert.Equal([60], Rates(sweep.Grid.Points(0, 3, Token).Single().Analysis));
    }

    [Theory]
    [InlineData("sensitivity")]
    [InlineData("{sensitivity: {parameters: [k]}}")]
    public void Sensitivity_moves_the_file_s_parameters(string outputs)
    {
        var sweep = Read(Document(), $"target: 0\noutputs: {outputs}");

        var series = Assert.Single(sweep.Methods[^1].Compute(sweep.Grid.Points(0, 1, Token).Single().Analysis, Stream(1)));

        Assert.Equal("k", series.Variable);
        Assert.Equal(-1, series.Y[0], 1e-6);
    }

    [Fact]
    public void Units_other_than_items_get_a_note_and_remarks_and_optional_packages_none()
    {
        var annotated = Document()
            .Replace("level='3'", "xmlns:layout='urn:layout' layout:required='false' level='3'")
            .Replace("<model>", "<model><notes><p>A</p></notes><annotation><rateRule/></annotation><layout:listOfLayouts/>");

        Assert.Empty(Read(annotated).Notes);
        Assert.Contains("'mole'", Assert.Single(Read(Document(Species("X", 10, "substanceUnits='mole'"))).Notes).Text);
    }

    [Fact]
    public void The_file_is_kept_with_the_sweep_and_is_part_of_what_names_it()
    {
        var folder = Directory.CreateTempSubdirectory("sweepcluster-sbml-");
        var path = Path.Combine(folder.FullName, "x.yaml");
        File.WriteAllText(path, "model: {sbml: m.xml}\ntarget: 0");
        File.WriteAllText(Path.Combine(folder.FullName, "m.xml"), Document().Replace("\n", "\r\n"), System.Text.Encoding.Unicode);
        var loaded = SweepParser.Load(path);
        folder.Delete(recursive: true);

        Assert.Equal(Document(), loaded.Inputs.ModelText);
        Assert.Equal(loaded.Fingerprint, SweepParser.Parse(loaded.Text, "x", loaded.Inputs).Fingerprint);
        Assert.NotEqual(loaded.Fingerprint, Read(Document(Species("X", 11)), "target: 0").Fingerprint);
    }
}

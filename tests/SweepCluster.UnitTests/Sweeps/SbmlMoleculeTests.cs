using SweepCluster.Numerics.Chains;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;
using static SweepCluster.UnitTests.Sweeps.SbmlSamples;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>The key molecules. Each sample has X = 10 in a cell of size 2, k = 3, and a decay at the rate k·X.</summary>
public class SbmlMoleculeTests
{
    private const double Avogadro = 6.02214076e23;

    [Theory]
    [InlineData(4)]
    [InlineData(1000)]
    public void The_rate_equations_are_the_same_for_any_number_of_molecules(int count)
    {
        var document = Document(
            "<species id='Y' compartment='cell' initialConcentration='0.25'/>",
            Species("S", 0.001, "boundaryCondition='true'"),
            Reaction("feed", "S", "Y", "times 7 S"),
            Reaction("bind", "X Y", "", "times cell X Y")
        );

        var problem = Scaled(document, $"{count}");

        Assert.Equal([10 * count, count / 2], problem.Question.Start[..2]);
        Assert.Equal([30, 0.007, 5], Rates(problem).Select(rate => Math.Round(rate / count, 12)));
    }

    [Fact]
    public void The_sweep_speaks_of_molecules_and_may_vary_their_number()
    {
        var document = Document(Species("X", 0.5), Species("Y", 0), Rule("Y", "times 2 X"));
        var sweep = Sweep(document, "V", "parameters: {V: [4, 6]}\ntarget: Y <= 2");

        var means = sweep
            .Grid.Points(0, 2, Token)
            .Select(point => Math.Pow(10, Answer("exact", point.Analysis).Log10Mean!.Value));

        Assert.Equal([1.0 / 6, (1.0 / 6) + (1.0 / 9)], means, (x, y) => Math.Abs(x - y) < 1e-12);
        Assert.Equal([7], Scaled(document, "100", $"start: {{X: 7}}\n{Outputs}").Question.Start);
    }

    [Fact]
    public void Events_read_and_set_the_file_s_unit()
    {
        var document = Document(
            Species("Y", 0),
            Event("dose", "lt X 0.5", "Y plus X 0.263"),
            Event("late", "geq time 50", "Y 0.087")
        );

        Assert.Equal([75, 9], Follow(Scaled(document, "100"), "Y", 40, 60));
    }

    [Fact]
    public void Amounts_are_rounded_with_a_note_where_it_shows()
    {
        var document = Document(Species("X", 10.004), Species("Y", 0.004));

        Assert.Equal([1000, 0], Scaled(document, "100").Question.Start);
        Assert.EndsWith("1%: Y from 0.4 to 0.", Assert.Single(Sweep(document, "100").Notes).Text);
    }

    [Fact]
    public void A_reaction_stops_short_of_a_negative_amount_but_a_negative_rate_is_a_fault()
    {
        var pairs = Document(Species("X", 0.5), Reaction("decay", "X X", "", "times k X X"));
        var net = Document(Species("X", 0.1), Species("Y", 0), Reaction("decay", "X", "Y", "plus 0.01 (minus X Y)"));

        Assert.Equal([1], Follow(Scaled(pairs, "10"), "X", 1000));
        Assert.Contains(Sweep(pairs, "10").Notes, note => note.Text.Contains("below 0: decay"));
        Assert.Equal("bad_rate", Assert.Throws<SweepFileException>(() => Scaled(net, "10")).Code);
    }

    [Theory]
    [InlineData("<unit kind='mole' scale='-9'/>", 1e-9 * Avogadro, "nanomole")]
    [InlineData("<unit kind='mole' multiplier='0.001'/>", 1e-3 * Avogadro, "millimole")]
    [InlineData("<unit kind='item' multiplier='5' scale='2'/>", 500, "500 item")]
    [InlineData(null, Avogadro, "mole")]
    public void Units_give_the_number_and_a_note_names_them(string? unit, double count, string name)
    {
        var definition = unit is null ? [] : (string[])[Unit("substance", unit)];
        var document = AsLevel2(Document([Species("X", 20 / count), .. definition]));

        var problem = Scaled(document, "units");

        Assert.Equal([20], problem.Question.Start);
        Assert.Equal(60, Rates(problem)[0], 1e-9);
        Assert.Empty(Sweep(document, "units").Notes);
        Assert.Matches($"'{name}'.*molecules: units", Assert.Single(Read(document).Notes).Text);
    }

    [Fact]
    public void A_conversion_factor_joins_species_in_different_units()
    {
        string Model(string factor) =>
            Document(
                    Unit("score", "<unit kind='item' multiplier='20'/>"),
                    "<parameter id='c' value='0.05'/>",
                    Species("Y", 1, $"substanceUnits='score' {factor}"),
                    Reaction("decay", "X", "Y", "times k X Y")
                )
                .Replace("<model>", "<model substanceUnits='item' extentUnits='item'>");

        var problem = Scaled(Model("conversionFactor='c'"), "units");

        Assert.Equal([10, 20], problem.Question.Start);
        Assert.Equal([30], Rates(problem));
        Assert.Equal([-1, 1], problem.Model.Definition.Events[0].Changes.Select(change => change.Size.Evaluate([])));
        Assert.Contains("different units", Assert.Throws<SweepFileException>(() => Sweep(Model(""), "units")).Message);
    }

    [Theory]
    [InlineData("", "0", "molecules cannot be 0")]
    [InlineData("", "unit", "unknown name 'unit'")]
    [InlineData("", "[1, 2]", "a single value")]
    [InlineData("", "V", "is NaN at V")]
    [InlineData("", "units", "species X has no unit")]
    [InlineData("substanceUnits='gram'", "units", "'gram', which is no number of molecules")]
    public void What_gives_no_number_of_molecules_is_refused(string attribute, string molecules, string cause)
    {
        var document = Document(Species("X", 10, attribute));

        var error = Assert.Throws<SweepFileException>(() => Scaled(document, molecules, $"parameters: {{V: 0}}\n{Outputs}"));

        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_fractional_amount_points_to_the_key() =>
        Assert.Contains("molecules: 100", Assert.Throws<SweepFileException>(() => First(Document(Species("X", 0.5)))).Fix);

    private static string Unit(string id, string unit) =>
        $"<unitDefinition id='{id}'><listOfUnits>{unit}</listOfUnits></unitDefinition>";

    private static SweepDefinition Sweep(string document, string molecules, string rest = Outputs) =>
        SweepParser.Parse($"model: {{sbml: m.xml, molecules: {molecules}}}\n{rest}", "x", new([], null, document));

    private static ProblemAnalysis Scaled(string document, string molecules, string rest = Outputs) =>
        Sweep(document, molecules, rest).Grid.Points(0, 1, Token).Single().Analysis;
}

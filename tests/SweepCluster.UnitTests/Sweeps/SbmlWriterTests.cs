using SweepCluster.Sweeps;
using static SweepCluster.UnitTests.Sweeps.SbmlSamples;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>What programs put into an SBML file unasked, and laws that were written for rate equations.</summary>
public class SbmlWriterTests
{
    private const string Reversible = "reversible='true'";

    [Theory]
    [InlineData("X", "", "times k X", 30, "run forwards")]
    [InlineData("X X", "Y", "divide (times X (minus X 1)) 2", 45, "run forwards")]
    [InlineData("Y Y", "X", "times Y (minus Y 1)", 2, "run forwards")]
    [InlineData("", "X", "plus 1 (max 0 (times (minus 12 X) (exp (minus Y 2))))", 3, "run forwards")]
    [InlineData("X", "X X", "times X (minus 1 (divide X 20))", 5, "slows them")]
    [InlineData("X", "Y", "times X (minus 7 Y)", 50, "slows them")]
    public void A_reaction_marked_reversible_runs_forwards_if_its_law_does(
        string from,
        string to,
        string law,
        double rate,
        string note
    )
    {
        var document = Document(
            "<species id='Y' compartment='cell' initialAmount='4'/>",
            Reaction("decay", from, to, law, Reversible)
        );

        Assert.Equal([rate], Rates(First(document, "target: X != 10")));
        Assert.Contains(note, Read(document).Notes[0].Text);
    }

    [Fact]
    public void Its_rate_may_still_not_turn_negative() =>
        Assert.Equal("bad_rate", Refusal(Document(Reaction("birth", "X", "X X", "times X (minus 12.5 X)", Reversible))).Code);

    [Fact]
    public void A_law_that_is_split_gets_a_note() =>
        Assert.Contains(
            "both ways",
            Assert.Single(Read(Document(Reaction("net", "", "X", "minus 20 X", Reversible))).Notes).Text
        );

    [Theory]
    [InlineData("", "")]
    [InlineData("<p:listOfPorts><p:port p:id='a' p:idRef='X'/></p:listOfPorts><p:listOfSubmodels/>", "")]
    [InlineData("<annotation><p:remark/></annotation>", "")]
    [InlineData("", "<p:draw/>")]
    public void A_package_that_changes_nothing_is_set_aside(string inModel, string inFunction)
    {
        var document = WithPackage(Document(Function(inFunction))).Replace("<model>", $"<model>{inModel}");

        Assert.Equal([30], Rates(First(document)));
        Assert.Equal("sbml_set_aside", Assert.Single(Read(document).Notes).Code);
    }

    [Theory]
    [InlineData("<model>", "<model><p:listOfSubmodels><p:submodel/></p:listOfSubmodels>")]
    [InlineData("id='X'", "id='X' p:isSpatial='true'")]
    [InlineData("</functionDefinition>", "<p:draw/></functionDefinition>")]
    public void One_that_is_used_is_refused(string old, string replacement)
    {
        var document = WithPackage(Document(Function(""), Reaction("birth", "", "X", "f k"))).Replace(old, replacement);

        Assert.Contains("package p", Refusal(document).Message);
    }

    [Fact]
    public void A_reaction_needs_no_id_and_an_undefined_t_is_the_time()
    {
        string[] parts = [Species("Y", 0), Event("add", "geq t 2", "Y 7")];
        var document = Document(parts).Replace("id='decay'", "");

        Assert.Equal([0, 7], Follow(First(document), "Y", 1, 3));
        Assert.Contains("read as the time", Assert.Single(Read(document).Notes).Text);
        Assert.Equal([0], Follow(First(Document([.. parts, "<parameter id='t' value='1'/>"])), "Y", 3));
    }

    [Fact]
    public void A_constraint_is_set_aside()
    {
        var document = Document("<constraint>[gt X 5]<message><p>Too few</p></message></constraint>");

        Assert.Equal([0], Follow(First(document), "X", 100));
        Assert.Equal("sbml_set_aside", Assert.Single(Read(document).Notes).Code);
    }

    [Theory]
    [InlineData("X X", "X", "times k X X", "X*(X - 1).")]
    [InlineData("X X X", "", "times k X X (minus X 1)", "X*(X - 1)*(X - 2).")]
    [InlineData("X", "X X", "k", "at X = 0")]
    [InlineData("X X", "X", "times k X (minus X 1)", null)]
    [InlineData("X", "", "divide X (plus k X)", null)]
    public void A_law_that_fires_when_a_reactant_is_short_gets_a_note(string from, string to, string law, string? form)
    {
        var notes = Read(Document(Reaction("decay", from, to, law)), $"parameters: {{k: 2}}\n{Outputs}").Notes;

        Assert.Equal(form is null ? [] : [true], notes.Select(note => note.Text.Contains(form ?? "")));
    }

    [Fact]
    public void One_refusal_names_all_that_is_not_supported()
    {
        var error = Refusal(
            Document(
                Species("Y", 0.5),
                "<parameter id='p' value='0.5'/>",
                "<parameter id='q'/>",
                "<rateRule variable='k'>[1]</rateRule>",
                Rule("q", "delay X 1"),
                Reaction("quick", "X", "", "times q X", "fast='true'"),
                Reaction("net", "X", "Y", "minus X (minus 10 X)", Reversible),
                Reaction("part", "", "X", "q").Replace("'X'", "'X' stoichiometry='0.5'"),
                Event("late", "lt X 5", "cell 3", "p divide X 3").Replace("</event>", "<delay>[1]</delay></event>")
            )
        );

        string[] parts =
        [
            "Y starts at 0.5",
            "rate rule",
            "csymbol delay",
            "quick is fast",
            "net is reversible",
            "fractional stoichiometry",
            "has a delay",
            "sets compartment",
            "parameter p to values",
        ];
        Assert.All(parts, part => Assert.Contains(part, $"{error.Message} {error.Fix}"));
        Assert.Contains("8 more", error.Fix);
    }

    private static string Function(string more) => $"<functionDefinition id='f'>[lambda (bvar a) a]{more}</functionDefinition>";

    private static string WithPackage(string document) =>
        document.Replace("level='3'", "xmlns:p='urn:package' p:required='true' level='3'");

    private static SweepFileException Refusal(string document) => Assert.Throws<SweepFileException>(() => First(document));
}

using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;
using static SweepCluster.UnitTests.Sweeps.SbmlSamples;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>What an SBML file may not have is refused by name and line, and nothing else comes out of the reader.</summary>
public class SbmlRefusalTests
{
    private static readonly string Reset = Event("reset", "lt X 5", "X 10");

    /// <summary>What the message says, and parts of which the last is at fault.</summary>
    public static TheoryData<string, string[]> Faults =>
        new()
        {
            { "rate rule (rateRule) for k", ["<rateRule variable='k'>[1]</rateRule>"] },
            { "algebraic rule", ["<algebraicRule>[minus k 1]</algebraicRule>"] },
            { "event reset has a delay", [Reset.Replace("</event>", "<delay>[0.5]</delay></event>")] },
            { "event reset has a delay", [Reset.Replace("</event>", "<delay>[k]</delay></event>")] },
            {
                "event reset has a priority",
                [Event("other", "lt X 5", "X 9"), Reset.Replace("</event>", "<priority>[X]</priority></event>")]
            },
            { "sets compartment cell", [Event("grow", "geq time 1", "cell 4")] },
            { "sets species X to 2.5", [Event("half", "geq time 1", "X 2.5")] },
            { "sets species X to -1", [Event("debt", "geq time 1", "X -1")] },
            { "parameter k to values that vary", [Event("follow", "lt X 5", "k divide X 2")] },
            { "parameter k to values that vary", [Event("both", "lt X 5", "k plus 1 (divide k 2)")] },
            { "csymbol delay", [Reaction("late", "", "X", "delay X 1")] },
            { "csymbol rateOf", [Reaction("slope", "", "X", "rateOf X")] },
            { "<factorial>", [Reaction("orders", "", "X", "factorial X")] },
            { "<divide> with 3 operands", [Reaction("odd", "", "X", "divide X 1 2")] },
            { "reaction quick is fast", [Reaction("quick", "X", "", "X", "fast='true'")] },
            { "reaction net is reversible", [Species("Y", 0), Reaction("net", "X", "Y", "times X (minus 1 (divide Y X))", "")] },
            { "reaction net is reversible", [Species("Y", 0), Reaction("net", "X", "Y", "minus X (minus 10 X)", "")] },
            { "fractional stoichiometry", [Reaction("part", "", "X", "k").Replace("'X'", "'X' stoichiometry='0.5'")] },
            { "species Y is 2.5, a fractional amount", [Species("Y", 2.5)] },
            { "species Y is 1e-9, a fractional amount", [Species("Y", 1e-9)] },
            { "species Y is -1", [Species("Y", -1)] },
            { "species Y has no value", ["<species id='Y' compartment='cell'/>"] },
            { "parameter k has no value", ["<parameter id='k'/>"] },
            { "'1,5' in parameter k", ["<parameter id='k' value='1,5'/>"] },
            { "unknown name 'Z'", [Reaction("birth", "", "X", "Z")] },
            { "unknown species 'Z'", [Reaction("birth", "", "Z", "k")] },
            { "unknown function 'f'", [Reaction("birth", "", "X", "f k")] },
            { "the id X is used twice", ["<parameter id='X' value='1'/>"] },
            { "has no kinetic law", ["<reaction id='bare'/>"] },
            { "sets nothing that the model has", [Rule("q", "1")] },
            { "set both here and by the rule", [Rule("k", "1"), Initial("k", "2")] },
            { "both reaction birth and a rule", [Species("Y", 0), Rule("Y", "X"), Reaction("birth", "", "Y", "k")] },
            { "depends on itself", [Rule("k", "plus k 1"), "<parameter id='k'/>"] },
            {
                "calls itself",
                [Reaction("birth", "", "X", "f k"), "<functionDefinition id='f'>[lambda (bvar a) (f a)]</functionDefinition>"]
            },
            { "<kineticlaw> in reaction birth", [Reaction("birth", "", "X", "k").Replace("kineticLaw", "kineticlaw")] },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_is_refused_by_name_and_line(string cause, string[] parts)
    {
        // A comment marks the line without changing the model.
        var document = Document([.. parts[..^1], parts[^1] + "<!--here-->"]);

        var error = Refusal(document);

        Assert.Contains(cause, error.Message);
        Assert.Equal("m.xml", error.SourceFile);
        Assert.Contains("<!--here-->", document.Split('\n')[error.Line!.Value - 1]);
    }

    [Theory]
    [InlineData("level='3'", "level='1'", "Level 1")]
    [InlineData("http://www.sbml.org/sbml/level3", "urn:other", "not SBML")]
    [InlineData("<sbml", "<!doctype html><sbml", "web page")]
    [InlineData("<sbml", "<!DOCTYPE sbml [<!ENTITY a 'b'>]><sbml", "DOCTYPE")]
    [InlineData("level='3'", "level='&three;'", "not valid XML")]
    public void So_is_a_file_of_another_kind(string old, string replacement, string cause)
    {
        var error = Refusal(Document().Replace(old, replacement));

        Assert.Contains(cause, error.Message);
        Assert.Equal(2, error.Line);
    }

    [Fact]
    public void An_external_entity_is_never_read()
    {
        var path = Path.GetTempFileName();
        File.WriteAllText(path, "4242");
        var document = Document(Reaction("birth", "", "X", "&rate;"))
            .Replace("<sbml", $"<!DOCTYPE sbml [<!ENTITY rate SYSTEM '{new Uri(path)}'>]><sbml");

        var error = Refusal(document);
        File.Delete(path);

        Assert.Contains("DOCTYPE", error.Message);
    }

    [Theory]
    [InlineData("parameters: {cel: 1}", "Did you mean 'cell'?")]
    [InlineData("parameters: {X: 1}", "start: {X: 5}")]
    [InlineData("parameters: {decay: 1}", "decay.k")]
    [InlineData("start: {x: 1}", "Did you mean 'X'?")]
    public void A_name_that_would_override_nothing_is_refused_in_the_sweep_file(string key, string fix)
    {
        var error = Refusal(Document(), $"{key}\n{Outputs}");

        Assert.Contains(fix, error.Fix);
        Assert.Equal(2, error.Line);
        Assert.Null(error.SourceFile);
    }

    [Fact]
    public void A_negative_rate_names_the_reaction_its_line_and_the_state()
    {
        var error = Refusal(Document(Reaction("net", "", "X", "minus 12.5 X")));

        Assert.Contains("reaction net (line 15 of m.xml) has the rate -0.5 at X = 13", error.Message);
        Assert.Contains("two reactions", error.Fix);
    }

    [Fact]
    public void Each_limit_is_named()
    {
        static string[] Many(int count, Func<int, string> part) => [.. Enumerable.Range(0, count).Select(part)];
        static string Chain(int length, Func<string, string> formula) =>
            Document([
                Rule("k", "p0"),
                .. Many(length + 1, i => $"<parameter id='p{i}'/>"),
                .. Many(length + 1, i => Rule($"p{i}", i == length ? "X" : formula($"p{i + 1}"))),
            ]);
        var nested = string.Concat(Many(200, _ => "abs (")) + "abs X" + new string(')', 200);

        Assert.Contains("limit of 200 levels", Refusal(Document(Rule("k", nested))).Message);
        Assert.Contains("limit of 400 levels", Refusal(Chain(500, next => next)).Message);
        Assert.Contains("limit of 500000 terms", Refusal(Chain(60, next => $"plus {next} {next}")).Message);
        Assert.Contains("10001 species", Refusal(Document(Many(10_000, i => Species($"S{i}", 0)))).Message);
        var bothWays = Many(50_001, i => Reaction($"r{i}", "", "X", "minus k X", "reversible='true'"));
        Assert.Contains("limit of 100000", Refusal(Document(bothWays)).Message);
        Assert.Contains("limit of 10000", Refusal(Document(Many(10_001, i => Event($"e{i}", "lt X 5", "X 9")))).Message);
    }

    [Theory]
    [InlineData(null, "no such file")]
    [InlineData(17 << 20, "limit of 16 MB")]
    public void A_file_that_is_missing_or_too_large_is_named(int? bytes, string cause)
    {
        var folder = Directory.CreateTempSubdirectory("sweepcluster-sbml-");
        var path = Path.Combine(folder.FullName, "x.yaml");
        File.WriteAllText(path, "model: {sbml: m.xml}\ntarget: 0");
        if (bytes is not null)
        {
            File.WriteAllBytes(Path.Combine(folder.FullName, "m.xml"), new byte[bytes.Value]);
        }

        var error = Assert.Throws<SweepFileException>(() => SweepParser.Load(path));
        folder.Delete(recursive: true);

        Assert.Contains(cause, error.Message);
        Assert.Equal("m.xml", error.SourceFile);
    }

    [Fact]
    public void A_mangled_file_gives_a_model_that_runs_or_a_located_error_and_nothing_else()
    {
        var good = Document(
            "<functionDefinition id='f'>[lambda (bvar a) (piecewise (piece a (gt a 1)) (otherwise 1/2))]</functionDefinition>",
            "<species id='Y' compartment='cell' initialConcentration='1'/>",
            "<parameter id='p' value='1'/>",
            "<parameter id='q' value='2'/>",
            "<parameter id='r'/>",
            Species("S", 1, "boundaryCondition='true'"),
            Initial("X", "times 2 k"),
            Rule("r", "root (degree 3) (plus X 1^1)"),
            Reaction("swap", "X S", "Y", "minus (times p q X) (times (f r) Y)", "reversible='true'"),
            Event("low", "lt X 3", "X plus X 2", "q 0.5"),
            Event("late", "geq time k", "p 2", "Y 4")
        );
        var random = new Random(1);
        var valid = 0;
        for (var trial = 0; trial < 1000; trial++)
        {
            var document = Mangle(good, random);
            var error = Record.Exception(() =>
            {
                var run = new PathSimulator(First(document, "parameters: {k: 3}\ntarget: X >= 9").Problem, Token)
                {
                    Work = { StepLimit = 100 },
                };
                valid++;
                run.Start(Stream(1), 0);
                run.AdvanceTo(4);
            });
            var isOurs = error is null or NoAnswerException or SweepFileException { Line: > 0, Fix.Length: > 0 };
            Assert.True(isOurs, $"{document}\n{error}");
        }

        Assert.InRange(valid, 50, 950);
    }

    private static SweepFileException Refusal(string document, string rest = Outputs) =>
        Assert.Throws<SweepFileException>(() => First(document, rest));

    // Mostly by whole elements and attributes, since few changes of characters leave XML that is well formed.
    private static string Mangle(string document, Random random)
    {
        string[] values = ["", "0", "-1", "0.5", "1e308", "INF", "NaN", "true", "false", "X", "Y", "k", "q", "cell", "swap", "f"];
        var root = XElement.Parse(document);
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var elements = root.Descendants().Skip(1).ToArray();
            if (elements.Length == 0)
            {
                break;
            }

            var element = elements[random.Next(elements.Length)];
            var other = elements[random.Next(elements.Length)];
            var attributes = other.Attributes().Where(each => !each.IsNamespaceDeclaration).ToArray();
            var value = values[random.Next(values.Length)];
            switch (random.Next(7))
            {
                case 0:
                    element.Remove();
                    break;
                case 1:
                    element.ReplaceWith(new XElement(other));
                    break;
                case 2:
                    element.AddAfterSelf(new XElement(element));
                    break;
                case 3:
                    element.Name = element.Name.Namespace + other.Name.LocalName;
                    break;
                case 4 or 5 when attributes.Length > 0:
                    var owner = random.Next(2) == 0 ? other : element;
                    owner.SetAttributeValue(attributes[random.Next(attributes.Length)].Name, value == "" ? null : value);
                    break;
                default:
                    element.Value = value;
                    break;
            }
        }

        var text = root.ToString();
        return random.Next(10) == 0 ? text.Remove(random.Next(text.Length), 1) : text;
    }
}

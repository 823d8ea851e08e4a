using System.Text.RegularExpressions;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Small SBML files, with each part on a line of its own and formulas written as [times k (plus X 1)].</summary>
internal static partial class SbmlSamples
{
    public const string Outputs = "methods: []\noutputs: {ensemble: {times: 1}}";

    private const string Symbols = "http://www.sbml.org/sbml/symbols/";

    private static readonly string[] Constants = ["pi", "exponentiale", "true", "false", "infinity"];

    // Every sample has these, unless one of its own parts has the same id.
    private static readonly string[] Basics =
    [
        "<compartment id='cell' size='2'/>",
        Species("X", 10),
        "<parameter id='k' value='3'/>",
        Reaction("decay", "X", "", "times k X"),
    ];

    public static string Species(string id, double amount, string more = "") =>
        FormattableString.Invariant(
            $"<species id='{id}' compartment='cell' initialAmount='{amount}' hasOnlySubstanceUnits='true' {more}/>"
        );

    /// <param name="reactants">Ids with spaces between them, each once for every molecule.</param>
    public static string Reaction(string id, string reactants, string products, string law, string more = "reversible='false'")
    {
        static string Side(string list, string ids)
        {
            var species = ids.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return $"<{list}>{string.Concat(species.Select(each => $"<speciesReference species='{each}'/>"))}</{list}>";
        }

        var sides = Side("listOfReactants", reactants) + Side("listOfProducts", products);
        return $"<reaction id='{id}' {more}>{sides}<kineticLaw>[{law}]</kineticLaw></reaction>";
    }

    /// <param name="assignments">Each a variable, a space and a formula.</param>
    public static string Event(string id, string trigger, params string[] assignments)
    {
        var list = assignments
            .Select(each => each.Split(' ', 2))
            .Select(each => $"<eventAssignment variable='{each[0]}'>[{each[1]}]</eventAssignment>");
        return $"<event id='{id}'><trigger>[{trigger}]</trigger>"
            + $"<listOfEventAssignments>{string.Concat(list)}</listOfEventAssignments></event>";
    }

    public static string Rule(string id, string formula) => $"<assignmentRule variable='{id}'>[{formula}]</assignmentRule>";

    public static string Initial(string id, string formula) =>
        $"<initialAssignment symbol='{id}'>[{formula}]</initialAssignment>";

    /// <summary>A Level 3 file, with each part in the list that it belongs to.</summary>
    public static string Document(params string[] parts)
    {
        static string IdOf(string part) => Id().Match(part).Value;
        var all = Basics.Where(basic => !parts.Any(part => IdOf(part) == IdOf(basic))).Concat(parts);
        var lists = all.GroupBy(ListOf).Select(list => $"<{list.Key}>\n{string.Join('\n', list)}\n</{list.Key}>\n");
        var model = Formula().Replace(string.Concat(lists), match => ToMathML(match.Groups[1].Value));
        return "<?xml version='1.0'?>\n<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>\n"
            + $"<model>\n{model}</model>\n</sbml>\n";
    }

    public static string AsLevel2(string document) =>
        document.Replace("level3/version2/core' level='3'", "level2/version2' level='2'");

    public static SweepDefinition Read(string document, string rest = Outputs) =>
        SweepParser.Parse($"model: {{sbml: m.xml}}\n{rest}", "x", new([], null, document));

    public static ProblemAnalysis First(string document, string rest = Outputs) =>
        Read(document, rest).Grid.Points(0, 1, Token).Single().Analysis;

    /// <summary>Each event's rate at the start.</summary>
    public static double[] Rates(ProblemAnalysis problem)
    {
        var state = new ModelState(problem.Model);
        state.MoveTo(problem.Question.Start);
        return [.. problem.Model.Definition.Events.Select(each => state.Evaluate(each.Rate))];
    }

    /// <summary>A species or a named formula at these times of one run.</summary>
    public static double[] Follow(ProblemAnalysis problem, string name, params double[] times)
    {
        var definition = problem.Model.Definition;
        var run = new PathSimulator(problem.Problem, Token);
        run.Start(Stream(1), 0);
        var species = definition.Species.ToList().IndexOf(name);
        return Array.ConvertAll(times, time =>
        {
            run.AdvanceTo(time);
            return species >= 0
                ? run.State.Sizes[species]
                : run.State.Evaluate(definition.Observables.Single(each => each.Name == name).Formula);
        });
    }

    private static string ListOf(string part) =>
        Tag().Match(part).Value switch
        {
            "species" => "listOfSpecies",
            "assignmentRule" or "rateRule" or "algebraicRule" => "listOfRules",
            var tag => $"listOf{char.ToUpperInvariant(tag[0])}{tag[1..]}s",
        };

    private static string ToMathML(string formula)
    {
        var words = new Queue<string>(
            Word().Matches(formula.Contains(' ') ? $"({formula})" : formula).Select(word => word.Value)
        );
        string Next()
        {
            var word = words.Dequeue();
            if (word != "(")
            {
                return Operand(word);
            }

            var head = words.Dequeue();
            var operands = "";
            while (words.Peek() != ")")
            {
                operands += Next();
            }

            words.Dequeue();
            return head switch
            {
                "piecewise" or "piece" or "otherwise" or "lambda" or "bvar" or "degree" or "logbase" =>
                    $"<{head}>{operands}</{head}>",
                "delay" or "rateOf" => $"<apply><csymbol definitionURL='{Symbols}{head}'/>{operands}</apply>",
                "f" or "g" => $"<apply><ci>{head}</ci>{operands}</apply>",
                _ => $"<apply><{head}/>{operands}</apply>",
            };
        }

        return $"<math xmlns='http://www.w3.org/1998/Math/MathML'>{Next()}</math>";
    }

    private static string Operand(string word) =>
        word switch
        {
            "time" or "avogadro" => $"<csymbol definitionURL='{Symbols}{word}'>s</csymbol>",
            _ when Constants.Contains(word) => $"<{word}/>",
            _ when word.Contains('/') => $"<cn type='rational'>{word.Replace("/", "<sep/>")}</cn>",
            _ when word.Contains('^') => $"<cn type='e-notation'>{word.Replace("^", "<sep/>")}</cn>",
            _ when char.IsLetter(word[0]) => $"<ci> {word} </ci>",
            _ => $"<cn> {word} </cn>",
        };

    [GeneratedRegex(@"\[([^\]]*)\]")]
    private static partial Regex Formula();

    [GeneratedRegex(@"[()]|[^()\s]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Tag();

    [GeneratedRegex(@"^<\w+ id='\w+'")]
    private static partial Regex Id();
}

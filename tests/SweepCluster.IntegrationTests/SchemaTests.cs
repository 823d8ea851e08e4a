using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.IntegrationTests;

/// <summary>Keeps the JSON Schema for editors true to the parser.</summary>
public class SchemaTests
{
    private const string Point = "parameters: {B: 2, r: 1, N: 50}\n";
    private const string Events = "target: 9\nmodel:\n  events: [";
    private const string Walk = Events + "{jump: 1, rate: 1}]\n  ";
    private const string Stages = "target: J + A > 9\nmodel:\n  species: [J, A]\n  events: [{jump: {J: 1, A: 1}, rate: 1}";

    private static readonly string SchemaPath = Checkout.PathOf("src/SweepCluster.Cli/sweep.schema.json");
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly string Current = Generate().ToJsonString(Layout) + "\n";

    public static bool Allows(string text) => JsonSchema.FromText(Current).Evaluate(ToJson(YamlReader.Read(text))).IsValid;

    [Fact]
    public async Task The_schema_has_every_key_method_and_option()
    {
        Assert.Equal(SweepParser.Keys.Order(), JsonNode.Parse(Current)!["properties"]!.AsObject().Select(key => key.Key).Order());
        if (Checkout.IsAccepting)
        {
            await File.WriteAllTextAsync(SchemaPath, Current, Lab.Token);
            return;
        }

        await using var lab = new Lab();
        var printed = (await lab.CommandAsync("schema")).Output;
        Assert.True(Current == printed, "The methods, outputs or options have changed: run tests/scripts/accept.");
    }

    [Fact]
    public void The_example_sweeps_pass() =>
        Assert.All(Directory.GetFiles(Checkout.PathOf("sweeps"), "*.yaml"), path => Assert.True(Allows(File.ReadAllText(path))));

    [Theory]
    [InlineData(true, Point + "name: 7\nmodel: allee\nwhere: r < N\nstart: round(r)\ntarget: 90\nmax_size: 1e3\nseed: -1")]
    [InlineData(
        true,
        "parameters: {B: [2, {from: 3, to: 4, step: 1/2}], r: {from: 1, to: 2, count: 2, scale: log}, N: 5, K: inf}"
    )]
    [InlineData(true, "parameters: {B: 2, r: {from: 1, to: 2}, N: 5}\nsample: {lhs: 4}")]
    [InlineData(true, "parameters:\n  B: c(2, 3)\n  r: [1/N, 2/N]\n  N: 5:7")]
    [InlineData(true, Point + "start: [0, r]\ntarget: {from: 60, to: 80, step: 10}")]
    [InlineData(false, Point + "start: [0, -1]")]
    [InlineData(false, Point + "target: []")]
    [InlineData(true, Point + "methods: ssa")]
    [InlineData(true, Point + "methods: {exact: false, ssa: {mean: false, horizons: 5}}")]
    [InlineData(false, Point + "methods: {ssa: false}")]
    [InlineData(false, Point + "methods: {ssa: {mean: 0, horizons: 5}}")]
    [InlineData(true, Point + "methods: [exact, ssa: {samples: 1e3}]")]
    [InlineData(true, Point + "methods:\n  exact:\n  ssa: {}")]
    [InlineData(true, Point + "methods: {crossings: {precision: 0.1, horizons: [1, {from: 2, to: 4, step: 1}]}}")]
    [InlineData(true, Point + "methods: []\noutputs: [qsd, ensemble: {times: {from: 0, to: 5, step: 1}}]")]
    [InlineData(true, Events + "{jump: {geometric: 2}, rate: 1}, {jump: {poisson: 2}, rate: 1}, {jump: -n, rate: n}]")]
    [InlineData(
        true,
        Events + "{jump: {sizes: {1: 0.5, 4: 1/2}}, rate: e}]\n  environment: {values: [1, 2], leave_rates: [1, 1]}"
    )]
    [InlineData(false, Events + "]")]
    [InlineData(false, Events + "{jump: 1}]")]
    [InlineData(false, Events + "{jump: {binomial: [2]}, rate: 1}]")]
    [InlineData(false, Events + "{jump: 1, rate: e}]\n  environment: {values: [1], leave_rates: [1, 1]}")]
    [InlineData(false, Point + "methods: {ssa: {samples: 10, precision: 0.1}}")]
    [InlineData(false, Point + "outputs: [ssa]")]
    [InlineData(false, Point + "outputs: [ensemble]")]
    [InlineData(false, Point + "outputs: {ensemble: {runs: 5}}")]
    [InlineData(false, Point + "metods: ssa")]
    [InlineData(false, Point + "methods: [sas]")]
    [InlineData(false, Point + "methods: {ssa: {sample: 10}}")]
    [InlineData(false, Point + "methods: {ssa: {samples: 10.5}}")]
    [InlineData(false, Point + "methods: {ssa: {samples: 0}}")]
    [InlineData(false, Point + "methods: {asymptotic: {samples: 10}}")]
    [InlineData(false, Point + "model: alee")]
    [InlineData(false, Point + "start: -1")]
    [InlineData(false, Point + "sample: {sobol: 4, lhs: 4}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: []}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: {from: 1, count: 2}}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: {from: 1, to: 2, step: 0}}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: {from: 1, to: 2, step: 1, count: 2}}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: {from: 1, to: 2, count: 2, scale: ln}}")]
    [InlineData(true, Stages + ", {jump: {J: {loss: 0.5}}, rate: all}]\n  define: {all: J + A}")]
    [InlineData(true, Stages + ", {name: growth, reaction: J -> A, rate: J}, {reaction: 2 A ->, mass_action: 1}]")]
    [InlineData(true, Stages + "]\nstart: {J: [1, 2], A: 1}\nmax_size: {J: 20}\nfailure: J == 0")]
    [InlineData(
        true,
        Stages + "]\n  interventions: [{at: {from: 1, to: 3, step: 1}, set: {A: A + 1}}, {when: J > 3, set: {J: 0}}]"
    )]
    [InlineData(true, Walk + "period: 2*pi\n  interventions: [{at: [1, 2], set: n + 1}]")]
    [InlineData(true, Walk + "environment: {noise: {sd: 0.2, time: 2}}")]
    [InlineData(true, Walk + "environment: {values: [1, 2, 3], rates: [[0, 1, 0], [0, 0, 1], [1, 0, 0]]}")]
    [InlineData(true, "model: {sbml: m.xml, period: 1, interventions: [{at: 1, set: 5}]}\ntarget: X > 3")]
    [InlineData(true, "parameters: {B: 2, N: 5, r: {solve: mtc <= 1e4, from: 1e-6, to: 10, scale: log}}")]
    [InlineData(true, Point + "failure: 0\nstart: {solve: probability > 0.5, from: 1, to: 99, step: 1}")]
    [InlineData(true, Point + "methods: {exact: {horizons: 50, quantiles: [0.05, 0.5]}}")]
    [InlineData(true, Point + "outputs: {sensitivity: {parameters: [B, r]}, distribution: {times: [1, inf]}}")]
    [InlineData(true, Stages + ", {for: i in 1:2, where: i > 1, jump: {J: i}, rate: 1}]\n  define: [{for: i in 1:2, 'x[i]': i*J}]")]
    [InlineData(true, Stages + "]\noutputs: {qsd: {species: [J]}}")]
    [InlineData(false, Stages + "]\noutputs: {qsd: {species: []}}")]
    [InlineData(false, Stages + ", {reaction: J -> A}]")]
    [InlineData(false, Stages + ", {reaction: J -> A, rate: 1, mass_action: 1}]")]
    [InlineData(false, Stages + ", {jump: {J: 1}, mass_action: 1}]")]
    [InlineData(false, Stages + "]\nstart: {J: -1}")]
    [InlineData(false, Stages + "]\nfailure: {J: 0}")]
    [InlineData(false, Walk + "species: [n, n]")]
    [InlineData(false, Walk + "sbml: m.xml")]
    [InlineData(false, Walk + "environment: {noise: {sd: 0.2}}")]
    [InlineData(false, Walk + "environment: {values: [1, 2], rates: [1, 1]}")]
    [InlineData(false, Walk + "interventions: [{at: 1}]")]
    [InlineData(false, Walk + "interventions: [{at: 1, when: n > 1, set: 0}]")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: {solve: mtc <= 1e4, from: 1}}")]
    [InlineData(false, Point + "outputs: {sensitivity: {parameters: []}}")]
    [InlineData(false, Point + "outputs: [distribution]")]
    [InlineData(true, "parameters:\n  B: 2\n  N: 5\n  r: lognormal(0, 1)\ndraws: {count: 8, total_effects: true}")]
    [InlineData(false, "parameters:\n  B: 2\n  N: 5\n  r: lognormal(0, 1)\ndraws: {total: true}")]
    [InlineData(true, "parameters: {B: 2, N: 5, r: 1}\ndata: {file: c.csv, time: year, observe: {seen: n}}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: 1}\ndata: {file: c.csv, observe: {seen: n}}")]
    [InlineData(false, "parameters: {B: 2, N: 5, r: {fit: 1, to: 2}}\ndata: {file: c.csv, time: year, observe: {seen: n}}")]
    public void The_schema_and_the_parser_agree(bool isGood, string text)
    {
        var inputs = new SweepInputs([], null, SweepFileTests.Sbml, """{"c.csv": "year,seen\n1,2\n2,3"}""");
        var error = Record.Exception(() => SweepParser.Parse(text, "x", inputs).Grid.List(0, 1, Lab.Token).Count());

        Assert.True(isGood ? error is null : error is SweepFileException, $"{error}");
        Assert.Equal(isGood, Allows(text));
    }

    // The schema as it is on disk, with the catalog's part written afresh.
    private static JsonNode Generate()
    {
        var schema = JsonNode.Parse(File.ReadAllText(SchemaPath))!;
        schema["definitions"]!["catalog-methods"] = Catalog(MethodCatalog.All);
        schema["definitions"]!["catalog-outputs"] = Catalog(MethodCatalog.Outputs);
        return schema;
    }

    private static JsonNode Catalog(IReadOnlyList<IMethod> methods) =>
        Literal(
            new
            {
                anyOf = new object[]
                {
                    new
                    {
                        @enum = methods
                            .Where(method => !method.Options.Any(option => option.IsRequired))
                            .Select(method => method.Name),
                    },
                    new
                    {
                        type = "object",
                        additionalProperties = false,
                        properties = methods.ToDictionary(each => each.Name, Options),
                    },
                },
            }
        );

    private static JsonNode Options(IMethod method)
    {
        var required = method.Options.Where(option => option.IsRequired).Select(option => option.Name).ToArray();
        var options = Literal(
            new
            {
                type = required.Length > 0 ? ["object"] : new[] { "object", "null" },
                additionalProperties = false,
                properties = method.Options.ToDictionary(option => option.Name, Option),
            }
        );
        if (method == MethodCatalog.Exact)
        {
            options["type"]!.AsArray().Add("boolean");
        }
        if (required.Length > 0)
        {
            options["required"] = Literal(required);
        }

        foreach (var option in method.Options.Where(option => option.Replaces is not null))
        {
            (options["dependencies"] ??= new JsonObject())[option.Name] = Literal(
                new { not = new { required = new[] { option.Replaces } } }
            );
        }

        return options;
    }

    private static JsonNode Option(MethodOption option)
    {
        if (option.NamesParameters || option == MethodOption.Species)
        {
            return Literal(
                new
                {
                    type = new[] { "array", "string" },
                    minItems = 1,
                    items = new { type = "string" },
                }
            );
        }

        if (option.IsFormula || option.IsSwitch)
        {
            return Literal(new { type = option.IsSwitch ? "boolean" : "string" });
        }

        if (option.MostValues > 1)
        {
            return new JsonObject { ["$ref"] = "#/definitions/axis" };
        }

        // Some validators hold bounds as decimals, so those that only stand for "positive" and "finite" are not written out.
        var value = Literal(new { type = new[] { option.IsWhole ? "integer" : "number", "string" } });
        var isPositive = option.Minimum is > 0 and < 1e-20;
        value[isPositive ? "exclusiveMinimum" : "minimum"] = isPositive ? 0 : option.Minimum;
        if (option.Maximum < 1e20)
        {
            value["maximum"] = option.Maximum;
        }

        if (option.Default is { } usual)
        {
            value["default"] = usual;
        }

        return value;
    }

    private static JsonNode Literal(object value) => JsonSerializer.SerializeToNode(value)!;

    // As an editor reads YAML: what looks like a number is one.
    private static JsonNode? ToJson(Node node) =>
        node switch
        {
            Mapping mapping => new JsonObject(
                mapping.Entries.Select(each => KeyValuePair.Create(each.Key.Text, ToJson(each.Value)))
            ),
            Sequence list => new JsonArray([.. list.Items.Select(ToJson)]),
            Scalar { Text: "true" or "false" } truth => truth.Text == "true",
            Scalar { Text: not "" and var text } => NumberText.TryParse(text, out var number) && double.IsFinite(number)
                ? number
                : text,
            _ => null,
        };
}

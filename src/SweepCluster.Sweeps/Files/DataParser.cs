using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>data</c>: a table of counts, and how they come from the model's sizes.</summary>
internal sealed class DataParser(Mapping node, List<SweepNote> notes)
{
    public const string Example = "data: {file: counts.csv, time: year, observe: {seen: n}}";

    private readonly Dictionary<string, Node> fields = node.Fields("key of data", Keys);

    public static IReadOnlyList<string> Keys { get; } = ["file", "time", "unit", "series", "observe", "start", "parameters"];

    /// <summary>Whatever could be a name in its formulas.</summary>
    public IEnumerable<string> Words =>
        fields.Where(each => each.Key is "observe" or "start").SelectMany(each => each.Value.Words());

    /// <summary>Null if the file has no data.</summary>
    public static DataParser? Of(Node? node, List<SweepNote> notes) =>
        node is null ? null : new(node.AsMapping("data", Example), notes);

    public static void NoteIfUnused(
        SweepData? data,
        ParameterSet parameters,
        IEnumerable<MethodRequest> methods,
        List<SweepNote> notes
    )
    {
        if (data is not null && parameters.Fitted.Length == 0 && methods.All(request => request.Method != MethodCatalog.Exact))
        {
            notes.Add(
                new(
                    InputCode.NoEffect,
                    $"No parameter is fitted, and only exact gives a likelihood, so data (line {data.Line}) has no effect."
                )
            );
        }
    }

    /// <param name="read">Gives the text of the file at a path.</param>
    public SweepData Parse(
        ParameterSet parameters,
        ModelScope scope,
        GridRules rules,
        IModelFamily family,
        Func<Scalar, string> read
    )
    {
        var path = new Scalar(Required("file").Line, fields["file"].AsText("file"));
        var observe = Required("observe").AsMapping("observe", "observe: {seen: n}").Entries;
        foreach (var repeated in observe.Where(entry => observe.Count(other => other.Key.Text == entry.Key.Text) > 1))
        {
            throw repeated.Key.Error(InputCode.Duplicate, $"{repeated.Key.Text} is observed twice", "Keep one of them.");
        }

        var laws = new CountData(
            parameters.All.Count,
            observe.Count > 0
                ? [.. observe.Select(entry => scope.ReadLaw(entry.Key.Text, entry.Value))]
                : throw fields["observe"].Error(InputCode.MissingKey, "observe names no column", $"Write, for example, {Example}"),
            ReadStart(scope),
            []
        );
        var unit = fields.GetValueOrDefault("unit") is { } given
            ? new Scalar(given.Line, given.AsText("unit")).OneOf(InputCode.BadValue, "unit of time", TimeColumn.Units)
            : null;
        var table = new CountTable(
            path.Text,
            Required("time").AsText("time"),
            unit,
            fields.GetValueOrDefault("series")?.AsText("series"),
            notes
        );
        var needed = Enumerable
            .Range(0, scope.Species.Count)
            .Where(species => laws.Start[species] is null && (family is not ModelDefinition own || laws.Tracks(own, species)));
        var counts = laws with
        {
            Series = table.Parse(() => read(path), laws, [.. needed.Select(each => (each, scope.Species[each]))]),
        };
        return HoldSolved(new(node.Line, counts, ReadHeld(parameters)), parameters, rules, family);
    }

    private Node Required(string key) =>
        fields.GetValueOrDefault(key)
        ?? throw node.Error(InputCode.MissingKey, $"data needs {key}", $"Write, for example, {Example}");

    private Setting?[] ReadStart(ModelScope scope)
    {
        var start = new Setting?[scope.Species.Count];
        IEnumerable<(int, Node, ModelScope)> given = fields.GetValueOrDefault("start") switch
        {
            null => [],
            Mapping map => scope
                .Keys.Read(map, scope.Turn, "the start under data")
                .Select(each => (each.Key, each.Value.Value, scope.At(each.Value.Turn))),
            var one when start.Length == 1 => [(0, one, scope)],
            var one => throw one.Error(
                InputCode.WrongShape,
                "with several species, the start under data must name them",
                $"Write, for example, {scope.Species[0]}: poisson(18) on a line of its own below it."
            ),
        };
        foreach (var (species, value, inTurn) in given)
        {
            var law = start[species] = inTurn.ReadLaw($"start.{scope.Species[species]}", value);
            if (law.Kind.IsContinuous() || law.Formulas.Any(scope.ReadsState))
            {
                throw value.Error(
                    InputCode.BadDependence,
                    $"the start under data cannot be '{law.First.Text}'",
                    "Give a size, or poisson, binomial or negative_binomial, of numbers and parameters."
                );
            }
        }

        return start;
    }

    private Dictionary<int, double> ReadHeld(ParameterSet parameters)
    {
        var held = new Dictionary<int, double>();
        foreach (
            var (key, value) in fields
                .GetValueOrDefault("parameters")
                ?.AsMapping("parameters under data", "parameters: {h: 0}")
                .Entries
                ?? []
        )
        {
            var position = parameters.PositionOf(key.Text);
            if (position < 0)
            {
                throw key.Error(
                    InputCode.UnknownName,
                    $"data: unknown parameter '{key.Text}'",
                    Spelling.Suggest(key.Text, parameters.Names)
                );
            }

            if (!held.TryAdd(position, value.AsNumber(key.Text)))
            {
                throw key.Error(InputCode.Duplicate, $"{key.Text} is given twice under data", "Keep one of them.");
            }
        }

        return held;
    }

    // A parameter is solved for at the estimates, so those cannot in turn depend on it.
    private SweepData HoldSolved(SweepData data, ParameterSet parameters, GridRules rules, IModelFamily family)
    {
        var inputs = GridLikelihood.InputsOf(data, parameters, rules, family).Except(data.Held.Keys);
        if (
            parameters.Fitted.Length == 0
            || inputs.FirstOrDefault(at => parameters.All[at].Solver is not null, -1) is not (>= 0 and var solved)
        )
        {
            return data;
        }

        var (name, from) = (parameters.Names[solved], parameters.All[solved].Solver!.Range.From);
        notes.Add(
            new(
                InputCode.HeldParameter,
                $"The counts are taken to have been made at {name} = {NumberText.Exact(from)}, the start of its range. "
                    + $"To say so, or to give another value, write parameters: {{{name}: {NumberText.Exact(from)}}} under data."
            )
        );
        return data with { Held = new Dictionary<int, double>(data.Held) { [solved] = from } };
    }
}

using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Arrays;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Sbml;

namespace SweepCluster.Sweeps.Files;

/// <summary>Gives the text of a file that a sweep file names.</summary>
internal delegate string FileReader(Scalar path, int megabyteLimit, string fixIfMissing);

/// <summary>Reads a sweep file. Every fault comes out as a <see cref="SweepFileException"/>.</summary>
public static class SweepParser
{
    private const int MegabyteLimit = 4;
    private const int NameLimit = 200;

    /// <summary>The keys at the top of a file. <c>$schema</c> is for editors of JSON.</summary>
    internal static IReadOnlyList<string> Keys { get; } =
    [
        "name", "tables", "model", "parameters",
        "points",
        "sample",
        "draws",
        "data",
        "where",
        "start",
        "start_from",
        "target",
        "failure",
        "max_size",
        "seed",
        "methods",
        "outputs",
        "labels",
        "$schema",
    ];

    /// <summary>Those that could name a parameter or a column before they were keys, and still can.</summary>
    internal static IReadOnlyList<string> LaterKeys { get; } = ["failure", "draws", "data", "labels"];

    /// <summary>Reads a file, and the files that it names, from the disk.</summary>
    public static SweepDefinition Load(string path, params IReadOnlyList<string> overrides) => Load(path, overrides, null);

    /// <summary>The same, with some texts in place of the files that have their paths.</summary>
    public static SweepDefinition Load(string path, IReadOnlyList<string> overrides, IReadOnlyDictionary<string, string>? given)
    {
        const string IfMissing = "Give the path of a sweep file; 'sweepcluster init' writes one.";
        var text = SweepText.Read(path, MegabyteLimit, IfMissing, given?.GetValueOrDefault(path));
        if (text.TrimStart().StartsWith('<') && text.Contains("<sbml", StringComparison.Ordinal))
        {
            var fix = $"Write a sweep file with model: {{sbml: {Path.GetFileName(path)}}}, and a target or outputs.";
            throw new SweepFileException(InputCode.WrongFileType, null, "this is an SBML model, not a sweep file", fix);
        }

        // A path in the file starts from the file's folder, and one on the command line from the current folder.
        string ReadFile(Scalar file, int megabyteLimit, string fix) =>
            SweepText.Read(
                Path.Combine(file.Line == SweepFileException.CommandLine ? "" : Path.GetDirectoryName(path) ?? "", file.Text),
                megabyteLimit,
                $"{fix} In a sweep file, it starts from that file's folder.",
                given?.GetValueOrDefault(file.Text)
            );
        return Interpret(YamlReader.Read(text), text, Path.GetFileNameWithoutExtension(path), new(overrides), ReadFile);
    }

    /// <summary>Reads a definition as it was stored, touching no file.</summary>
    public static SweepDefinition Parse(string text, string defaultName, SweepInputs? inputs = null) =>
        Interpret(YamlReader.Read(text), text, defaultName, inputs);

    internal static SweepDefinition Interpret(
        Node file,
        string text,
        string defaultName,
        SweepInputs? inputs = null,
        FileReader? readFile = null
    )
    {
        inputs ??= SweepInputs.None;
        var root = file.AsMapping("a sweep file", "parameters: {B: 2, r: 0.1, N: 50}");
        var known = ModelParser.FindOwn(root["model"]) is null ? ModelParameters.Allee : ModelParameters.Free;
        root = Overrides.Apply(root, inputs.Overrides, SettableKeys(root), known);
        RefuseKeysOfModel(root);
        var fields = root.Fields("key", Keys);
        var own = ModelParser.FindOwn(fields.GetValueOrDefault("model"));
        string ReadModel(Scalar path)
        {
            var read = readFile?.Invoke(path, SbmlXml.MegabyteLimit, "Give sbml the path of an SBML file.");
            inputs = inputs with { ModelText = read ?? inputs.ModelText };
            return inputs.ModelText ?? "";
        }

        var pointsNode = fields.GetValueOrDefault("points");
        Scalar PathOfPoints() => new(pointsNode!.Line, pointsNode.AsText("points"));
        var pointsText = new Lazy<string>(() =>
        {
            var read = readFile?.Invoke(PathOfPoints(), PointsParser.MegabyteLimit, "Give points the path of a CSV file.");
            inputs = inputs with { PointsText = read ?? inputs.PointsText };
            return inputs.PointsText ?? "";
        });
        bool NamesColumn(string name) =>
            pointsNode is not null && PointsParser.Mentions(MatrixTable.Blaming(PathOfPoints().Text, () => pointsText.Value), name);

        var notes = LanguageNotes.Find(root).ToList();
        var tables = new ModelFiles(inputs.ModelText, readFile);
        var arrays = ReadTables(fields, own, tables, notes);
        IModelSource? source =
            own is null ? null
            : own["sbml"] is null ? new ModelParser(own, tables.Read, arrays)
            : new SbmlSource(own, ReadModel, root, NamesColumn);
        var tablesText = tables.ToText();
        inputs = inputs with { ModelText = tablesText ?? inputs.ModelText };
        known = source is null ? ModelParameters.Allee : ModelParameters.For(source);
        var question = new QuestionParser(fields, SpeciesKeys.Of(source?.Species ?? ModelParameters.AlleeSpecies, arrays));
        var seed = fields.TryGetValue("seed", out var seedNode) ? Seed(seedNode) : 1;
        var data = DataParser.Of(fields.GetValueOrDefault("data"), notes);
        var mentioned = fields
            .Where(field => HasFormulas(field.Key))
            .SelectMany(field => field.Value.Words())
            .Concat(data?.Words ?? [])
            .Concat(known.Inputs)
            .Concat((source as SbmlSource)?.Species ?? [])
            .Except(arrays.Tables.TableNames)
            .Select(Formula.Fold)
            .ToHashSet();
        (Node Key, PointTable Table)? points = null;
        if (pointsNode is not null)
        {
            var path = PathOfPoints();
            var anyCase = own is null ? Undeclared(root, mentioned) : [];
            var parser = new PointsParser(known, mentioned, anyCase, Overridden(root, question, known), notes);
            points = (path, parser.Parse(path.Text, () => pointsText.Value));
        }

        var reader = new ParameterParser(known, mentioned, notes);
        var written = fields.GetValueOrDefault("parameters") ?? new Scalar(root.Line, "");
        if (source is SbmlSource sbml)
        {
            written = SbmlParameters.Add(written, sbml, fields, points?.Table);
        }

        var dataFiles = new ModelFiles(inputs.DataText, readFile, DrawTable.MegabyteLimit);
        DrawTable ReadDraws(Scalar path)
        {
            var given = ((written as Mapping)?.Entries ?? []).Select(entry => (known.Spell(entry.Key.Text), entry.Key.Line));
            var columns = points?.Table.Parameters.Select(column => (column.Name, points.Value.Key.Line)) ?? [];
            var lines = given.Concat(columns).DistinctBy(each => each.Item1).ToDictionary();
            var wanted = mentioned.Except(source?.Species ?? []).Except(Requirement.PlainNames).ToHashSet();
            return DrawTable.Parse(path.Text, () => dataFiles.Read(path), known, wanted, lines, notes);
        }

        var draws = new DrawParser(fields.GetValueOrDefault("draws"), seed, ReadDraws, notes);
        var parameters = reader.Parse(written, question.Values, points, ReadSample(fields, seed), draws);
        var model = source?.Parse(parameters, question, notes);
        var rules = question.Parse(fields.GetValueOrDefault("where"), parameters, model);
        draws.Check(parameters, rules);
        var family = ModelParameters.FamilyOf(model?.Definition, parameters.Names);
        FitParser.RequireData(parameters, data);
        rules = rules with { Data = data?.Parse(parameters, question.ScopeOf(parameters, model), rules, family, dataFiles.Read) };
        inputs = inputs with { DataText = dataFiles.ToText() };
        var methods = Methods(fields, own, rules, parameters, model?.Scope ?? ModelScope.ForAllee());
        DataParser.NoteIfUnused(rules.Data, parameters, methods, notes);
        rules = rules with { SeeksMoments = SeeksMoments(methods, parameters, fields) };
        parameters = parameters with { Structural = [.. arrays.Parameters.Used.Select(parameters.PositionOf)] };
        var grid = new Grid(parameters, rules, family);
        var modelFormulas = model
            ?.Definition.Formulas.Concat(model.Definition.Observables.Select(each => each.Formula))
            .Concat(methods.SelectMany(request => request.Settings.Formulas.Values));
        reader.CheckUnused(
            parameters,
            rules.All.Select(rule => rule.Formula).Concat(modelFormulas ?? []).Concat(rules.Data?.Counts.Formulas ?? []),
            Keys
        );
        bool NeedsTarget(MethodRequest request) =>
            request.Method is not IOutput && (data is null || request.Method != MethodCatalog.Exact || request.Horizons.Length > 0);
        if (own is not null && rules.Target is null && methods.Any(NeedsTarget))
        {
            throw own.Error(
                InputCode.MissingKey,
                "a model of one's own has no default target",
                "Give the size or the condition to wait for, as in target: 250, or only outputs, with methods: []."
            );
        }

        var content = root.Digest(points?.Table.Content ?? default);
        content = inputs.DataText is null ? content : content.With(inputs.DataText);
        return new(
            Name(fields.GetValueOrDefault("name"), defaultName),
            text,
            source is SbmlSource || tablesText is not null ? content.With(inputs.ModelText!) : content,
            grid,
            seed,
            methods
        )
        {
            Inputs = inputs,
            Notes = notes,
            Labels = LabelParser.Parse(
                fields.GetValueOrDefault("labels"),
                [
                    .. parameters.Names,
                    .. model?.Definition.Species ?? ["n"],
                    .. model?.Definition.Observables.Select(each => each.Name) ?? [],
                ]
            ),
        };
    }

    private static ArrayScope ReadTables(Dictionary<string, Node> fields, Mapping? own, ModelFiles files, List<SweepNote> notes)
    {
        var parameters = new FixedParameters(fields.GetValueOrDefault("parameters"));
        if (!fields.TryGetValue("tables", out var node))
        {
            return new(TableSet.Empty, parameters);
        }

        if (own is null || own["sbml"] is not null)
        {
            throw node.Error(
                InputCode.ConflictingKeys,
                "tables need a model that is written in the sweep file",
                "Write one under model. For a table of parameters, write points."
            );
        }

        var words = fields.Where(field => HasFormulas(field.Key)).SelectMany(field => field.Value.Words());
        return new(new(node, own["species"]?.Words().ToHashSet() ?? [], words.ToHashSet(), files.Read, notes), parameters);
    }

    private static IReadOnlyList<MethodRequest> Methods(
        Dictionary<string, Node> fields,
        Mapping? own,
        GridRules rules,
        ParameterSet parameters,
        ModelScope scope
    )
    {
        var outputs = fields.GetValueOrDefault("outputs");
        string[] byDefault =
            own is null ? ["asymptotic"]
            : rules.Target is not null || rules.Data is not null || outputs is null ? ["exact"]
            : [];
        return MethodParser.Parse(
            fields.GetValueOrDefault("methods"),
            outputs,
            byDefault,
            parameters.Names,
            scope,
            parameters.Fitted.Length > 0
        );
    }

    private static bool SeeksMoments(
        IReadOnlyList<MethodRequest> methods,
        ParameterSet parameters,
        Dictionary<string, Node> fields
    )
    {
        var solver = parameters.All.FirstOrDefault(each => each.Solver is not null)?.Solver;
        return solver is not null && methods is [{ IsExactOff: true }, ..]
            ? throw fields["methods"]
                .Error(InputCode.ConflictingKeys, "solve needs exact, which is turned off", "Leave out exact: false.")
            : solver?.Requirement.NeedsMean == true || !methods.All(request => request.AvoidsMoments);
    }

    private static void RefuseKeysOfModel(Mapping root)
    {
        if (root.Entries.Select(entry => entry.Key).FirstOrDefault(key => ModelParser.Keys.Contains(key.Text)) is { } misplaced)
        {
            throw misplaced.Error(
                InputCode.UnknownKey,
                $"unknown key '{misplaced.Text}' at the top of the file",
                "Indent it under model."
            );
        }
    }

    private static (Node, Sample)? ReadSample(Dictionary<string, Node> fields, long seed)
    {
        if (!fields.TryGetValue("sample", out var node))
        {
            return null;
        }

        var kinds = node.AsMapping("sample", "sample: {sobol: 1024}").Fields("kind of sample", "sobol", "lhs");
        if (fields.ContainsKey("points"))
        {
            throw node.Error(InputCode.ConflictingKeys, "points and sample both say which points to take", "Keep one of them.");
        }

        if (kinds.Count != 1)
        {
            throw node.Error(
                kinds.Count == 0 ? InputCode.MissingKey : InputCode.ConflictingKeys,
                "sample needs either sobol or lhs",
                "Write sample: {sobol: 1024} or sample: {lhs: 1024}."
            );
        }

        var (kind, count) = kinds.Single();
        return (node, new(kind == "sobol", (long)count.AsNumber(kind, 1, Grid.PointLimit, whole: true), seed));
    }

    // A column may have the name of a later key, and --set still means that column.
    private static IReadOnlyList<string> SettableKeys(Mapping root)
    {
        var words = root.Entries.Where(entry => HasFormulas(entry.Key.Text)).SelectMany(entry => entry.Value.Words());
        bool IsParameter(string key) =>
            root[key] is null && words.Any(word => word.Split('.')[0].Equals(key, StringComparison.OrdinalIgnoreCase));
        var keys = root["tables"] is null ? Keys.Where(key => key != "tables") : Keys;
        return [.. keys.Except(LaterKeys.Where(IsParameter))];
    }

    private static bool HasFormulas(string key) =>
        key.ToLowerInvariant()
            is not (
                "name"
                or "start_from"
                or "tables"
                or "points"
                or "draws"
                or "data"
                or "methods"
                or "outputs"
                or "labels"
                or "$schema"
            );

    // The parameters and keys that --set gave, which take the place of columns.
    private static HashSet<string> Overridden(Mapping root, QuestionParser question, ModelParameters known) =>
        [
            .. from entry in ((root["parameters"] as Mapping)?.Entries ?? []).Concat(question.Values)
            where entry.Key.Line == SweepFileException.CommandLine
            select known.Spell(entry.Key.Text),
        ];

    // The names that only a column can give a value to.
    private static List<string> Undeclared(Mapping root, IEnumerable<string> mentioned)
    {
        var declared = ((root["parameters"] as Mapping)?.Entries ?? []).Select(entry => Formula.Fold(entry.Key.Text));
        return
        [
            .. mentioned
                .Except(declared)
                .Except(["allee", "linear", "log", "else", .. Requirement.PlainNames], StringComparer.OrdinalIgnoreCase)
                .Where(name => Formula.IsName(name.ToLowerInvariant()) && Functions.Constant(name) is null),
        ];
    }

    private static string Name(Node? node, string defaultName) =>
        (node?.AsText("name") ?? defaultName) is { Length: > 0 and <= NameLimit } name && !name.Any(char.IsControl)
            ? name
            : throw new SweepFileException(
                InputCode.BadName,
                node?.Line,
                "this cannot be a sweep's name",
                $"Give a name of 1 to {NameLimit} characters on one line."
            );

    private static long Seed(Node node)
    {
        var text = node.AsText("seed");
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var seed))
        {
            return seed;
        }

        // Arithmetic is in doubles, which drop the last digits of a longer number.
        var value = node.AsNumber("seed");
        return double.IsInteger(value) && Math.Abs(value) <= 1e15
            ? (long)value
            : throw node.Error(
                InputCode.BadValue,
                $"seed cannot be {text}",
                $"Give a whole number within the limit of ±{long.MaxValue}, and write one over 1e15 out in digits."
            );
    }
}

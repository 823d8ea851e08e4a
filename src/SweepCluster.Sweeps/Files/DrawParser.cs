using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Grids;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>draws</c>, and the parameters whose formulas call a draw. Each becomes a formula of the draw's number.</summary>
internal sealed class DrawParser
{
    private const long UsualCount = 256;

    // The aggregator holds one scenario's draws in memory.
    private const long CountLimit = 10_000_000;

    private readonly Node? node;
    private readonly long seed;
    private readonly long count = UsualCount;
    private readonly Node? totalEffects;
    private readonly DrawTable? table;
    private readonly List<SweepNote> notes;

    /// <param name="node">Null if the file has no such key.</param>
    public DrawParser(Node? node, long seed, Func<Scalar, DrawTable> readTable, List<SweepNote> notes)
    {
        this.node = node;
        this.seed = seed;
        this.notes = notes;
        var fields = (node as Mapping)?.Fields("key of draws", Keys);
        if (node is Sequence)
        {
            throw node.Error(InputCode.WrongShape, "draws cannot be a list", "Give a count, or the path of one table.");
        }

        if (node is Scalar { IsEmpty: false } path && path.Text.Any(char.IsLetter) && !NumberText.TryParse(path.Text, out _))
        {
            table = readTable(path);
            count = table.Rows;
        }
        else if ((fields is null ? node : fields.GetValueOrDefault("count")) is { } given)
        {
            count = (long)given.AsNumber("the count of draws", 1, CountLimit, whole: true);
        }

        if (fields?.GetValueOrDefault("total_effects") is { } asked)
        {
            totalEffects = bool.TryParse(asked.AsText("total_effects"), out var isOn)
                ? isOn ? asked : null
                : throw asked.Error(InputCode.BadValue, "total_effects must be true or false", "Write total_effects: true.");
        }
    }

    public static IReadOnlyList<string> Keys { get; } = ["count", "total_effects"];

    /// <summary>The parameters that its table gives.</summary>
    public IEnumerable<string> Columns => table?.Columns.Select(column => column.Name) ?? [];

    public static bool IsDrawn(Node value) => value is Scalar text && DrawNotation.IsIn(text.Text);

    /// <summary>Null if nothing is uncertain.</summary>
    /// <param name="drawn">The parameters whose formulas call a draw.</param>
    /// <param name="names">Of all the parameters. The draw's number is added to them.</param>
    /// <param name="fitted">How many are fitted.</param>
    public (DrawSet Draws, Dictionary<string, Parameter> Parameters)? Parse(
        List<(string Name, Node Value)> drawn,
        List<string> names,
        int fitted
    )
    {
        if (drawn.Count == 0 && table is null && (fitted == 0 || node is null))
        {
            if (node is not null)
            {
                notes.Add(new(InputCode.NoEffect, $"No parameter is drawn or fitted, so draws (line {node.Line}) has no effect."));
            }

            return null;
        }

        var line = node?.Line ?? drawn[0].Value.Line;
        foreach (var taken in names.Intersect([DrawSet.Name, DrawSet.WeightName]))
        {
            throw new SweepFileException(
                InputCode.Duplicate,
                line,
                $"with uncertain parameters, {taken} is a name that the sweep gives its points",
                $"Rename the parameter {taken}."
            );
        }

        if (totalEffects is not null && fitted > 0)
        {
            throw NotIndependent("fitted parameters are drawn together");
        }

        names.Add(DrawSet.Name);

        // Dimensions go by name, so that the order of the file's lines does not change the draws. A posterior has the first.
        var written = drawn
            .OrderBy(each => each.Name, StringComparer.Ordinal)
            .Select(each => Read(each.Name, each.Value, names))
            .ToList();
        var draws = new DrawSet(count, seed)
        {
            IsTable = table is not null,
            Weights = table?.Weights,
            Exchanged = totalEffects is null ? [] : [.. written.Select(each => each.Name)],
        };
        if (draws.PerScenario > CountLimit)
        {
            var cause = $"with total effects, the draws make {draws.PerScenario} points to a scenario, over the limit of 1e7";
            throw totalEffects!.Error(InputCode.OverLimit, cause, "Give a smaller count.");
        }

        var dimension = fitted > 0 ? fitted + 1 : 0;
        var dimensions = dimension + written.Sum(each => each.Calls.Count);
        var parameters = new Dictionary<string, Parameter>
        {
            [DrawSet.Name] = new(DrawSet.Name, line, new(draws.PerScenario, place => place + 1), null),
        };
        foreach (var (name, text, tree, calls) in written)
        {
            var made = new List<Expression>();
            Expression Resolve(Expression part) => part.Substitute(at => made.ElementAtOrDefault(at - names.Count));
            foreach (var (kind, first, second) in calls)
            {
                var uniform = draws.Uniform(dimension++, dimensions, name);
                var arguments = (new Formula(text.Text, Resolve(first)), new Formula(text.Text, Resolve(second ?? new Number(0))));
                made.Add(ToCallback(name, text.Line, kind, arguments, uniform, names, dimension));
            }

            parameters[name] = new(name, text.Line, null, new(text.Text, Resolve(tree))) { IsDrawn = true };
        }

        foreach (var (name, values) in table?.Columns ?? [])
        {
            parameters[name] = new(name, line, null, new(name, ToCallback(values, names.Count - 1))) { IsDrawn = true };
        }

        return (draws, parameters);
    }

    /// <summary>Refuses what leaves the scenarios without names, and total effects of draws that are not independent.</summary>
    public void Check(ParameterSet parameters, GridRules rules)
    {
        bool IsUncertain(int at) => at != parameters.DrawPosition && parameters.Uncertain.Contains(at);
        foreach (var list in parameters.All.Where((each, at) => each.Formulas.Count > 1 && parameters.OutsideScenario.Contains(at)))
        {
            throw new SweepFileException(
                InputCode.BadDependence,
                list.Line,
                $"the list of {list.Name} reads an uncertain or a fitted parameter, so nothing would tell its scenarios apart",
                $"Give the list to a parameter of its own, as in factor: [1, 2], and write {list.Name} as one formula."
            );
        }

        if (totalEffects is null || parameters.Draws is null)
        {
            return;
        }

        foreach (var each in parameters.All.Where(each => each.IsDrawn && each.Uses.Any(IsUncertain)))
        {
            throw NotIndependent($"the draw of {each.Name} reads {parameters.Names[each.Uses.First(IsUncertain)]}");
        }

        if (rules.Where?.Formula.Uses.Any(parameters.Uncertain.Contains) == true)
        {
            throw NotIndependent("where leaves some out");
        }
    }

    private static Written Read(string name, Node value, List<string> names)
    {
        var calls = new List<WrittenDraw>();
        try
        {
            return new(name, (Scalar)value, new FormulaParser(value.AsText(name), names) { Draws = calls }.Parse(), calls);
        }
        catch (FormulaException error)
        {
            throw value.Error(error.Code, $"{name}: {error.Message}", error.Fix);
        }
    }

    private static Callback ToCallback(
        string name,
        int line,
        DrawKind kind,
        (Formula First, Formula Second) arguments,
        Func<double, double> uniform,
        List<string> names,
        int dimension
    )
    {
        var (first, second) = arguments;
        var number = names.Count - 1;
        if (
            first.Uses.Count + second.Uses.Count == 0
            && DrawLaw.FindFault(kind, first.Evaluate([]), second.Evaluate([])) is var (cause, fix)
        )
        {
            throw new SweepFileException(InputCode.BadValue, line, $"{name} {cause}", fix);
        }

        // Arguments that are at fault only at some points make the parameter no number there, which names the point.
        double Draw(ReadOnlySpan<double> values) =>
            (first.Evaluate(values), second.Evaluate(values)) is var (x, y) && DrawLaw.FindFault(kind, x, y) is null
                ? ParameterSet.Tidy(DrawLaw.Of(kind, x, y).Quantile(uniform(values[number])))
                : double.NaN;
        var key = second.Digest(first.Digest(default(ContentKey).With($"{kind}", dimension), names), names);
        return new(Draw, [.. first.Uses.Union(second.Uses).Append(number)]) { Name = $"{key.ToGuid()}" };
    }

    // The adaptation to a posterior may ask for more draws than there are rows.
    private static Callback ToCallback(double[] column, int number)
    {
        var median = new Lazy<double>(() => column.Order().ElementAt(column.Length / 2));
        return new(values => values[number] == 0 ? median.Value : column[((long)values[number] - 1) % column.Length], [number])
        {
            Name = $"{default(ContentKey).With("column", column).ToGuid()}",
        };
    }

    private SweepFileException NotIndependent(string cause) =>
        totalEffects!.Error(
            InputCode.ConflictingKeys,
            $"total_effects needs independent draws, but {cause}",
            "Leave it out: first_order needs no such thing."
        );

    private sealed record Written(string Name, Scalar Text, Expression Tree, List<WrittenDraw> Calls);
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// The names that a model's formulas can read. What it parses reads the parameters, the species, t and e, in that order,
/// with each defined name replaced by its formula.
/// </summary>
internal sealed class ModelScope
{
    private readonly FormulaBudget budget = new();
    private readonly IReadOnlyList<string> defined;
    private readonly Func<string, Expression> resolve;
    private readonly string[] names;

    /// <param name="defined">The names that stand for formulas.</param>
    /// <param name="resolve">Gives the formula of such a name.</param>
    public ModelScope(
        IReadOnlyList<string> parameters,
        IReadOnlyList<string> species,
        bool hasEnvironment,
        IReadOnlyList<string> defined,
        Func<string, Expression> resolve
    )
    {
        Parameters = parameters;
        Species = species;
        this.defined = defined;
        this.resolve = resolve;

        // Of two equal names the first is meant, so the user's own t wins.
        names = [.. parameters, .. species, .. defined, "t", .. hasEnvironment ? ["e"] : Array.Empty<string>()];
    }

    public IReadOnlyList<string> Parameters { get; }

    public IReadOnlyList<string> Species { get; }

    /// <summary>The names that stand for formulas.</summary>
    public IReadOnlyList<string> Defined => defined;

    /// <summary>The columns of the points file that are no parameters.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public FormulaBudget Budget => budget;

    private int TimePosition => Parameters.Count + Species.Count;

    /// <summary>The variables of the built-in model itself, which has none of the sweep's other parameters.</summary>
    public static ModelScope ForAllee() =>
        new(ModelParameters.Allee.Names, ModelParameters.AlleeSpecies, false, [], name => throw new KeyNotFoundException(name));

    /// <summary>The position of a species among the species.</summary>
    public static int FindSpecies(Scalar name, IReadOnlyList<string> species, string where)
    {
        var position = species.Select(Formula.Fold).ToList().IndexOf(Formula.Fold(name.Text));
        return position >= 0
            ? position
            : throw name.Error(
                InputCode.UnknownName,
                $"unknown species '{name.Text}' in {where}",
                name.Text.Contains(':') ? "Put a space after the colon."
                    : species is ["n"] ? "List the species in the model, as in species: [J, A]. Without that, the only one is n."
                    : Spelling.Suggest(name.Text, species)
            );
    }

    /// <summary>The entries of a mapping by species, in the order of the species.</summary>
    public static SortedDictionary<int, (Scalar Key, Node Value)> BySpecies(
        Mapping map,
        IReadOnlyList<string> species,
        string where
    )
    {
        var entries = new SortedDictionary<int, (Scalar, Node)>();
        foreach (var entry in map.Entries)
        {
            if (!entries.TryAdd(FindSpecies(entry.Key, species, where), entry))
            {
                throw entry.Key.Error(InputCode.Duplicate, $"{entry.Key.Text} is given twice in {where}", "Keep one of them.");
            }
        }

        return entries;
    }

    public Variable SizeOf(int species) => new(Parameters.Count + species);

    public bool ReadsState(Formula formula) => formula.Uses.Any(position => position >= Parameters.Count);

    /// <summary>The defined names that a formula has in it.</summary>
    public IEnumerable<string> DefinedNamesIn(Node node, string what) =>
        Parse(node, what).Uses.Select(position => defined.ElementAtOrDefault(position - TimePosition)).OfType<string>();

    /// <summary>A formula that may read anything.</summary>
    public Formula Read(Node node, string what)
    {
        var written = Parse(node, what);
        return written.Uses.All(position => position < TimePosition)
            ? written
            : budget.Compile(written.Text, written.Tree.Substitute(Replacement), node.Line, what);
    }

    /// <summary>A formula of the parameters.</summary>
    public Formula ReadConstant(Node node, string what)
    {
        var formula = Read(node, what);
        return ReadsState(formula)
            ? throw node.Error(
                InputCode.BadDependence,
                $"{what} cannot depend on {NameOf(formula.Uses.Where(position => position >= Parameters.Count).Min())}",
                "Give a number or a formula of the parameters."
            )
            : formula;
    }

    /// <summary>Refuses a formula that is not a condition, or that never changes.</summary>
    public Formula RequireCondition(Formula formula, Node node, string what)
    {
        var twin = Parameters.FirstOrDefault(name => Species.Contains(name, StringComparer.OrdinalIgnoreCase));
        var hint = twin is null ? "" : $" Names differ by case: {twin} is a parameter.";
        var fix = $"Compare a size, as in {Species[0]} >= 50.{hint}";
        return !formula.IsCondition
                ? throw node.Error(InputCode.BadCondition, $"{what}: '{formula.Text}' is not a condition", fix)
            : !ReadsState(formula)
                ? throw node.Error(InputCode.BadCondition, $"{what}: '{formula.Text}' reads no size, so it never changes", fix)
            : formula;
    }

    /// <summary>Refuses a formula that is not a condition on the sizes alone.</summary>
    public Formula RequireExit(Formula formula, Node node, string what)
    {
        if (formula.Uses.All(position => position < TimePosition))
        {
            return RequireCondition(formula, node, what);
        }

        var readsTime = formula.Uses.Contains(TimePosition);
        throw node.Error(
            InputCode.BadCondition,
            $"{what}: '{formula.Text}' reads {(readsTime ? "t" : "e")}, but can read only sizes and parameters",
            readsTime ? "For the chance by a date, give a method horizons, as in exact: {horizons: [50]}." : "Compare sizes only."
        );
    }

    private Formula Parse(Node node, string what)
    {
        try
        {
            return node.AsFormula(what, names);
        }
        catch (SweepFileException error) when (error.Code == InputCode.UnknownName.Text())
        {
            var unknown = node.Words().Where(word => !names.Contains(word));
            if (PointsParser.DescribeOtherCase(Labels, unknown) is not { } fix)
            {
                throw;
            }

            throw new SweepFileException(error.Code, error.Line, error.Message, fix);
        }
    }

    private string NameOf(int position) =>
        position < TimePosition ? names[position]
        : position == TimePosition ? "t"
        : "e";

    private Expression? Replacement(int position) =>
        position < TimePosition ? null
        : position < TimePosition + defined.Count ? resolve(defined[position - TimePosition])
        : new Variable(position - defined.Count);
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// The names that a model's formulas can read. What it parses reads the parameters, the species, t and e, in that order,
/// with each defined name replaced by its formula.
/// </summary>
internal sealed class ModelScope
{
    private readonly FormulaBudget budget = new();
    private readonly NameTable defined;
    private readonly Func<string, Expression> resolve;
    private readonly NameTable names;

    // It keeps the defined names as they are, to show which a formula reads.
    private readonly TemplateReader literal;

    /// <param name="defined">The names that stand for formulas.</param>
    /// <param name="resolve">Gives the formula of such a name.</param>
    public ModelScope(
        IReadOnlyList<string> parameters,
        IReadOnlyList<string> species,
        bool hasEnvironment,
        IReadOnlyList<string> defined,
        Func<string, Expression> resolve,
        ArrayScope? arrays = null
    )
    {
        Parameters = parameters;
        Species = NameTable.Of(species);
        this.defined = NameTable.Of(defined);
        this.resolve = resolve;

        // Of two equal names the first is meant, so the user's own t wins.
        names = new([.. parameters, .. species, .. defined, "t", .. hasEnvironment ? ["e"] : Array.Empty<string>()]);
        literal = new(names, parameters.Count, arrays ?? ArrayScope.Empty());
        Reader = new(names, parameters.Count, literal.Arrays) { Replacement = Replacement };
        Keys = new(Species, Reader);
    }

    public IReadOnlyList<string> Parameters { get; }

    public NameTable Species { get; }

    public TemplateReader Reader { get; }

    public SpeciesKeys Keys { get; }

    /// <summary>In which it reads formulas.</summary>
    public Turn Turn { get; private set; } = Turn.None;

    /// <summary>The names that stand for formulas.</summary>
    public NameTable Defined => defined;

    /// <summary>The columns of the points file that are no parameters.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public FormulaBudget Budget => budget;

    private int TimePosition => Parameters.Count + Species.Count;

    /// <summary>The variables of the built-in model itself, which has none of the sweep's other parameters.</summary>
    public static ModelScope ForAllee() =>
        new(ModelParameters.Allee.Names, ModelParameters.AlleeSpecies, false, [], name => throw new KeyNotFoundException(name));

    /// <summary>The same names in a turn of a loop.</summary>
    public ModelScope At(Turn turn)
    {
        var scope = (ModelScope)MemberwiseClone();
        scope.Turn = turn;
        return scope;
    }

    /// <summary>The formula of the name at a position; null unless it is a defined one.</summary>
    public Expression? FindDefined(int position) =>
        position >= TimePosition && position < TimePosition + defined.Count ? resolve(defined[position - TimePosition]) : null;

    public Variable SizeOf(int species) => new(Parameters.Count + species);

    public bool ReadsState(Formula formula) => formula.Uses.Any(position => position >= Parameters.Count);

    /// <summary>The defined names that a formula has in it.</summary>
    public IEnumerable<string> DefinedNamesIn(Node node, string what) =>
        from variable in Mentions(node, what)
        where variable.Position >= TimePosition && variable.Position < TimePosition + defined.Count
        select defined[variable.Position - TimePosition];

    /// <param name="owner">What messages call the step or the intervention.</param>
    public UpdateBuilder StartUpdate(string owner) =>
        new(owner, Parameters.Count, Species, names, tree => tree.Substitute(Replacement));

    /// <summary>A formula that may read anything.</summary>
    public Formula Read(Node node, string what)
    {
        var template = Parse(node, what);
        return budget.Compile(template.Text, TemplateReader.Blaming(node, what, () => template.WriteOut(Turn)), node.Line, what);
    }

    /// <summary>A size. One that is computed from tables is rounded, as one that reads parameters will be.</summary>
    public Formula Rounded(Formula size, Node node) =>
        size.Uses.Count == 0 && Parse(node, "").IsArithmeticOfArrays
            ? new(size.Text, new Number(Arithmetic.Round(size.Evaluate([]))))
            : size;

    /// <summary>A formula that may read anything, or one draw with such arguments.</summary>
    public Setting ReadLaw(string name, Node node)
    {
        var reader = new TemplateReader(names, Parameters.Count, Reader.Arrays) { AllowsDraws = true };
        var draws = new List<WrittenDraw>();
        var template = reader.Parse(node, name, Turn);
        var tree = TemplateReader.Blaming(node, name, () => template.WriteOut(Turn, draws));
        Formula Compile(Expression part) => budget.Compile(template.Text, part.Substitute(Replacement), node.Line, name);
        return draws switch
        {
            [] => new(node.Line, name, DrawKind.Value, Compile(tree)),
            [var (kind, first, second)] when tree is Variable => new(
                node.Line,
                name,
                kind,
                Compile(first),
                second is null ? null : Compile(second)
            ),
            _ => throw node.Error(
                InputCode.BadDependence,
                $"{name}: '{template.Text}' is more than one draw, so its chances are not known",
                "Put the arithmetic inside one draw, as in binomial(J + A, p)."
            ),
        };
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

    private IEnumerable<Variable> Mentions(Node node, string what)
    {
        _ = Parse(node, what);
        var template = literal.Parse(node, what, Turn);
        return TemplateReader.Blaming(node, what, () => template.WriteOut(Turn)).Nodes().OfType<Variable>().Distinct();
    }

    private Template Parse(Node node, string what)
    {
        try
        {
            return Reader.Parse(node, what, Turn);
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
        position < TimePosition ? null : FindDefined(position) ?? new Variable(position - defined.Count);
}

using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>Whatever reads only a model's parameters. It is a program's data and not its code.</summary>
internal sealed class LaneConstants(LaneProgram program, Model model)
{
    private const double LargestWhole = 1e12;

    // Factors within this of 1 can be multiplied in any order.
    private const double LargestFolded = 1e50;

    // No run gets so far, and a multiple of it is still a number.
    private const double LatestTime = 1e200;

    private readonly int[] drivers = model.Drivers;
    private readonly Dictionary<Expression, Dependence> dependences = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expression, LaneValue> known = [];

    private enum Dependence
    {
        Parameters,
        State,
        Drivers,
    }

    public LaneProgram Program => program;

    /// <summary>Null unless it reads only parameters.</summary>
    public double? ValueOf(Expression tree) =>
        DependenceOf(tree) == Dependence.Parameters ? ScalarCompiler.Compile(tree)(model.Values) : null;

    /// <summary>Whether it reads t or noise.</summary>
    public bool Varies(Expression tree) => DependenceOf(tree) == Dependence.Drivers;

    /// <summary>Its range over all time if it reads nothing else but parameters; otherwise null.</summary>
    public Interval? RangeOverAllTime(Expression tree)
    {
        var definition = model.Definition;
        if (tree.FindUses().Any(use => use >= definition.FirstSpecies && use != definition.TimePosition))
        {
            return null;
        }

        Interval[] box = [.. model.Values.Select(Interval.At), .. new Interval[definition.Species.Count], new(0, LatestTime)];
        return Interval.Of(tree, box);
    }

    /// <summary>Equal trees get the same constant, so that what is computed from them is computed once.</summary>
    public LaneValue Of(Expression tree, double value)
    {
        var key = tree.Terms < TermsOfSharedTree ? tree : new Number(value);
        if (!known.TryGetValue(key, out var own))
        {
            known[key] = own = new(program.Constant(value), value >= 0, double.IsInteger(value) && Math.Abs(value) <= LargestWhole);
        }

        return own;
    }

    /// <summary>Variables for a function that reads these positions, and those of them that are not parameters.</summary>
    public (double[] Variables, int[] Read) PrepareCall(int[] uses) =>
        (
            [.. model.Values, .. new double[model.Definition.Variables.Count + uses.DefaultIfEmpty().Max()]],
            Array.FindAll(uses, use => use >= model.Definition.FirstSpecies)
        );

    /// <summary>
    /// A rate with the constant factors as one, and those that vary last. That spares divisions, and changes only the last bits.
    /// </summary>
    public Expression Regroup(Expression rate)
    {
        List<(Expression Tree, bool Divides)> Factors(Expression tree, bool divides) =>
            tree is Call { Operation: Operation.Multiply or Operation.Divide, Terms: < TermsOfSharedTree } call
            && ValueOf(call) is null
            && !divides
                ? [.. Factors(call.First, false), .. Factors(call.Second!, call.Operation == Operation.Divide)]
                : [(tree, divides)];
        static Expression Product(Expression first, (Expression Tree, bool Divides) next) =>
            new Call(next.Divides ? Operation.Divide : Operation.Multiply, first, next.Tree);
        var factors = Factors(rate, false).OrderBy(each => DependenceOf(each.Tree)).ToList();
        var areOrdinary = factors.All(each =>
            ValueOf(each.Tree) is not { } value
            || Math.Abs(value) is > 1 / LargestFolded and < LargestFolded
            || (value == 0 && !each.Divides)
        );
        return !areOrdinary ? rate
            : factors[0].Divides ? factors.Aggregate((Expression)new Number(1), Product)
            : factors.Skip(1).Aggregate(factors[0].Tree, Product);
    }

    private Dependence DependenceOf(Expression? tree)
    {
        if (tree is not Call call)
        {
            int[] uses = tree is Variable variable ? [variable.Position] : (tree as Callback)?.Uses ?? [];
            return uses.Any(drivers.Contains) ? Dependence.Drivers
                : uses.Any(use => use >= model.Definition.FirstSpecies) ? Dependence.State
                : Dependence.Parameters;
        }

        if (!dependences.TryGetValue(call, out var own))
        {
            dependences[call] = own = new[] { call.First, call.Second, call.Third }.Max(DependenceOf);
        }

        return own;
    }
}

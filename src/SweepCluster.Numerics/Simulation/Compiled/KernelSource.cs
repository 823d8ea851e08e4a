using System.Globalization;
using System.Text;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>A species' size in a kernel's formula.</summary>
internal sealed record SizeNode(int Species) : Expression;

/// <summary>A row of inputs in a kernel's formula.</summary>
internal sealed record InputNode(int Row) : Expression;

/// <summary>A constant in a kernel's formula, and what the kernel may assume of it.</summary>
internal sealed record ConstantNode(int Row, bool IsNonNegative, bool IsWhole) : Expression;

/// <summary>
/// A problem in the form that is compiled. Whatever reads only parameters is data and not code, so that the points of a sweep
/// share one kernel.
/// </summary>
internal sealed class KernelSource
{
    /// <summary>Up to here, sums of sizes are exact. Larger sizes are left to <see cref="PathSimulator"/>.</summary>
    private const double LargestSize = 1e12;
    private const double LargestWhole = 1e9;

    private readonly Model model;
    private readonly Dictionary<Expression, int> rows = [];
    private readonly StringBuilder shape = new();

    public KernelSource(Problem problem, PathSimulator path)
    {
        model = problem.Model;
        var definition = model.Definition;
        HasEnvironment = model.Environment is not null;
        InputRows = LaneRows.FirstTrigger + path.Triggers.Length;
        Rates = [.. definition.Events.Select(each => Translate(each.Rate.Tree))];
        Jumps = [.. definition.Events.Select(TranslateJumps)];
        var partsOfRates = ScalarParts.Count;
        var exits = new[] { problem.Question.Target, problem.Question.Failure }.OfType<Exit>();
        Exits = [.. exits.Select(exit => Translate(exit.ToFormula(definition).Tree))];
        Triggers = [.. path.Schedule.Triggered.Select(each => Translate(each.Condition!.Tree))];
        SizeLimits = [.. path.SizeLimits.Select(limit => Constant(new Number(Math.Min(limit, LargestSize)), isCompared: false))];
        var isClosed = definition.Interventions.Count == 0
            && Jumps.All(jumps => jumps?.Sum(jump => Constants[jump.Size.Row]) <= 0);
        MayPassLimits = !isClosed || problem.Question.Start.Sum() > Math.Min(LargestSize, path.SizeLimits.Min());

        // Scalar parts are evaluated before a step, and conditions after it.
        CanCompile = !path.ChangesBetweenEvents && Rates.Length > 0 && ScalarParts.Count == partsOfRates;
        Shape = $"{HasEnvironment} {MayPassLimits} {Rates.Length} {Exits.Length} {Triggers.Length} {SizeLimits.Length} {shape}";
    }

    public bool CanCompile { get; }

    /// <summary>Equal for sources that compile to the same code.</summary>
    public string Shape { get; }

    public bool HasEnvironment { get; }

    public Expression[] Rates { get; }

    /// <summary>For each event its fixed jumps; null if one is random or depends on the state.</summary>
    public (int Species, ConstantNode Size)[]?[] Jumps { get; }

    public Expression[] Exits { get; }

    public Expression[] Triggers { get; }

    public ConstantNode[] SizeLimits { get; }

    /// <summary>False if the species' total never rises and starts within every limit.</summary>
    public bool MayPassLimits { get; }

    public int InputRows { get; private set; }

    public List<double> Constants { get; } = [];

    /// <summary>The parts of the rates that have no exactly rounded vector form, such as exp and pow.</summary>
    public List<(int Row, Formula Formula)> ScalarParts { get; } = [];

    /// <summary>The operations and operands of one step: a measure of its cost.</summary>
    public int Nodes { get; private set; }

    public static bool IsComparison(Operation operation) => operation is >= Operation.Less and <= Operation.NotEqual;

    private static bool HasVectorForm(Call call) =>
        call.Operation switch
        {
            Operation.Negate or Operation.Abs or Operation.Sqrt or Operation.Not => true,
            Operation.Power => call.Second is Number { Value: 2 },
            Operation.Mod => false,
            _ => call.Second is not null,
        };

    private bool IsConstant(Expression tree) =>
        tree switch
        {
            Variable variable => variable.Position < model.Definition.FirstSpecies,
            Call call => IsConstant(call.First) && (call.Second is null || IsConstant(call.Second)) && (call.Third is null || IsConstant(call.Third)),
            _ => tree is Number,
        };

    private Expression Translate(Expression tree, bool isCompared = false)
    {
        Nodes++;
        if (IsConstant(tree))
        {
            return Constant(tree, isCompared);
        }

        if (tree is Variable variable)
        {
            shape.Append(CultureInfo.InvariantCulture, $"v{variable.Position - model.Definition.FirstSpecies} ");
            return variable.Position < model.Definition.TimePosition
                ? new SizeNode(variable.Position - model.Definition.FirstSpecies)
                : new InputNode(LaneRows.Environment);
        }

        if (tree is not Call call || !HasVectorForm(call))
        {
            ScalarParts.Add((InputRows, new("", tree)));
            shape.Append("part ");
            return new InputNode(InputRows++);
        }

        shape.Append(CultureInfo.InvariantCulture, $"{call.Operation} ");
        var compares = call.Operation == Operation.Subtract || IsComparison(call.Operation);
        var first = Translate(call.First, compares);
        return call.Operation == Operation.Power
            ? new Call(Operation.Multiply, first, first)
            : new Call(call.Operation, first, call.Second is null ? null : Translate(call.Second, compares), call.Third is null ? null : Translate(call.Third));
    }

    // Being whole is noted only where it saves a check, so that few points differ in shape.
    private ConstantNode Constant(Expression tree, bool isCompared)
    {
        var value = ScalarCompiler.Compile(tree)(model.Values);
        if (tree is Number || !rows.TryGetValue(tree, out var row))
        {
            row = Constants.Count;
            rows[tree] = row;
            Constants.Add(value);
        }

        var input = new ConstantNode(row, value >= 0, isCompared && IsSmallWhole(value));
        shape.Append(CultureInfo.InvariantCulture, $"c{row}{(input.IsNonNegative ? '+' : '-')}{(input.IsWhole ? 'w' : ' ')}");
        return input;
    }

    private static bool IsSmallWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= LargestWhole;

    private (int Species, ConstantNode Size)[]? TranslateJumps(ModelEvent source)
    {
        var areFixed = source.Changes.All(change =>
            change.Kind == JumpKind.Fixed && IsConstant(change.Size.Tree) && IsSmallWhole(change.Size.Evaluate(model.Values))
        );
        shape.Append(areFixed ? $"jumps {string.Join(' ', source.Changes.Select(change => change.Species))};" : "varies;");
        Nodes += 2 * source.Changes.Length;
        return areFixed
            ? Array.ConvertAll(source.Changes, change => (change.Species, Constant(change.Size.Tree, isCompared: false)))
            : null;
    }
}

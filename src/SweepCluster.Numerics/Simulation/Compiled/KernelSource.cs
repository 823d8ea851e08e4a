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

/// <summary>A formula that the kernel must check to be 0 or more.</summary>
internal sealed record NonNegativeNode(Expression Operand) : Expression;

/// <summary>
/// A long named formula with several uses. The first leaves its value in a row of inputs, which the others read.
/// </summary>
internal sealed record SharedNode(int Row, Expression Operand, bool IsNonNegative) : Expression
{
    public bool Equals(SharedNode? other) => Row == other?.Row;

    public override int GetHashCode() => Row;
}

/// <summary>
/// A problem in the form that is compiled. Whatever reads only parameters is data and not code, so that the points of a sweep
/// share one kernel.
/// </summary>
internal sealed class KernelSource
{
    /// <summary>Up to here, sums of sizes are exact. Larger sizes are left to <see cref="PathSimulator"/>.</summary>
    private const double LargestSize = 1e12;
    private const double LargestWhole = 1e9;

    // A formula with fewer terms is written out at each use, where a pass computes it once in any case.
    private const long FewestTermsShared = 100;

    private readonly Model model;
    private readonly Dictionary<Expression, SharedNode?> shared = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expression, int> rows = [];
    private readonly StringBuilder shape = new();
    private readonly Thinning? thinning;
    private bool hasBounds = true;

    public KernelSource(Problem problem, PathSimulator path)
    {
        model = problem.Model;
        var definition = model.Definition;
        HasEnvironment = model.Environment is not null;
        InputRows = LaneRows.FirstTrigger + path.Triggers.Length;
        thinning = path.Thinning;
        FindShared(definition.Events.Select(each => each.Rate));
        var bounds = definition.Events.Select(TranslateRate).ToArray();
        Rates = Array.ConvertAll(bounds, each => each.Low);
        HighRates = thinning is null ? null : Array.ConvertAll(bounds, each => each.High);
        Jumps = [.. definition.Events.Select(TranslateJumps)];
        var partsOfRates = ScalarParts.Count;
        var exits = new[] { problem.Question.Target, problem.Question.Failure }.OfType<Exit>();
        // Conditions read the state after the step, and so share nothing with the rates.
        FindShared(path.Schedule.Conditional.Select(each => each.Condition!));
        Exits = [.. exits.Select(exit => Translate(exit.ToFormula(definition).Tree))];
        Triggers = [.. path.Schedule.Conditional.Select(each => Translate(each.Condition!.Tree))];
        SizeLimits = [.. path.SizeLimits.Select(limit => Constant(new Number(Math.Min(limit, LargestSize)), isCompared: false))];
        var isClosed =
            definition.Interventions.Count == 0 && Jumps.All(jumps => jumps?.Sum(jump => Constants[jump.Size.Row]) <= 0);
        MayPassLimits = !isClosed || problem.Question.Start.Sum() > Math.Min(LargestSize, path.SizeLimits.Min());

        // Scalar parts are evaluated before a step, and conditions after it.
        CanCompile =
            hasBounds
            && thinning?.HasSqueeze != false
            && !path.Schedule.HasTimedConditions
            && definition.Step is null
            && Rates.Length > 0
            && ScalarParts.Count == partsOfRates;
        Shape = $"{(HasEnvironment, MayPassLimits, thinning is null, Exits.Length, Triggers.Length, SizeLimits.Length)} {shape}";
    }

    /// <summary>Null for a path with a dependency graph, which no kernel takes.</summary>
    public static KernelSource? For(Problem problem, PathSimulator path) => path.Graph is null ? new(problem, path) : null;

    public bool CanCompile { get; }

    /// <summary>Equal for sources that compile to the same code.</summary>
    public string Shape { get; }

    public bool HasEnvironment { get; }

    /// <summary>Of rates that change between events, their lower bounds.</summary>
    public Expression[] Rates { get; }

    /// <summary>The upper bounds; null if no rate changes between events.</summary>
    public Expression[]? HighRates { get; }

    /// <summary>
    /// For each part that <see cref="Thinning"/> bounds over a window: the row of its low end, before that of its high end.
    /// </summary>
    public List<(int Row, int Place)> WindowParts { get; } = [];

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

    /// <summary>Those that <see cref="PathSimulator"/> evaluates besides, since it shares no values among the formulas.</summary>
    public long RepeatedNodes { get; private set; }

    // A square is a product.
    private static bool HasVectorForm(Call call) =>
        Operations.Of(call.Operation).HasVectorForm || call is { Operation: Operation.Power, Second: Number { Value: 2 } };

    private static Expression Checked(Expression tree) => VectorFormulas.IsNonNegative(tree) ? tree : new NonNegativeNode(tree);

    private void FindShared(IEnumerable<Formula> formulas)
    {
        shared.Clear();
        var seen = new HashSet<Expression>(ReferenceEqualityComparer.Instance);
        var waiting = new Stack<Expression?>(formulas.Select(formula => formula.Tree));
        while (waiting.TryPop(out var node))
        {
            if (node is not Call call || call.Terms < FewestTermsShared)
            {
                continue;
            }

            if (seen.Add(call))
            {
                Array.ForEach([call.First, call.Second, call.Third], waiting.Push);
            }
            else
            {
                shared[call] = null;
            }
        }
    }

    private bool IsConstant(Expression? tree) =>
        tree switch
        {
            Call { Terms: >= TermsOfSharedTree } when tree.FindUses().Any(use => use >= model.Definition.FirstSpecies) => false,
            Variable variable => variable.Position < model.Definition.FirstSpecies,
            Call call => IsConstant(call.First) && IsConstant(call.Second) && IsConstant(call.Third),
            _ => tree is null or Number,
        };

    private (Expression Low, Expression High) TranslateRate(ModelEvent source, int place)
    {
        if (thinning?.SeparatedRate(place) is { } separated)
        {
            return TranslateBounds(separated);
        }

        var rate = Translate(source.Rate.Tree);
        return (rate, rate);
    }

    // The bits of Interval.Of, wherever the operands of products and quotients are not negative.
    private (Expression Low, Expression High) TranslateBounds(Expression tree)
    {
        if (tree is Variable variable)
        {
            if (thinning!.StatePart(variable.Position) is { } part)
            {
                var value = Translate(part);
                return (value, value);
            }

            shape.Append("window ");
            WindowParts.Add((InputRows, variable.Position));
            return (new InputNode(InputRows++), new InputNode(InputRows++));
        }

        var call = (Call)tree;
        var operation = call.Operation;
        Nodes += 2;
        shape.Append(CultureInfo.InvariantCulture, $"bounds {operation} ");
        var x = TranslateBounds(call.First);
        var y = call.Second is null ? x : TranslateBounds(call.Second);
        var z = call.Third is null ? x : TranslateBounds(call.Third);
        switch (operation)
        {
            case Operation.Add or Operation.Min or Operation.Max:
                return (new Call(operation, x.Low, y.Low), new Call(operation, x.High, y.High));
            case Operation.Subtract:
                return (new Call(operation, x.Low, y.High), new Call(operation, x.High, y.Low));
            case Operation.Multiply:
                return (new Call(operation, Checked(x.Low), Checked(y.Low)), new Call(operation, x.High, y.High));
            case Operation.Divide:
                return (new Call(operation, Checked(x.Low), y.High), new Call(operation, x.High, Checked(y.Low)));
            case Operation.If:
                return TranslateChoice(x, y, z);
            default:
                hasBounds = false;
                return x;
        }
    }

    // A condition that is not the same throughout the window fails the check.
    private static (Expression Low, Expression High) TranslateChoice(
        (Expression Low, Expression High) condition,
        (Expression Low, Expression High) then,
        (Expression Low, Expression High) otherwise
    )
    {
        var spread = new NonNegativeNode(new Call(Operation.Subtract, condition.Low, condition.High));
        var holds = new Call(Operation.Add, condition.Low, spread);
        return (new Call(Operation.If, holds, then.Low, otherwise.Low), new Call(Operation.If, holds, then.High, otherwise.High));
    }

    private Expression Translate(Expression tree, bool isCompared = false)
    {
        if (!shared.TryGetValue(tree, out var node) || IsConstant(tree))
        {
            return WriteOut(tree, isCompared);
        }

        RepeatedNodes += node is null ? 0 : tree.Terms;
        if (node is null)
        {
            shape.Append("shared ");
            var operand = WriteOut(tree, isCompared);
            shared[tree] = node = new(InputRows++, operand, VectorFormulas.IsNonNegative(operand));
        }

        shape.Append(CultureInfo.InvariantCulture, $"s{node.Row} ");
        return node;
    }

    private Expression WriteOut(Expression tree, bool isCompared)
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
        var compares = call.Operation == Operation.Subtract || call.Kind == OperationKind.Comparison;
        var first = Translate(call.First, compares);
        if (call.Operation == Operation.Power)
        {
            return new Call(Operation.Multiply, first, first);
        }

        var second = call.Second is null ? null : Translate(call.Second, compares);
        return new Call(call.Operation, first, second, call.Third is null ? null : Translate(call.Third));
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

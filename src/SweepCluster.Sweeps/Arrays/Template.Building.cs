using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.ArraySyntax;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>The part of a template that builds trees.</summary>
internal sealed partial class Template
{
    // A sum of up to so many terms is added from the left, as if it were typed. A longer one is added in groups, which keeps its
    // tree shallow.
    private const int LongestPlainSum = 256;
    private const int TermsInGroup = 16;

    private static readonly Number Zero = new(0);
    private static readonly Number One = new(1);

    // A sum that is the same in many turns is built once, and is one object in all their trees.
    private readonly Dictionary<Expression, BuiltTrees?> built = new(
        ReferenceEqualityComparer.Instance
    );

    private List<WrittenDraw>? drawn;

    /// <summary>What stands for the name at a position; null to keep it.</summary>
    public Func<int, Expression?>? Replacement { get; init; }

    /// <summary>Those that the parser collected.</summary>
    public IReadOnlyList<WrittenDraw> Draws { get; init; } = [];

    /// <summary>The tree in one turn.</summary>
    /// <param name="draws">Collects its draws, as <see cref="FormulaParser.Draws"/> does.</param>
    /// <exception cref="FormulaException">An index or a cell is not allowed.</exception>
    public Expression WriteOut(Turn turn, List<WrittenDraw>? draws = null)
    {
        drawn = draws;
        return Naming(turn, static (self, at) => self.Build(self.Tree, at));
    }

    private Expression Build(Expression node, Turn turn) =>
        node switch
        {
            Call call => Build(call, turn),
            Variable { Position: var at } when at >= names.Count => BuildDraw(Draws[at - names.Count], turn),
            Variable { Position: var at } => Replacement?.Invoke(at) ?? node,
            Reduction or Interpolation => Remembered(node, turn),
            ArraySyntax when Find(node, turn, false) is { } known => new Number(NumberOf(known)),
            Word word when arrays.Find(word.Name, null) is null => throw FormulaParser.UnknownName(word.Name, text, names),
            Word or Subscript => Element(arrays.Require(NameOf(node), null), IndicesOf(node, turn)),
            _ => node,
        };

    private Expression Build(Call call, Turn turn)
    {
        // Without simplifying, only what cannot stand in a tree is worked out: names, and the branch that an index rules out.
        var isForced =
            (call.Operation is Operation.Equal or Operation.NotEqual && AreNamesEqual(call, turn) is not null)
            || call is { Operation: Operation.Negate, First: ArraySyntax };
        if ((arrays.Simplifies || isForced) && Find(call, turn, false) is { } known)
        {
            return new Number(NumberOf(known));
        }

        var x = Build(call.First, turn);
        if (call.Operation == Operation.If)
        {
            var mayChoose = arrays.Simplifies || AllOf(call.First).Any(part => part is ArraySyntax);
            return mayChoose && ((x as Number)?.Value ?? Find(call.First, turn, false)?.Number) is { } truth and not double.NaN
                ? Build(truth == 0 ? call.Third! : call.Second!, turn)
                : new Call(Operation.If, x, Build(call.Second!, turn), Build(call.Third!, turn));
        }

        return Join(call.Operation, x, call.Second is null ? null : Build(call.Second, turn));
    }

    private Expression Join(Operation operation, Expression x, Expression? y) =>
        (operation, x, y) switch
        {
            _ when !arrays.Simplifies => new Call(operation, x, y),
            (Operation.Multiply or Operation.Divide or Operation.And, Number { Value: 0 }, _) => Zero,
            (_, Number first, Number or null) => new Number(Compute(operation, first.Value, (y as Number)?.Value ?? 0)),
            (Operation.Multiply, _, Number { Value: 0 }) => Zero,
            (Operation.Add, Number { Value: 0 }, { } second) => second,
            (Operation.Add or Operation.Subtract, _, Number { Value: 0 }) => x,
            _ => new Call(operation, x, y),
        };

    private Expression Element(IndexedArray array, KnownValue[] indices)
    {
        if (array is TableArray table)
        {
            return new Number(NumberOf(table.Read(indices)));
        }

        var name = ((ModelArray)array).NameOf(indices);
        var position = names.PositionOf(name);
        return position >= 0
            ? Replacement?.Invoke(position) ?? new Variable(position)
            : throw FormulaParser.UnknownName(name, text, names);
    }

    // Each turn has a draw of its own. One of no individuals, or with no chance, is none.
    private Expression BuildDraw(WrittenDraw draw, Turn turn)
    {
        var second = draw.Second is null ? null : Build(draw.Second, turn);
        if (arrays.Simplifies && draw.Kind == DrawKind.Binomial && second == Zero)
        {
            return Zero;
        }

        var first = Build(draw.First, turn);
        if (arrays.Simplifies && draw.Kind == DrawKind.Poisson && first == Zero)
        {
            return Zero;
        }

        drawn?.Add(new(draw.Kind, first, second));
        return new Variable(names.Count + (drawn?.Count ?? 1) - 1);
    }

    private Expression Remembered(Expression node, Turn turn)
    {
        Expression Anew() => node is Reduction reduction ? Reduce(reduction, turn) : Interpolate((Interpolation)node, turn);
        if (!built.TryGetValue(node, out var known))
        {
            built[node] = known = MayBeShared(node, turn)
                ? new([.. AllOf(node).OfType<Word>().Select(word => word.Name).Distinct()], [])
                : null;
        }

        if (known is null)
        {
            return Anew();
        }

        var key = string.Join('\n', known.Words.Select(word => turn.Find(word)?.Describe()));
        return known.Trees.TryGetValue(key, out var result) ? result : known.Trees[key] = Anew();
    }

    // Whether the indices decide its tree. They do not if it has a draw, or an array that takes its element from outside.
    private bool MayBeShared(Expression node, Turn turn)
    {
        var inner = AllOf(node).SelectMany(part => part switch
        {
            Reduction { Loops: [] } reduction => reduction.Operands.SelectMany(term => ArraysIn(term, turn)),
            Reduction reduction => reduction.Loops.Select(loop => loop.Domain),
            Interpolation interpolation => [interpolation.Xs, interpolation.Ys],
            Length length => [length.Array],
            _ => [],
        });
        bool IsOuterArray(Expression part) =>
            turn.ElementOf(part) is not null && (part is not Word word || arrays.Find(word.Name, null) is not null);
        return !AllOf(node)
            .Except<Expression>(inner, ReferenceEqualityComparer.Instance)
            .Any(part => (part as Variable)?.Position >= names.Count || IsOuterArray(part));
    }

    private Expression Reduce(Reduction reduction, Turn outer)
    {
        var terms = new List<Expression>();
        var count = 0;
        foreach (var term in reduction.Operands)
        {
            foreach (
                var turn in reduction.Loops.Length > 0
                    ? TurnsOf(reduction.Loops, outer)
                    : TurnsOverElements(term, outer, reduction.Operands.Length == 1)
            )
            {
                var value = Naming(turn, (self, at) =>
                    reduction.Filter is null || self.Holds(reduction.Filter, at) ? self.Build(term, at) : null
                );
                count += value is null ? 0 : 1;
                if (value is not null && !(arrays.Simplifies && reduction.Operation == Operation.Add && value == Zero))
                {
                    terms.Add(value);
                }

                if (terms.Count > FormulaBudget.TermLimit / 2)
                {
                    throw new FormulaException(
                        InputCode.OverLimit,
                        $"the {reduction.Function} in '{text}' is over the limit of {FormulaBudget.TermLimit / 2} terms",
                        "Take fewer."
                    );
                }
            }
        }

        if (count == 0 && reduction.Function is "min" or "max" or "mean")
        {
            throw new FormulaException(
                InputCode.BadValue,
                $"the {reduction.Function} in '{text}' has no terms",
                "Widen its range."
            );
        }

        // The whole of a single truth must be one too.
        var neutral = reduction.Operation is Operation.Add or Operation.Or ? Zero : One;
        if (terms.Count == 0 || (terms.Count == 1 && reduction.Operation is Operation.And or Operation.Or))
        {
            terms.Add(neutral);
        }

        Expression FromLeft(IEnumerable<Expression> some) => some.Aggregate((x, y) => Join(reduction.Operation, x, y));
        for (var isLong = terms.Count > LongestPlainSum; isLong && terms.Count > TermsInGroup;)
        {
            terms = [.. terms.Chunk(TermsInGroup).Select(FromLeft)];
        }

        return reduction.Function == "mean" ? Join(Operation.Divide, FromLeft(terms), new Number(count)) : FromLeft(terms);
    }

    // The whole arrays and the slices in a formula, but for those that a sum within it runs over.
    private IEnumerable<Expression> ArraysIn(Expression node, Turn turn) =>
        node switch
        {
            Word word => turn.Find(word.Name) is null && arrays.Find(word.Name, null) is not null ? [node] : [],
            Subscript subscript when subscript.Indices.Any(index => index is Slice) => [node],
            Subscript subscript => subscript.Indices.Where(index => index is not Word).SelectMany(index => ArraysIn(index, turn)),
            Variable { Position: var at } when at >= names.Count => new[]
            {
                Draws[at - names.Count].First,
                Draws[at - names.Count].Second,
            }
                .OfType<Expression>()
                .SelectMany(argument => ArraysIn(argument, turn)),
            Interpolation interpolation => ArraysIn(interpolation.At, turn),
            Reduction or Length => [],
            _ => PartsOf(node).SelectMany(part => ArraysIn(part, turn)),
        };

    // Whole arrays are matched by their indices, and so by the names of their rows; slices by their places.
    private IEnumerable<Turn> TurnsOverElements(Expression term, Turn outer, bool isAlone)
    {
        var parts = ArraysIn(term, outer).ToArray();
        var lists = Array.ConvertAll(parts, part => ElementsOf(part, outer).ToArray());
        if (parts.Length == 0)
        {
            return !isAlone
                ? [outer]
                : throw new FormulaException(
                    InputCode.WrongShape,
                    $"'{text}' runs over one value only",
                    "Give the sum an index of its own, as in sum(n[j] for j in site), or a whole array, as in sum(n)."
                );
        }

        if (Array.FindIndex(lists, list => list.Length != lists[0].Length) is >= 0 and var odd)
        {
            throw new FormulaException(
                InputCode.WrongShape,
                $"in '{text}', {NameOf(parts[0])} has {lists[0].Length} elements and {NameOf(parts[odd])} has {lists[odd].Length}",
                "Give them as many, or write the indices, as in sum(area[i]*n[i] for i in site)."
            );
        }

        arrays.CountTurns(lists[0].Length);
        var leading = Array.FindIndex(parts, part => part is Word);
        return lists[0]
            .Select(
                (_, k) =>
                    parts
                        .Index()
                        .Aggregate(outer, (turn, part) =>
                            turn.WithElement(part.Item, lists[part.Item is Word ? leading : part.Index][k])
                        )
            );
    }

    // A balanced tree of choices between the rows. Each piece is held to its two ends, so that intervals over it stay narrow.
    private Expression Interpolate(Interpolation interpolation, Turn turn)
    {
        Expression[] Values(Expression array) =>
            [.. ElementsOf(array, turn).Select(element => Build(array, turn.WithElement(array, element)))];
        var at = Build(interpolation.At, turn);
        var ys = Values(interpolation.Ys);
        var xs = Array.ConvertAll(Values(interpolation.Xs), x => (x as Number)?.Value ?? double.NaN);
        var fall = Enumerable.Range(0, xs.Length).FirstOrDefault(i => !double.IsFinite(xs[i]) || (i > 0 && xs[i] <= xs[i - 1]), -1);
        if (xs.Length != ys.Length || xs.Length == 0 || fall >= 0)
        {
            var name = NameOf(interpolation.Xs);
            throw new FormulaException(
                InputCode.BadTable,
                fall >= 0
                    ? $"{name} must be numbers that rise from row to row, but {name}[{fall + 1}] is {NumberText.Exact(xs[fall])}"
                    : $"in '{text}', {name} has {xs.Length} values and {NameOf(interpolation.Ys)} has {ys.Length}",
                $"Give interpolate two columns of one table, sorted by {name} and with each value of it once."
            );
        }

        Expression Piece(int i)
        {
            if (interpolation.IsConstant || xs.Length == 1 || ys[i] == ys[i + 1])
            {
                return ys[i];
            }

            var share = new Call(
                Operation.Divide,
                new Call(Operation.Subtract, at, new Number(xs[i])),
                new Number(xs[i + 1] - xs[i])
            );
            var held = new Call(Operation.Min, One, new Call(Operation.Max, Zero, share));
            Expression rise = (ys[i], ys[i + 1]) is (Number from, Number to)
                ? new Number(to.Value - from.Value)
                : new Call(Operation.Subtract, ys[i + 1], ys[i]);
            return new Call(Operation.Add, ys[i], new Call(Operation.Multiply, rise, held));
        }

        Expression Choose(int first, int end) =>
            end - first > 1 && (first + end) / 2 is var middle
                ? new Call(
                    Operation.If,
                    new Call(Operation.Less, at, new Number(xs[middle])),
                    Choose(first, middle),
                    Choose(middle, end)
                )
                : Piece(first);
        var curve = Choose(0, interpolation.IsConstant ? xs.Length : xs.Length - 1);
        return at is Number && ys.All(y => y is Number) ? new Number(RoundOff.Evaluate(curve, [])) : curve;
    }

    /// <param name="Trees">By the values of the indices among those words.</param>
    private sealed record BuiltTrees(string[] Words, Dictionary<string, Expression> Trees);
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.ArraySyntax;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>
/// A formula that is parsed once and written out for each turn of its loops, as a tree without arrays. This part works out what is
/// known when the file is read, and builds nothing, so that a turn that is left out costs little.
/// </summary>
/// <param name="names">Those that it was parsed with. The first are parameters.</param>
internal sealed partial class Template(string text, Expression tree, NameTable names, int parameters, ArrayScope arrays)
{
    public string Text => text;

    public Expression Tree => tree;

    /// <summary>Those of its draws.</summary>
    public IEnumerable<Expression> Arguments => Draws.SelectMany(draw => new[] { draw.First, draw.Second }).OfType<Expression>();

    /// <summary>All its nodes, with those of its draws.</summary>
    public IEnumerable<Expression> Parts => Arguments.Prepend(tree).SelectMany(AllOf);

    /// <summary>Whether it computes with arrays or indices, and is more than one cell of a table.</summary>
    public bool IsArithmeticOfArrays => tree is Call or Reduction or Interpolation && Parts.Any(part => part is ArraySyntax);

    /// <summary>Whether it is plain that it is 0, whatever the parameters and the sizes are.</summary>
    public bool IsZero(Turn turn) => Naming(turn, static (self, at) => self.Find(self.Tree, at, false) is { Number: 0 });

    /// <exception cref="FormulaException">It is not the same at all points and states.</exception>
    public bool Holds(Turn turn) => Naming(turn, static (self, at) => self.Holds(self.Tree, at));

    /// <summary>The turns of some loops within another turn, with the last index varying fastest.</summary>
    public IEnumerable<Turn> TurnsOf(Loop[] loops, Turn outer)
    {
        bool IsIndependent(Loop loop) => !AllOf(loop.Domain).OfType<Word>().Any(word => loops.Any(each => each.Index == word.Name));
        IEnumerable<Turn> turns = [outer];
        var count = 1.0;
        foreach (var loop in loops)
        {
            count *= IsIndependent(loop) ? ValuesOf(loop.Domain, outer).Count : 1;
            turns = turns.SelectMany(turn => Counted(ValuesOf(loop.Domain, turn)), (turn, value) => turn.With(loop.Index, value));
        }

        arrays.CountTurns(count, isForecast: true);
        return turns;
    }

    /// <summary>What an index runs over.</summary>
    public (long Count, IEnumerable<KnownValue> Values) ValuesOf(Expression domain, Turn turn)
    {
        if (domain is Slice { From: { } from, To: { } to })
        {
            double End(Expression end) =>
                Value(end, turn) is var value && double.IsInteger(value.Number) && Math.Abs(value.Number) <= ArrayScope.TurnLimit
                    ? value.Number
                    : throw Error(
                        InputCode.BadRange,
                        $"a range in '{text}' has the end {value}",
                        "Give whole numbers, within the limit of 2.1e8.",
                        turn
                    );
            var first = End(from);
            var count = (int)Math.Max(0, End(to) - first + 1);
            return (count, Enumerable.Range(0, count).Select(i => new KnownValue(first + i)));
        }

        var values = domain switch
        {
            ValueList list => Array.ConvertAll(list.Items, item => Index(item, turn)),
            Word { Name: var name } => arrays.Tables.FindTable(name)?.Rows.Values ?? arrays.Require(name, 1).ValuesOf(0),
            _ => throw new FormulaException(
                InputCode.BadRange,
                $"'{text}' gives an index nothing to run over",
                "Give the name of a table, a range such as 1:5, or a list such as [-1, 1]."
            ),
        };
        return (values.Count, values);
    }

    /// <summary>The value of an index that stands in it.</summary>
    public KnownValue IndexIn(Expression node, Turn turn) => Naming(turn, (self, at) => self.Index(node, at));

    /// <summary>Adds to an error that is met within a loop in which turn that is.</summary>
    public static T Locate<T>(Turn turn, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (FormulaException error) when (!error.IsLocated)
        {
            throw Error(error.Code, error.Message, error.Fix, turn);
        }
    }

    // A word that means nothing else is the name of a row.
    private KnownValue Index(Expression node, Turn turn) =>
        node is not Word { Name: var name } ? Value(node, turn)
        : turn.Find(name) is { } bound ? bound
        : turn.ElementOf(node) is not null && arrays.Find(name, null) is not null ? Value(node, turn)
        : KnownValue.OfText(name);

    private static FormulaException Error(InputCode code, string cause, string fix, Turn turn) =>
        new(code, turn.Indices.Any() ? $"{cause.TrimEnd(',')},{turn}" : cause, fix) { IsLocated = true };

    private static double Compute(Operation operation, double x, double y) =>
        RoundOff.MayDecide(operation, x, y)
            ? RoundOff.Evaluate(new Call(operation, new Number(x), new Number(y)), [])
            : Arithmetic.Apply(operation, x, y);

    // The same without a closure, for the work of every turn.
    private T Naming<T>(Turn turn, Func<Template, Turn, T> work)
    {
        try
        {
            return work(this, turn);
        }
        catch (FormulaException error) when (!error.IsLocated)
        {
            throw Error(error.Code, error.Message, error.Fix, turn);
        }
    }

    private IEnumerable<KnownValue> Counted((long Count, IEnumerable<KnownValue> Values) domain)
    {
        arrays.CountTurns(domain.Count);
        return domain.Values;
    }

    private bool Holds(Expression condition, Turn turn) =>
        Value(condition, turn) is { Number: not double.NaN and var truth }
            ? truth != 0
            : throw new FormulaException(InputCode.BadCondition, $"'{text}' is neither true nor false", "Compare two values.");

    private KnownValue Value(Expression node, Turn turn)
    {
        if (Find(node, turn, readsParameters: true) is { } known)
        {
            return known;
        }

        Number Fixed(int position) =>
            position < parameters
                ? new(arrays.Parameters.ValueOf(names[position]))
                : throw new FormulaException(
                    InputCode.BadDependence,
                    $"an index, a range or a where in '{text}' depends on the state or on a draw",
                    "These are worked out when the file is read. Put such a condition in the formula, as a factor (n[i] > 0)."
                );
        return new(RoundOff.Evaluate(Build(node, turn).Substitute(Fixed), []));
    }

    // Null if it is not known so simply.
    private KnownValue? Find(Expression node, Turn turn, bool readsParameters) =>
        node switch
        {
            Call call => Find(call, turn, readsParameters),
            Number number => new(number.Value),
            Variable { Position: var at } => readsParameters && at < parameters ? new(arrays.Parameters.ValueOf(names[at])) : null,
            Word word when turn.Find(word.Name) is { } value => value,
            Word word => arrays.Find(word.Name, turn.ElementOf(word)?.Length) is TableArray array
                ? array.Read(IndicesOf(word, turn))
                : null,
            Subscript subscript => arrays.Require(subscript.Array, subscript.Indices.Length) is TableArray array
                ? array.Read(IndicesOf(subscript, turn))
                : null,
            Quoted quoted => KnownValue.OfText(quoted.Text),
            Length length => new(
                length.Array is Word word && arrays.Tables.FindTable(word.Name) is { } table
                    ? table.Rows.Count
                    : ElementsOf(length.Array, turn).Count()
            ),
            _ => null,
        };

    private KnownValue? Find(Call call, Turn turn, bool readsParameters)
    {
        var operation = call.Operation;
        if (operation is Operation.Equal or Operation.NotEqual && AreNamesEqual(call, turn) is { } areEqual)
        {
            return new(areEqual == (operation == Operation.Equal) ? 1 : 0);
        }

        double? Operand(Expression? node) =>
            node is null ? 0
            : Find(node, turn, readsParameters) is { } value ? NumberOf(value)
            : null;
        var x = Operand(call.First);
        switch (operation, x)
        {
            case (Operation.If, null or double.NaN):
                return null;
            case (Operation.If, _):
                return Find(x == 0 ? call.Third! : call.Second!, turn, readsParameters);
            case (Operation.Multiply or Operation.Divide or Operation.And, 0):
                return new(0);
            case (Operation.Or, > 0 or < 0):
                return new(1);
            case (not Operation.Multiply, null):
                return null;
        }

        return Operand(call.Second) is not { } y ? null
            : x is not null ? new(Compute(operation, x.Value, y))
            : y == 0 ? new(0)
            : null;
    }

    // Null unless both sides have names. Rows of different tables are the same if their names are.
    private bool? AreNamesEqual(Call comparison, Turn turn)
    {
        KnownValue? Side(Expression node) =>
            node is Word word && turn.Find(word.Name) is null && arrays.Find(word.Name, null) is null ? KnownValue.OfText(word.Name)
            : node is ArraySyntax ? Find(node, turn, false)
            : null;
        var (x, y) = (Side(comparison.First), Side(comparison.Second!));
        if (x?.Name is not { } left || y?.Name is not { } right)
        {
            return null;
        }

        // A name that its table never has is misspelt.
        if ((x.Value.Rows is null) != (y.Value.Rows is null))
        {
            var (rows, name) = x.Value.Rows is { } known ? (known, right) : (y.Value.Rows!, left);
            _ = rows.Has(name) ? 0 : rows.Find(KnownValue.OfText(name));
        }

        return x.Value.Rows == y.Value.Rows && !x.Value.IsText ? x.Value.Number == y.Value.Number : left == right;
    }

    private double NumberOf(KnownValue value) =>
        value.IsText
            ? throw new FormulaException(
                InputCode.BadValue,
                $"'{value}'{(value.Rows is { } rows ? $" of {rows.File}" : "")} is not a number in '{text}'",
                "A text can be an index, or be compared with another, as in habitat[i] == \"wet\"."
            )
            : value.Number;

    // Of an element, or of the one that a whole array or a slice stands for in this turn.
    private KnownValue[] IndicesOf(Expression array, Turn turn)
    {
        if (array is Subscript { Indices: var written } && !Array.Exists(written, index => index is Slice))
        {
            var indices = new KnownValue[written.Length];
            for (var axis = 0; axis < indices.Length; axis++)
            {
                indices[axis] = Index(written[axis], turn);
            }

            return indices;
        }

        var name = NameOf(array);
        return turn.ElementOf(array) is { } element && arrays.Require(name, element.Length) is not null
            ? element
            : throw new FormulaException(
                InputCode.WrongShape,
                $"{name} is an array, where '{text}' needs one value",
                $"Give it an index, as in {name}[i], or add it up, as in sum({name})."
            );
    }

    private static string NameOf(Expression array) => array is Word word ? word.Name : ((Subscript)array).Array;

    /// <summary>The indices of the elements of a whole array or a slice.</summary>
    public IEnumerable<KnownValue[]> ElementsOf(Expression array, Turn turn)
    {
        if (array is not Subscript subscript)
        {
            return array is Word word && turn.Find(word.Name) is null
                ? arrays.Require(word.Name, null).Elements
                : throw new FormulaException(
                    InputCode.WrongShape,
                    $"'{text}' has a single value where it needs an array",
                    "Give the name of a column or an array, without an index."
                );
        }

        var whole = arrays.Require(subscript.Array, subscript.Indices.Length);
        IEnumerable<KnownValue> Axis(Expression index, int axis) =>
            index switch
            {
                Slice { From: null } => whole.ValuesOf(axis),
                Slice => Counted(ValuesOf(index, turn)),
                _ => [Index(index, turn)],
            };
        return IndexedArray.Combine([.. subscript.Indices.Select(Axis)]);
    }
}

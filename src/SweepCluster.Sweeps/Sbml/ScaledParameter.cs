using System.Xml.Linq;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>
/// A parameter that events multiply by constants, or else add constants to. Such changes commute, so its value follows from the
/// constant that it was last set to and how often each has happened since: k = k₀·fⁿ.
/// </summary>
internal sealed class ScaledParameter(SbmlSymbols symbols, string id)
{
    private readonly XElement[] assignments = [.. symbols.Document.EventAssignments[id]];

    // It stands for the parameter's own value, in the one position that no SBML formula reads.
    private readonly Variable self = new(symbols.Time.Position + 1);

    /// <summary>Whether it can be read so, and cannot be a whole number in the state, as it otherwise is.</summary>
    /// <param name="symbols">In which it is such a whole number.</param>
    public static bool Suits(SbmlSymbols symbols, string id, bool isSwept, bool hasStart)
    {
        try
        {
            var parameter = new ScaledParameter(symbols, id);
            bool StartsWhole() =>
                hasStart
                || symbols.Initial(symbols.Document.Symbols[id]) is not Number first
                || (first.Value >= 0 && Amounts.IsWhole(first.Value));
            return parameter.ReadChanges() is not null
                && (
                    isSwept
                    || !parameter.assignments.All(each => symbols.IsWhole(symbols.Read(each, Moment.Run)))
                    || !StartsWhole()
                );
        }
        catch (SweepFileException)
        {
            // The reading proper meets the fault again, unless the sweep gives what is missing.
            return false;
        }
    }

    /// <param name="lastSet">The constant that it was last set to, or its first value.</param>
    public Expression Value(Expression lastSet)
    {
        var value = lastSet;
        foreach (var (assignment, (factor, offset)) in ReadChanges() ?? throw SbmlEvents.VaryingParameter(assignments[0]))
        {
            Expression Make(Operation operation, Expression first, Expression second) =>
                symbols.Math.Make(assignment, operation, first, second);
            var times = symbols.SizeOf(CountOf(assignment)!.Value);
            value = offset is null
                ? Make(Operation.Multiply, value, Make(Operation.Power, factor!, times))
                : Make(Operation.Add, value, Make(Operation.Multiply, offset, times));
        }

        return value;
    }

    /// <summary>
    /// What an assignment makes of the species that stand for the parameter. It sets them all, so that of two events which use
    /// the values from their trigger the later counts alone, as it does for any other variable.
    /// </summary>
    public IEnumerable<(int Species, Expression Size)> NewSizes(XElement assignment)
    {
        var own = CountOf(assignment);
        if (symbols.SpeciesOf(SbmlState.SwitchOf(id)) is { } last)
        {
            yield return (last, own is null ? new Number(Array.IndexOf(assignments, assignment) + 1) : symbols.SizeOf(last));
        }

        foreach (var count in assignments.Select(CountOf).OfType<int>())
        {
            Expression size = own is null ? new Number(0) : symbols.SizeOf(count);
            yield return (count, count == own ? new Call(Operation.Add, size, new Number(1)) : size);
        }
    }

    // Null for one that sets a constant.
    private int? CountOf(XElement assignment) => symbols.SpeciesOf(SbmlState.CountOf(id, Array.IndexOf(assignments, assignment)));

    // Null unless they all multiply or all add.
    private List<(XElement Assignment, Linear Change)>? ReadChanges()
    {
        var changes = new List<(XElement, Linear)>();
        foreach (var assignment in assignments.Where(symbols.State.Varies))
        {
            if (Split(assignment, symbols.Read(assignment, id, self)) is not { Factor: not null } change)
            {
                return null;
            }

            changes.Add((assignment, change));
        }

        var all = changes.ConvertAll(each => each.Item2);
        return all.TrueForAll(each => each.Offset is null) || all.TrueForAll(each => each.Factor is Number { Value: 1 })
            ? changes
            : null;
    }

    private Linear? Split(XElement source, Expression tree)
    {
        if (tree is not Call call || !symbols.Varies(tree))
        {
            return tree == self ? new(new Number(1), null)
                : symbols.Varies(tree) ? null
                : new(null, tree);
        }

        Expression? Scale(Expression? part, Expression by) =>
            part is null ? null : symbols.Math.Make(source, call.Operation, part, by);
        Expression? Sum(Expression? first, Expression? second) =>
            second is null ? first : symbols.Math.Make(source, call.Operation, first ?? new Number(0), second);
        return (call.Operation, Split(source, call.First), call.Second is null ? null : Split(source, call.Second)) switch
        {
            (Operation.Add or Operation.Subtract, { } x, { } y) => new(Sum(x.Factor, y.Factor), Sum(x.Offset, y.Offset)),
            (Operation.Multiply or Operation.Divide, { } x, { Factor: null, Offset: { } by }) => new(
                Scale(x.Factor, by),
                Scale(x.Offset, by)
            ),
            (Operation.Multiply, { Factor: null, Offset: { } by }, { } x) => new(Scale(x.Factor, by), Scale(x.Offset, by)),
            _ => null,
        };
    }

    /// <summary>Factor·k + Offset, with null for 0.</summary>
    private sealed record Linear(Expression? Factor, Expression? Offset);
}

using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>When an SBML event fires: each time that a condition becomes true, or at given times.</summary>
/// <param name="Condition">Null if it has times.</param>
/// <param name="Times">Numbers in rising order, or one formula of the parameters.</param>
/// <param name="Guard">Whether it fires at all, as a formula of the parameters.</param>
internal sealed record SbmlTrigger(Expression? Condition, Expression[] Times, Expression Guard, bool HoldsBeforeStart)
{
    private static readonly Number Always = new(1);

    /// <param name="asCondition">Whether it is to be a condition even if it reads nothing but the time.</param>
    public static SbmlTrigger Read(SbmlSymbols symbols, XElement source, bool asCondition = false)
    {
        var element = source.Child("trigger")
            ?? throw source.Error(InputCode.SbmlInvalid, $"{source.Title()} has no trigger", "Give it one.");
        var holdsBefore = element.Flag("initialValue") ?? true;
        var tree = symbols.Read(element, Moment.Run);
        var time = symbols.Time;
        var readings = tree.Nodes().Count(time.Equals);
        if (readings == 0 || asCondition)
        {
            return new(tree, [], Always, holdsBefore);
        }

        var bounds = tree.Nodes()
            .Select(node => ComparedWith(node, time))
            .OfType<Number>()
            .Select(bound => bound.Value)
            .ToArray();
        if (bounds.Length == readings && tree.Nodes().OfType<Variable>().All(time.Equals))
        {
            Expression[] times = [.. Onsets(tree, time, bounds, holdsBefore).Select(onset => new Number(onset))];
            return new(null, times, Always, holdsBefore);
        }

        var comparison = tree as Call;
        var isOrder = comparison?.Operation is Operation.Less or Operation.LessOrEqual;
        if (isOrder && comparison!.Second == time && !symbols.Varies(comparison.First))
        {
            Expression guard = holdsBefore
                ? new Call(Operation.Not, new Call(comparison.Operation, comparison.First, new Number(0)))
                : Always;
            return new(null, [new Call(Operation.Max, comparison.First, new Number(0))], guard, holdsBefore);
        }

        return new(tree, [], Always, holdsBefore);
    }

    public bool FiresWith(SbmlTrigger other) =>
        Condition == other.Condition
        && Times.SequenceEqual(other.Times)
        && Guard == other.Guard
        && (Condition is null || HoldsBeforeStart == other.HoldsBeforeStart);

    private static Expression? ComparedWith(Expression node, Variable time) =>
        node is Call { Kind: OperationKind.Comparison } call
            ? (
                call.First == time ? call.Second
                : call.Second == time ? call.First
                : null
            )
            : null;

    // The trigger can turn only at a bound, so its values there and between them tell all.
    private static IEnumerable<double> Onsets(Expression trigger, Variable time, double[] bounds, bool holdsBefore)
    {
        var variables = new double[time.Position + 1];
        bool HoldsAt(double moment)
        {
            variables[time.Position] = moment;
            return RoundOff.Evaluate(trigger, variables) is > 0 or < 0;
        }

        double[] edges = [.. bounds.Where(bound => bound > 0 && double.IsFinite(bound)).Append(0).Distinct().Order()];
        var held = holdsBefore;
        for (var i = 0; i < edges.Length; i++)
        {
            var holdsAt = HoldsAt(edges[i]);
            var holdsAfter = HoldsAt(i + 1 < edges.Length ? (edges[i] + edges[i + 1]) / 2 : (2 * edges[i]) + 1);
            if (holdsAt ? !held : holdsAfter)
            {
                yield return edges[i];
            }

            held = holdsAfter;
        }
    }
}

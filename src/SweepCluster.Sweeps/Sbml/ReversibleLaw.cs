using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>
/// Splits a net rate f·(a − b)/g into f·a/g and f·b/g. The split decides the noise, so it is made only where it is plain: a
/// reads all that the reaction uses up, b all that it makes, and f none of them. So k·P·(P − 1) is never split.
/// </summary>
/// <param name="jumps">The reaction's net change of each species.</param>
internal sealed class ReversibleLaw(SbmlSymbols symbols, IReadOnlyDictionary<int, Expression> jumps)
{
    /// <summary>Null if it cannot be split.</summary>
    public (Expression Forward, Expression Backward)? Split(Expression law)
    {
        if (law is not Call call || jumps.Values.Any(jump => jump is not Number))
        {
            return null;
        }

        if (call.Operation is Operation.Multiply or Operation.Divide)
        {
            var isProduct = call.Operation == Operation.Multiply;
            var first = isProduct && ReadsChanged(call.Second!) ? null : Split(call.First);
            var second = isProduct && !ReadsChanged(call.First) ? Split(call.Second!) : null;
            return (first, second) switch
            {
                ({ } parts, null) => (
                    new Call(call.Operation, parts.Forward, call.Second),
                    new Call(call.Operation, parts.Backward, call.Second)
                ),
                (null, { } parts) => (
                    new Call(call.Operation, call.First, parts.Forward),
                    new Call(call.Operation, call.First, parts.Backward)
                ),
                _ => null,
            };
        }

        // Two enzymes that work side by side each have both directions.
        if (call.Operation == Operation.Add)
        {
            var first = Split(call.First);
            var second = first is null ? null : Split(call.Second!);
            if (first is { } one && second is { } other)
            {
                return (Sum(one.Forward, other.Forward), Sum(one.Backward, other.Backward));
            }
        }

        var terms = Terms(law, isNegative: false).ToLookup(term => term.IsNegative, term => term.Size);
        if (!terms.Contains(false) || !terms.Contains(true) || !ReadsChanged(law))
        {
            return null;
        }

        var forward = terms[false].Aggregate(Sum);
        var backward = terms[true].Aggregate(Sum);
        var isPlain = jumps.All(jump => Reads(((Number)jump.Value).Value < 0 ? forward : backward, jump.Key));
        return isPlain ? (forward, backward) : null;
    }

    /// <summary>Whether a term that could be the backward rate is subtracted. The P − 1 of mass action is none.</summary>
    public bool HasBackwardTerm(Expression law)
    {
        // Where there are products, the backward rate reads them, or the reactants through a conserved total.
        var hasProducts = jumps.Values.Any(jump => jump is not Number { Value: < 0 });
        bool Subtracts(Call node) =>
            node switch
            {
                { Operation: Operation.Subtract, Second: Number } when IsSize(node.First) => false,
                { Operation: Operation.Subtract or Operation.Negate } => hasProducts ? ReadsChanged(node) : symbols.Varies(node),
                { Operation: Operation.Multiply or Operation.Add } => HasMinus(node),
                _ => false,
            };

        // A minus within exp(−X) or max(0, X − Y) cannot turn the law's sign.
        var box = Enumerable.Repeat(new Interval(0, double.PositiveInfinity), symbols.Time.Position + 1).ToArray();
        bool IsBackward(Expression? node) =>
            node is Call call
            && call.Nodes().OfType<Call>().Any(Subtracts)
            && Interval.Of(call, box).Low < 0
            && (Subtracts(call) || IsBackward(call.First) || IsBackward(call.Second) || IsBackward(call.Third));
        return IsBackward(law);
    }

    /// <summary>
    /// Whether the whole law is 0 without a reactant, which a backward rate would not need. What β·S·(N − S) subtracts then only
    /// slows it. With no reactant, as for births at r·X·(1 − X/K), the species that it makes stands in.
    /// </summary>
    public bool NeedsReactant(Expression law)
    {
        var probe = new TrialRate(law, symbols.FirstSpecies, symbols.State.Species.Count);
        int[] reactants = [.. jumps.Where(jump => jump.Value is Number { Value: < 0 }).Select(jump => jump.Key)];
        return (reactants.Length > 0 ? reactants : jumps.Keys).Any(probe.Needs);
    }

    private static Call Sum(Expression first, Expression second) => new(Operation.Add, first, second);

    // Some programs write a − b as a + (−1)·b.
    private static bool HasMinus(Expression term) =>
        term switch
        {
            Number number => number.Value < 0,
            Call { Operation: Operation.Negate } call => !HasMinus(call.First),
            Call { Operation: Operation.Multiply or Operation.Divide } call => HasMinus(call.First) != HasMinus(call.Second!),
            _ => false,
        };

    private static List<(bool IsNegative, Expression Size)> Terms(Expression sum, bool isNegative) =>
        sum switch
        {
            Call { Operation: Operation.Add } call => [.. Terms(call.First, isNegative), .. Terms(call.Second!, isNegative)],
            Call { Operation: Operation.Subtract } call =>
            [
                .. Terms(call.First, isNegative),
                .. Terms(call.Second!, !isNegative),
            ],
            _ when HasMinus(sum) => [(!isNegative, new Call(Operation.Negate, sum))],
            _ => [(isNegative, sum)],
        };

    // In molecules, in the file's unit, or as a concentration.
    private bool IsSize(Expression tree) =>
        tree is Variable
        || (tree is Call { Operation: Operation.Divide } ratio && !symbols.Varies(ratio.Second!) && IsSize(ratio.First));

    private bool Reads(Expression tree, int species) => tree.Nodes().Contains(symbols.SizeOf(species));

    private bool ReadsChanged(Expression tree) =>
        tree.Nodes().OfType<Variable>().Any(variable => jumps.ContainsKey(variable.Position - symbols.FirstSpecies));
}

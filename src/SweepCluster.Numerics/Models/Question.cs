using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Models;

/// <summary>The states in which a passage ends. They depend on the sizes alone.</summary>
internal abstract record Exit
{
    /// <summary>A condition that only compares the one species with a number becomes a size, which has the fast paths.</summary>
    public static Exit Of(Formula condition, int line, Model model, long[] start)
    {
        var species = new Variable(model.Definition.FirstSpecies);
        if (
            start.Length == 1
            && condition.Tree is Call { Second: { } right } call
            && (call.First == species) != (right == species)
        )
        {
            var other = call.First == species ? right : call.First;
            var isConstant = other.Nodes().All(node => node is not Variable variable || variable.Position < species.Position);
            var bound = isConstant ? RoundOff.Evaluate(other, model.Values) : double.NaN;
            var isUpward = right == species && call.Operation != Operation.Equal;
            var size = call.Operation switch
            {
                Operation.LessOrEqual => bound,
                Operation.Less => bound + (isUpward ? 1 : -1),
                Operation.Equal when bound == 0 => 0,
                _ => double.NaN,
            };
            if (size is >= 0 and <= Model.SizeLimit && double.IsInteger(size))
            {
                return new SizeExit((long)size, isUpward);
            }
        }

        return new ConditionExit(condition, line);
    }

    /// <summary>The same as a formula of the model's variables.</summary>
    public abstract Formula ToFormula(ModelDefinition definition);
}

/// <summary>The one species is at a size or past it.</summary>
internal sealed record SizeExit(long Size, bool IsUpward) : Exit
{
    /// <summary>The size, to be reached or passed from the start.</summary>
    public static SizeExit From(long start, long size) => new(size, size > start);

    public override Formula ToFormula(ModelDefinition definition)
    {
        var species = new Variable(definition.FirstSpecies);
        var size = new Number(Size);
        return new(
            $"{Size}",
            IsUpward ? new Call(Operation.LessOrEqual, size, species) : new Call(Operation.LessOrEqual, species, size)
        );
    }
}

/// <param name="Condition">Of the parameters and the species.</param>
internal sealed record ConditionExit(Formula Condition, int Line) : Exit
{
    public override Formula ToFormula(ModelDefinition definition) => Condition;
}

/// <summary>Where the population starts, where its passage ends, and the ceilings that are part of the model.</summary>
/// <param name="Target">Null if there is none, as for some outputs.</param>
/// <param name="MaxSize">For each species, the size at which a jump past it ends; null if no species has one.</param>
internal sealed record Question(long[] Start, Exit? Target, Exit? Failure = null, long?[]? MaxSize = null)
{
    // The neighbouring points of a large grid mostly ask the same, and so share one object.
    [ThreadStatic]
    private static Question? latest;

    /// <summary>Whether runs start from the quasi-stationary law of the states that the start reaches.</summary>
    public bool StartsFromQsd { get; init; }

    /// <summary>Of one species.</summary>
    public static Question Between(long start, long? target, long? maxSize = null)
    {
        var known = latest;
        if (known?.Start[0] == start && (known.Target as SizeExit)?.Size == target && known.MaxSize?[0] == maxSize)
        {
            return known;
        }

        var exit = target is { } size ? SizeExit.From(start, size) : null;
        return latest = new([start], exit, null, maxSize is null ? null : [maxSize]);
    }

    public long Ceiling(int species) => MaxSize?[species] ?? long.MaxValue;

    /// <summary>
    /// A failure at a size lies on the side away from the target, so that a start which is already past it has failed.
    /// </summary>
    public SizeExit FailureAt(long size) =>
        Target is SizeExit target ? new(size, !target.IsUpward) : SizeExit.From(Start[0], size);

    public ContentKey Digest(Model model) => StartsFromQsd ? DigestSizes(model).With("from the qsd") : DigestSizes(model);

    private ContentKey DigestSizes(Model model)
    {
        // The random streams of one species' outputs start from this short form.
        if (this is { Start: [var start], Failure: null } && Target is null or SizeExit)
        {
            var target = (Target as SizeExit)?.Size;
            if (target is null || Target == SizeExit.From(start, target.Value))
            {
                return model.Key.With("problem", start, target ?? -1, MaxSize?[0] ?? -1);
            }
        }

        var ceilings = Enumerable.Range(0, Start.Length).Select(Ceiling);
        var key = model.Key.With("problem", [.. Start.Concat(ceilings).Select(size => (double)size)]);
        foreach (var exit in new[] { Target, Failure })
        {
            key = exit is null ? key.With("none") : model.Definition.Digest(key, exit.ToFormula(model.Definition), model.Values);
        }

        return key;
    }
}

using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>One turn of a loop: the value of each index, and the element that each array without an index stands for.</summary>
internal sealed class Turn
{
    private readonly Turn? outer;
    private readonly string? index;
    private readonly KnownValue value;
    private readonly Expression? part;
    private readonly KnownValue[]? element;

    private Turn(Turn? outer, string? index, KnownValue value, Expression? part, KnownValue[]? element) =>
        (this.outer, this.index, this.value, this.part, this.element) = (outer, index, value, part, element);

    /// <summary>Outside any loop.</summary>
    public static Turn None { get; } = new(null, null, default, null, null);

    public IEnumerable<string> Indices => outer is null ? [] : outer.Indices.Concat(index is null ? [] : [index]);

    public Turn With(string name, KnownValue given) => new(this, name, given, null, null);

    /// <param name="array">A whole array or a slice in a formula; null for all whole arrays.</param>
    public Turn WithElement(Expression? array, KnownValue[] indices) => new(this, null, default, array, indices);

    public KnownValue? Find(string name)
    {
        for (var turn = this; turn is not null; turn = turn.outer)
        {
            if (turn.index == name)
            {
                return turn.value;
            }
        }

        return null;
    }

    /// <summary>The indices that a whole array or a slice has now; null if it has none.</summary>
    public KnownValue[]? ElementOf(Expression array) =>
        element is not null && (ReferenceEquals(part, array) || (part is null && array is ArraySyntax.Word))
            ? element
            : outer?.ElementOf(array);

    /// <summary>As " for i = north, k = 2", or empty.</summary>
    public override string ToString() =>
        Indices.Any() ? $" for {string.Join(", ", Indices.Select(name => $"{name} = {Find(name)}"))}" : "";
}

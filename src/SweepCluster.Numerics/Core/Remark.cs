namespace SweepCluster.Numerics.Core;

/// <summary>One statement of an <see cref="Explanation"/>, as it is stored.</summary>
internal sealed record Remark(ReasonCode Code, string Text)
{
    public static Remark[] Of(Explanation? reason) =>
        reason is null ? [] : [new(reason.Code, $"{reason with { Next = null }}"), .. Of(reason.Next)];

    public static Explanation? Join(IEnumerable<Remark> remarks) =>
        remarks.Reverse().Aggregate((Explanation?)null, (next, each) => new(each.Code, each.Text, next));
}

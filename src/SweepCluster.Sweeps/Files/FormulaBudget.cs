using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>Limits what a model's formulas grow to when named ones are written out, since each name can double them.</summary>
/// <param name="file">The file to blame, if it is not the sweep file.</param>
internal sealed class FormulaBudget(string? file = null)
{
    public const int TermLimit = 500_000;

    private const int TotalTermLimit = 10_000_000;

    // The longest formula that can be typed is a sum of 1,000 terms.
    private const int DepthLimit = 1200;

    // Trees share their parts, so each part is measured once.
    private readonly Dictionary<Expression, (long Terms, int Depth)> measured = new(ReferenceEqualityComparer.Instance);
    private long total;

    /// <summary>Refuses a tree that is too large. Its parts must have passed, or be as they were typed.</summary>
    public Expression Check(Expression tree, int line, string what)
    {
        var (terms, depth) = Measure(tree);
        var limit = terms > TermLimit ? $"{TermLimit} terms" : $"{DepthLimit} levels";
        return terms <= TermLimit && depth <= DepthLimit
            ? tree
            : throw new SweepFileException(
                InputCode.OverLimit,
                line,
                $"written out in full, {what} is over the limit of {limit}",
                "Simplify it, or the named formulas that it uses."
            )
            {
                SourceFile = file,
            };
    }

    /// <summary>Makes a formula of a tree, and counts it towards the limit for the whole model.</summary>
    public Formula Compile(string text, Expression tree, int line, string what)
    {
        total += Measure(Check(tree, line, what)).Terms;
        return total <= TotalTermLimit
            ? new(text, tree)
            : throw new SweepFileException(
                InputCode.OverLimit,
                line,
                $"written out in full, the model's formulas are over the limit of {TotalTermLimit} terms",
                "Simplify the named formulas that many others use. A total that every rate reads can be a species of its own."
            )
            {
                SourceFile = file,
            };
    }

    private (long Terms, int Depth) Measure(Expression? tree)
    {
        if (tree is not Expression.Call call)
        {
            return (tree is null ? 0 : 1, 0);
        }

        if (!measured.TryGetValue(call, out var size))
        {
            var first = Measure(call.First);
            var second = Measure(call.Second);
            var third = Measure(call.Third);
            var terms = Math.Min(1 + first.Terms + second.Terms + third.Terms, int.MaxValue);
            size = (terms, 1 + Math.Max(first.Depth, Math.Max(second.Depth, third.Depth)));
            measured[call] = size;
        }

        return size;
    }
}

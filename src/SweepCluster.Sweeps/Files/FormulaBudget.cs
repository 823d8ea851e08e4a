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

    private long total;

    /// <summary>Refuses a tree that is too large. Its parts must have passed, or be as they were typed.</summary>
    public Expression Check(Expression tree, int line, string what)
    {
        var limit = tree.Terms > TermLimit ? $"{TermLimit} terms" : $"{DepthLimit} levels";
        return tree.Terms <= TermLimit && tree.Depth <= DepthLimit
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
        total += Check(tree, line, what).Terms;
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
}

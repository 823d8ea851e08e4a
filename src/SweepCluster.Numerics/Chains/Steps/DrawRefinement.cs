using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// Solves on ever finer grids of the continuous draws until the answers hold, with tails so long that all they leave out is
/// negligible beside the rarest answer. Counts whose tails end at a bound need one solution.
/// </summary>
internal static class DrawRefinement
{
    private const double Tolerance = 2e-7;
    private const int MostSolutions = 8;

    // Not a half, so that no node of a grid is one of the next, and a corner cannot put the same error into both.
    private const double Shrinking = 0.55;

    // The tails leave out so many powers of ten less than an answer, and a deeper cut goes this much further than that.
    private const double SpareDigits = 11;
    private const double SpareDepth = 5;

    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public static TransientResults Solve(ProblemAnalysis analysis, Func<ProblemAnalysis, TransientResults> solve)
    {
        if (!analysis.Model.Definition.Updates.Any())
        {
            return solve(analysis);
        }

        var grid = DrawGrid.Coarsest with { };
        TransientResults? coarser = null;
        for (var solution = 0; solution < MostSolutions; solution++)
        {
            var results = solve(new(analysis.Problem, analysis.Cancellation) { DrawGrid = grid });
            if (!grid.HasCutTails)
            {
                return results;
            }

            double DepthFor(ResultKey key, double log) =>
                (Rarity(analysis.Model, results, key, log) + SpareDigits) * Math.Log(10);
            var needed = results.Where(each => double.IsFinite(each.Value) && TransientResults.IsNeeded(each.Key, each.Value));
            var depth = needed.Select(each => DepthFor(each.Key, each.Value)).Append(0).Max();

            // A chance of 0 may be one that only the tails could have given.
            var hasZero = results.Any(each => each is { Key.Kind: ResultKind.Risk, Value: double.NegativeInfinity });
            if (depth <= grid.Depth && !hasZero && (!grid.HasNodes || coarser?.Agrees(results, Tolerance) == true))
            {
                results.KeepAgreeing(grid.HasNodes ? coarser! : results, Tolerance);
                var sizes = results.Where(each => each.Key.Kind == ResultKind.Size);
                foreach (var (key, _) in sizes.Where(each => DepthFor(each.Key, each.Value) > grid.Depth).ToArray())
                {
                    results.Remove(key);
                }

                return results;
            }

            coarser = results;
            grid = new(grid.Spacing * Shrinking, hasZero ? 2 * grid.Depth : Math.Max(grid.Depth, depth + SpareDepth));
        }

        throw NoAnswerException.Skip(
            ReasonCode.NotConverged,
            "the sums over the draws do not settle to six digits, as where min or max cuts a continuous one; use ssa or splitting"
        );
    }

    // log10 of the number of draws that are made for each run that counts towards an answer.
    private static double Rarity(Model model, TransientResults results, ResultKey key, double log)
    {
        var draws = model.Definition.Updates.Sum(update => update.Settings.Length);
        var dates = model.Definition.Interventions.Sum(each => each.Times.Length);
        var (time, chance) = key.Kind switch
        {
            ResultKind.Risk or ResultKind.Size => (Math.Log10(key.Argument), log),
            ResultKind.Cv => (0, 0),
            _ => (
                results[new(ResultKind.Mean)],
                results[new(ResultKind.Chance)] + (key.Kind == ResultKind.Quantile ? Math.Log10(key.Argument) : 0)
            ),
        };
        var steps = model.Every is { } every ? time - Math.Log10(every) : 0;
        return Math.Log10(draws) + Math.Max(steps, Math.Log10(1 + dates)) - chance;
    }
}

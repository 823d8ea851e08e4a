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
    private const double FinestSpacing = 0.01;

    // Not a half, so that no node of a grid is one of the next, and two grids cannot share an error.
    private const double Shrinking = 0.55;

    // The tails leave out so many powers of ten less than an answer, and a deeper cut goes this much further than that.
    private const double SpareDigits = 11;
    private const double SpareDepth = 5;

    // What seems impossible is sought in tails that are so many times as deep, down to this depth.
    private const double Deepening = 4;
    private const double DeepestSearch = 3000;

    // A condition is taken to fire at most ten to this power times in a unit of time.
    private const double Log10Firings = 6;

    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public static TransientResults Solve(ProblemAnalysis analysis, Func<ProblemAnalysis, TransientResults> solve)
    {
        if (!analysis.Model.Definition.Updates.Any())
        {
            return solve(analysis);
        }

        TransientResults? coarser = null;
        for (var grid = DrawGrid.Coarsest; grid.Spacing > FinestSpacing;)
        {
            var results = NoAnswerException.Catch<TransientResults?>(
                () => solve(analysis.On(grid)),
                why => grid.IsTooShallow ? null : throw new NoAnswerException(why)
            );
            if (results is null || (grid.HidesOutcomes && results.Any(IsImpossible)))
            {
                grid = new(grid.Spacing, Deepening * grid.Depth <= DeepestSearch ? Deepening * grid.Depth : throw NotFound());
                continue;
            }

            if (!grid.HasNodes && !grid.HidesOutcomes)
            {
                return results;
            }

            double DepthFor(ResultKey key, double log) =>
                (Rarity(analysis.Model, results, key, log) + SpareDigits) * Math.Log(10);
            var needed = results.Where(each => double.IsFinite(each.Value) && TransientResults.IsNeeded(each.Key, each.Value));
            var depth = needed.Select(each => DepthFor(each.Key, each.Value)).Append(0).Max();
            if (depth <= grid.Depth && (!grid.HasNodes || coarser?.Agrees(results, Tolerance) == true))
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
            grid = new(grid.Spacing * Shrinking, Math.Max(grid.Depth, depth + SpareDepth));
        }

        throw NoAnswerException.Skip(
            ReasonCode.NotConverged,
            "the sums over the continuous draws do not settle to six digits; use ssa or splitting"
        );
    }

    private static bool IsImpossible(KeyValuePair<ResultKey, double> result) =>
        result is { Key.Kind: ResultKind.Risk, Value: double.NegativeInfinity };

    private static NoAnswerException NotFound() =>
        NoAnswerException.Skip(
            ReasonCode.NotConverged,
            "from some sizes or by some horizon the target is out of reach, except perhaps by draws with a chance below 1e-1000"
        );

    // log10 of the number of draws that are made for each run that counts towards an answer.
    private static double Rarity(Model model, TransientResults results, ResultKey key, double log)
    {
        var definition = model.Definition;
        var (mean, chance) = (results.GetValueOrDefault(new(ResultKind.Mean)), results.GetValueOrDefault(new(ResultKind.Chance)));
        var (time, share) = key.Kind switch
        {
            ResultKind.Risk or ResultKind.Size => (double.IsFinite(key.Argument) ? Math.Log10(key.Argument) : 0, log),
            ResultKind.Quantile => (Math.Max(mean, log), chance + Math.Log10(key.Argument)),
            ResultKind.Lasting => (mean, chance + log),
            _ => (mean, chance),
        };
        double[] moments =
        [
            Math.Log10(1 + definition.Interventions.Sum(each => each.Times.Length)),
            model.Every is { } every ? time - Math.Log10(every) : 0,
            MomentOutcomes.AreNeeded(definition.Interventions) ? time + Log10Firings : 0,
        ];
        return Math.Log10(definition.Updates.Sum(update => update.Settings.Length)) + moments.Max() - share;
    }
}

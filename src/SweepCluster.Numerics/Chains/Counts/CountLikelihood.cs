using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>The likelihood of some counts at one value of the parameters.</summary>
/// <param name="Log">Natural. It is minus infinity if the counts cannot happen, and NaN if it is not known.</param>
/// <param name="Outcome">Why it is not known, or else ok, perhaps with a note.</param>
/// <param name="Work">In the units of <see cref="OperationBudget"/>.</param>
internal sealed record Likelihood(double Log, Estimate Outcome, double Work)
{
    public static Likelihood Unknown(Estimate why, double work = 0) => new(double.NaN, why, work);
}

/// <summary>The exact likelihood, as the product over the stretches of every series, each within bounds that do not matter.</summary>
internal sealed class CountLikelihood(CountModel counts, OperationBudget budget, CancellationToken cancellation)
{
    /// <summary>Raised by any change to the bits of a likelihood.</summary>
    public const int AlgorithmVersion = 1;

    // Past the bounds lies no more than this share of a likelihood.
    private const double NegligibleShare = 1e-8;

    // Wider bounds that change it by less than this are themselves far more accurate.
    private const double Agreement = 1e-7;
    private const double NoiseTolerance = 1e-6;

    // Where a run may jump back from anywhere, agreement shows little, so the bounds are widened for as long as that is quick.
    private const double QuickWork = 5e6;
    private const double LostWithoutNote = 1e-5;

    // Counts are impossible if they stay so through this many widenings, which take the margins to 17 times their first, and by
    // then next to no run passes the bounds.
    private const int WideningsOfZero = 6;
    private const double LostByImpossible = 1e-6;
    private const double CostPerAttempt = 2e4;

    private readonly SingleStepFilter? singleSteps = SingleStepFilter.Suits(counts) ? new(counts, budget) : null;
    private Explanation? note;

    /// <summary>False to take the general way for any model.</summary>
    public bool UsesFastPath { get; init; } = true;

    public Likelihood Find() =>
        NoAnswerException.Catch(
            () =>
                ChainLimits.FindRefusal(counts.Model, "a simpler model") is { } refusal
                    ? throw new NoAnswerException(refusal)
                    : Sum(),
            why => Likelihood.Unknown(new(why.Status, why.Explanation?.After("no likelihood: ")), budget.Spent)
        );

    private static TransientResults ToResults(CountStretch stretch, StretchChances found)
    {
        var results = new TransientResults();
        foreach (var (row, chance) in stretch.Rows.Zip(found.Chances))
        {
            results[KeyOf(row)] = chance.Log10;
        }

        return results;
    }

    private static TransientResults Finish(CountStretch stretch, Attempt attempt) =>
        attempt is { Filter: { HasSmoothRates: true } filter, Found.Product.IsZero: false }
            ? Evolution.Refine(ToResults(stretch, attempt.Found), steps => ToResults(stretch, filter.Follow(steps)))
            : ToResults(stretch, attempt.Found);

    // Like a risk, it is a chance by a time that has to converge however small it is.
    private static ResultKey KeyOf(CountRow row) => new(ResultKind.Risk, row.Time);

    private Likelihood Sum()
    {
        var log10 = 0.0;
        foreach (var stretch in counts.Data.Series.SelectMany(series => CountStretch.Of(counts, series)))
        {
            if (counts.Data.SizesIn(stretch.From).Where((size, species) => size > counts.Ceiling(species)).Any())
            {
                return Impossible($"the count on {stretch.From.Name} is above max_size");
            }

            var results = Solve(stretch);
            foreach (var row in stretch.Rows)
            {
                log10 += results[KeyOf(row)];
                if (double.IsNegativeInfinity(log10))
                {
                    var from = row == stretch.From ? "from the start under data" : "from the rows before it";
                    return Impossible($"the model cannot reach the count on {row.Name} {from}");
                }
            }
        }

        return new(log10 * Math.Log(10), new(Status.Ok, note), budget.Spent);
    }

    private Likelihood Impossible(string cause) =>
        new(double.NegativeInfinity, new(Status.Ok, new(ReasonCode.ImpossibleCount, cause)), budget.Spent);

    private TransientResults Solve(CountStretch stretch)
    {
        var analysis = new ProblemAnalysis(counts.From([.. stretch.Start.Select(law => (long)law.Quantile(0.5))]), cancellation);
        StretchBounds? bounds = null;
        SizeBounds? settled = null;
        try
        {
            return DrawRefinement.Solve(analysis, onGrid =>
                NoiseGrid.Solve(onGrid, SolveOnGrid, NoiseTolerance)
            );
        }
        catch (NoAnswerException error) when (error.Outcome.Code is ReasonCode.TooManyStates or ReasonCode.TooMuchWork)
        {
            throw NoAnswerException.Skip(
                error.Outcome.Code.Value,
                "the model is too large for the exact likelihood, with "
                    + $"{(bounds ?? new(counts, stretch)).Current.Describe(counts.Model.Definition)} on the "
                    + $"way to {stretch.Rows[^1].Name}; use fewer species, smaller sizes or slower rates"
            );
        }

        // The finer grids of the draws keep the bounds that were enough on the first. Those of the noise reach further out.
        TransientResults SolveOnGrid(ProblemAnalysis onGrid)
        {
            if (settled is not null && counts.Model.Noise is null)
            {
                return Finish(stretch, Follow(stretch, onGrid, settled));
            }

            (var last, settled) = Widen(stretch, onGrid, bounds = new(counts, stretch));
            return Finish(stretch, last);
        }
    }

    private Attempt Follow(CountStretch stretch, ProblemAnalysis analysis, SizeBounds bounds)
    {
        budget.Spend(CostPerAttempt);
        if (UsesFastPath && singleSteps?.Follow(stretch, bounds) is { } found)
        {
            return new(bounds, found, null);
        }

        var filter = new ChainFilter(counts, stretch, analysis, bounds, budget);
        return new(bounds, filter.Follow(1), filter);
    }

    // Returns the last attempt, and the narrowest bounds that gave the same; null if the counts seem impossible.
    private (Attempt Last, SizeBounds? Enough) Widen(CountStretch stretch, ProblemAnalysis analysis, StretchBounds bounds)
    {
        var isOneInterval = stretch.Rows.Length == 1 && stretch.Start.All(law => law.Kind == DrawKind.Value);
        var tried = new List<(SizeBounds Bounds, WideNumber Product)>();
        for (var agreements = 0; ;)
        {
            var before = budget.Spent;
            var attempt = Follow(stretch, analysis, bounds.Current);
            var (found, product) = (attempt.Found, attempt.Found.Product);
            var isPassed = bounds.FindPassed(found.IsCut);
            agreements =
                !product.IsZero && tried is [.., var narrower] && narrower.Product.IsWithin(Agreement, product)
                    ? agreements + 1
                    : 0;
            var isShown =
                !isPassed.Contains(true)
                || (isOneInterval && found.LostShare <= NegligibleShare && !product.IsZero)
                || (agreements > 0 && (bounds.IsLocal || found.LostShare <= Agreement));
            var isSlow = budget.Spent - before > QuickWork;
            var isImpossible =
                product.IsZero && tried.Count >= (isSlow ? 1 : WideningsOfZero) && found.Lost[^1].ToDouble() < LostByImpossible;
            tried.Add((attempt.Bounds, product));
            if (isShown || (agreements > 1 && isSlow) || isImpossible)
            {
                note ??=
                    isShown || isImpossible || found.LostShare < LostWithoutNote ? null : DescribeUnconfirmed(stretch, bounds);
                return (
                    attempt,
                    product.IsZero ? null : tried.First(each => each.Product.IsWithin(NegligibleShare, product)).Bounds
                );
            }

            bounds.Widen(isPassed);
        }
    }

    private Explanation DescribeUnconfirmed(CountStretch stretch, StretchBounds bounds) =>
        new(
            ReasonCode.BoundUnconfirmed,
            $"on the way to {stretch.Rows[^1].Name} runs can leave {bounds.Current.Describe(counts.Model.Definition)}; the "
                + "likelihood does not depend on the bounds up to there, and ignores runs that come back from beyond"
        );

    /// <param name="Filter">Null if the fast path has followed it.</param>
    private sealed record Attempt(SizeBounds Bounds, StretchChances Found, ChainFilter? Filter);
}

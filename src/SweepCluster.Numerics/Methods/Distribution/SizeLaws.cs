using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Distribution;

/// <summary>
/// The probability of each size of each species, for a problem without noise. The probability of having passed a bound limits
/// the error of every row, so only the rows far above it are kept.
/// </summary>
internal sealed class SizeLaws(ProblemAnalysis analysis, OperationBudget budget)
{
    private const double MostLost = 1e-19;
    private const int FewStates = 250;
    private const double Margin = 1e7;
    private const double Tolerance = 1e-8;

    // Rows below a double's range are followed only where that is quick.
    private const double MostWorkRepeated = 3e7;

    // If so many sizes of one species leave as much at the bound as half of them, it grows for ever.
    private const int SizesTriedForEscape = 20_000;
    private const double ShareLeftByEscape = 0.99;

    /// <summary>Whether a rate or a condition does, so that the law need never settle.</summary>
    public static bool ReadsTime(ProblemAnalysis analysis) =>
        (analysis.Problem.Features & (Features.Seasons | Features.Trend)) != 0
        || analysis.Model.Definition.Interventions.Any(each =>
            each.Condition?.Uses.Contains(analysis.Model.Definition.TimePosition) == true
        );

    /// <summary>
    /// The last date up to a time, from which constant rates can be followed by implicit steps; null if they read t.
    /// </summary>
    public static double? SteadyFrom(ProblemAnalysis analysis, double last) =>
        ReadsTime(analysis)
            ? null
            : analysis.Model.Definition.Interventions.SelectMany(each => each.Times).Where(date => date <= last).Append(0).Max();

    /// <param name="times">Finite, and in rising order.</param>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public TransientResults At(double[] times)
    {
        var steadyFrom = SteadyFrom(analysis, times[^1]);
        double[] stops = [.. times.Append(steadyFrom ?? times[0]).Distinct().Order()];
        Truncated<(Evolution Evolution, TransientResults Rows)> Account(SizeBounds bounds)
        {
            var before = budget.Spent;
            var evolution = new Evolution(analysis, bounds, stops, keepsEnded: true, reflects: false, budget);
            var (rows, spoilt) = Follow(evolution, times, steadyFrom, 1);
            var seconds = (budget.Spent - before) * OperationBudget.SecondsPerUnit;
            var lost = spoilt is null ? new WideNumber[bounds.Count] : evolution.Share(spoilt.Lost, spoilt, seconds);
            return new((evolution, rows), bounds, Truncation.Excess(lost, Bearable(spoilt?.Chain)), seconds);
        }

        var ((found, rows), _) = new Truncation(analysis, times[^1], keepsEnded: true).Grow("the distribution", Account, (_, _) =>
            Agreement.None
        );
        return found.HasSmoothRates ? Evolution.Refine(rows, steps => Follow(found, times, null, steps).Rows) : rows;
    }

    /// <summary>For constant rates, and dates that come to an end.</summary>
    /// <exception cref="NoAnswerException">It is out of reach.</exception>
    public TransientResults InTheLongRun()
    {
        const string Quantity = "the distribution in the long run";
        var truncation = new Truncation(analysis, keepsEnded: true);
        var lastDate = analysis.Model.Definition.Interventions.SelectMany(each => each.Times).Append(0).Max();
        Truncated<Limit> Account(SizeBounds bounds)
        {
            var evolution = new Evolution(analysis, bounds, [lastDate], keepsEnded: true, reflects: false, budget);
            var start = evolution.Follow(1, isWide: true).Single();
            var (law, onTheWay, reflected) = LongRun.Find(start);
            var seconds = law.Chain.Transitions * PassageBounds.SecondsPerTransition;
            WideNumber[] lost =
            [
                .. evolution.Share(start.Lost, start, seconds).Select((each, bound) => each + onTheWay[bound] + reflected[bound]),
            ];
            var excess = Truncation.Excess(lost, Bearable(law.Chain));
            return new(new(law, Array.ConvertAll(reflected, each => !each.IsZero), lost.Sum()), bounds, excess, seconds);
        }

        var (found, note) = truncation.Grow(Quantity, Account, (narrower, wider) =>
            Compare(narrower.Solution, wider, truncation)
        );
        note ??= truncation.DescribeFarStates(Quantity, found.Law.Chain.Bounds, found.Reflects, mustReturn: true);
        return (found.Agreeing ?? RowsOf(found.Law, found.LeftOut)).With(note, []);
    }

    private static TransientResults RowsOf(StateLaw law, WideNumber leftOut)
    {
        var rows = new TransientResults();
        AddRows(rows, law, leftOut);
        return rows;
    }

    // A heavy tail is never left out by little, but the rows below the bound may not depend on it.
    private Agreement Compare(Limit lower, Truncated<Limit> wider, Truncation truncation)
    {
        var higher = wider.Solution;
        var escapes =
            higher.LeftOut.CompareTo(lower.LeftOut * new WideNumber(ShareLeftByEscape)) > 0
            && !truncation.Starting.Stable.ComesBack;
        if (escapes && analysis.Question.Start.Length == 1 && higher.Law.Chain.Count > SizesTriedForEscape)
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnboundedGrowth,
                "the population may grow for ever, and then has no long run; give a target, max_size, or a late time in "
                    + "place of inf"
            );
        }

        if (HasLostMuch(lower.Law) || lower.Law.Chain.Count < FewStates)
        {
            return Agreement.None;
        }

        var (rows, confirming) = (RowsOf(lower.Law, lower.Law.Lost), RowsOf(higher.Law, higher.Law.Lost));
        if (!rows.Any(row => TransientResults.IsNeeded(row.Key, row.Value)) || !rows.Agrees(confirming, Tolerance))
        {
            return Agreement.None;
        }

        rows.KeepAgreeing(confirming, Tolerance);
        higher.Agreeing = rows;
        return truncation.Starting.Stable.ComesBack ? Agreement.Confirmed : Agreement.Unconfirmed;
    }

    // Each bound may leave out its part of what all may.
    private static WideNumber Bearable(Chain? chain) =>
        new(chain is null ? MostLost : MostLostBy(chain.Count) / (chain.Bounds.Count + 1));

    // A few states take little work, so their tails are followed further.
    private static double MostLostBy(int states) => states < FewStates ? MostLost * MostLost : MostLost;

    private static bool HasLostMuch(StateLaw snapshot) => snapshot.Lost.ToDouble() > MostLostBy(snapshot.Chain.Count);

    // Returns whether a row was too small for the numbers that were used.
    private static bool AddRows(TransientResults rows, StateLaw snapshot, WideNumber leftOut)
    {
        var least = (leftOut * new WideNumber(Margin)) + snapshot.Least;
        var hasUnderflow = false;
        for (var species = 0; species < snapshot.Chain.Species; species++)
        {
            foreach (var (size, mass) in snapshot.Chain.Marginal(species, snapshot.Masses))
            {
                hasUnderflow |= mass.CompareTo(snapshot.Least) <= 0;
                if (mass.CompareTo(least) > 0)
                {
                    rows[new(ResultKind.Size, snapshot.Time, species, size)] = mass.Log10;
                }
            }
        }

        return rows.Count <= IOutput.RowLimit
            ? hasUnderflow && snapshot.Time > 0 && snapshot.Lost.CompareTo(snapshot.Least) <= 0
            : throw NoAnswerException.Skip(ReasonCode.TooManyRows, "the rows are over the limit of 2e6; give fewer times");
    }

    // Spoilt is the first law of which too much has passed the bounds, if there is one.
    private (TransientResults Rows, StateLaw? Spoilt) Follow(
        Evolution evolution,
        double[] times,
        double? steadyFrom,
        int steps,
        bool isWide = false
    )
    {
        var rows = new TransientResults();
        var before = budget.Spent;
        var hasUnderflow = false;
        foreach (var snapshot in evolution.Follow(steps, isWide))
        {
            // At the finer steps the bounds are settled, and a little more that is lost only costs rows.
            if (steps == 1 && HasLostMuch(snapshot))
            {
                return (rows, snapshot);
            }

            hasUnderflow |= times.Contains(snapshot.Time) && AddRows(rows, snapshot, snapshot.Lost);
            double[] later = [.. times.Where(time => time > snapshot.Time)];
            if (snapshot.Time >= steadyFrom && TakeImplicitSteps(snapshot, later, rows) is { } last)
            {
                return (rows, HasLostMuch(last) ? last : null);
            }
        }

        var isRepeated = hasUnderflow && !isWide && budget.Spent - before < MostWorkRepeated;
        return isRepeated ? Follow(evolution, times, null, steps, isWide: true) : (rows, null);
    }

    // Adds the rows of all later times, unless it returns a law that has lost too much; null if the usual way is the better one.
    private StateLaw? TakeImplicitSteps(StateLaw start, double[] later, TransientResults rows)
    {
        if (later.Length == 0)
        {
            return null;
        }

        var matrix = start.Matrix;
        var plan = matrix.Chooser.ForLaws(
            matrix.Rate * (later[0] - start.Time),
            matrix.Rate * (later[^1] - start.Time),
            later.Length
        );
        if (!plan.TriesImplicitSteps)
        {
            return null;
        }

        var steps = new ImplicitSteps(matrix, budget);
        var found = new List<TransientResults>();
        foreach (var time in later)
        {
            var richardson = new Richardson(Tolerance);
            TransientResults? limits = null;
            var lost = new WideNumber(2);
            foreach (var count in steps.Counts(plan.ImplicitAllowance).TakeWhile(_ => limits is null))
            {
                // Few steps spread the time widely, so more passes a bound than really does, until that stops falling.
                var after = start with { Time = time, Masses = steps.Take(start.Masses, new(time - start.Time), count) };
                if (HasLostMuch(after) && count >= 8 && (after.Lost / lost).ToDouble() > 0.8)
                {
                    return after;
                }

                lost = after.Lost;
                limits = richardson.Add(1.0 / count, RowsOf(after, after.Lost));
                limits = HasLostMuch(after) ? null : limits;
            }

            if (limits is null)
            {
                return null;
            }

            found.Add(limits);
        }

        foreach (var (key, log) in found.SelectMany(limits => limits))
        {
            rows[key] = log;
        }

        return start;
    }

    /// <param name="Reflects">For each bound, whether runs meet it in the long run.</param>
    /// <param name="LeftOut">The probability of having passed a bound, or of being at one.</param>
    private sealed record Limit(StateLaw Law, bool[] Reflects, WideNumber LeftOut)
    {
        /// <summary>The rows that are the same within narrower bounds, if that is what vouches for them.</summary>
        public TransientResults? Agreeing { get; set; }
    }
}

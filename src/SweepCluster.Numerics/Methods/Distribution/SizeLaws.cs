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

    /// <summary>Runs that have ended keep their sizes, so the exits bound no species.</summary>
    public static Truncation TruncationOf(ProblemAnalysis analysis) =>
        new(analysis.Of(analysis.Model, analysis.Question with { Target = null, Failure = null }), tracksAll: true);

    /// <summary>Whether a rate or a condition does, so that the law need never settle.</summary>
    public static bool ReadsTime(ProblemAnalysis analysis) =>
        (analysis.Problem.Features & (Features.Seasons | Features.Trend)) != 0
        || analysis.Model.Definition.Interventions.Any(each =>
            each.Condition?.Uses.Contains(analysis.Model.Definition.TimePosition) == true
        );

    /// <summary>The last date up to a time, from which constant rates can be followed by implicit steps; null if they read t.</summary>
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
        (Evolution Evolution, TransientResults Rows) Solve(long[] bounds)
        {
            var evolution = new Evolution(analysis, bounds, stops, keepsEnded: true, reflects: false, budget);
            return (evolution, Follow(evolution, times, steadyFrom, 1));
        }

        var start = analysis.Question.Start;
        var (found, rows) = TransientTruncation.Find(
            TruncationOf(analysis),
            start,
            budget,
            Solve,
            each => each.Rows.IsCut,
            (_, _) => false
        );
        return found.HasSmoothRates ? Evolution.Refine(rows, steps => Follow(found, times, null, steps)) : rows;
    }

    /// <summary>For constant rates, and dates that come to an end.</summary>
    /// <exception cref="NoAnswerException">It is out of reach.</exception>
    public TransientResults InTheLongRun()
    {
        var lastDate = analysis.Model.Definition.Interventions.SelectMany(each => each.Times).Append(0).Max();
        Limit Solve(long[] bounds)
        {
            var evolution = new Evolution(analysis, bounds, [lastDate], keepsEnded: true, reflects: false, budget);
            var limit = LongRun.Find(evolution.Follow(1, isWide: true).Single(), out var reflects);
            var isLost = HasLostMuch(limit);
            var rows = new TransientResults { IsCut = Array.ConvertAll(evolution.IsCut, isCut => isCut && (isLost || reflects)) };
            AddRows(rows, limit);
            var far = limit.Chain.States.Where(state => limit.Chain.SizesOf(state)[0] > 0.9 * bounds[0]);
            return new(rows, isLost, (limit.Lost + far.Sum(state => limit.Masses[state])).ToDouble(), limit.Chain.Count);
        }

        var truncation = TruncationOf(analysis);
        return truncation.Grow(Solve(truncation.FirstBounds), Solve, each => each.Rows.IsCut, Agree).Rows;
    }

    private bool Agree(Limit lower, Limit higher)
    {
        var escapes = higher.NearBound > Math.Max(MostLost, 0.99 * lower.NearBound) && higher.Rows.IsCut[0];
        if (escapes && analysis.Question.Start.Length == 1 && higher.States > SizesTriedForEscape)
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnboundedGrowth,
                "the population may grow for ever, and then has no long run; give a target, max_size, or a late time in "
                    + "place of inf"
            );
        }

        var hasRows = lower.Rows.Any(row => TransientResults.IsNeeded(row.Key, row.Value));
        var isFarEnough =
            lower.States >= FewStates || analysis.Question.Start.Length > 1 || lower.NearBound < MostLostBy(lower.States);
        var agrees = !lower.IsLost && hasRows && isFarEnough && lower.Rows.Agrees(higher.Rows, Tolerance);
        lower.Rows.KeepAgreeing(higher.Rows, Tolerance);
        return agrees;
    }

    // A few states take little work, so their tails are followed further.
    private static double MostLostBy(int states) => states < FewStates ? MostLost * MostLost : MostLost;

    private static bool HasLostMuch(StateLaw snapshot) => snapshot.Lost.ToDouble() > MostLostBy(snapshot.Chain.Count);

    // Returns whether a row was too small for the numbers that were used.
    private static bool AddRows(TransientResults rows, StateLaw snapshot)
    {
        var least = (snapshot.Lost * new WideNumber(Margin)) + snapshot.Least;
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

    private TransientResults Follow(Evolution evolution, double[] times, double? steadyFrom, int steps, bool isWide = false)
    {
        var rows = new TransientResults { IsCut = new bool[evolution.IsCut.Length] };
        var before = budget.Spent;
        var hasUnderflow = false;
        foreach (var snapshot in evolution.Follow(steps, isWide))
        {
            // At the finer steps the bounds are settled, and a little more that is lost only costs rows.
            if (steps == 1 && HasLostMuch(snapshot))
            {
                return new() { IsCut = [.. evolution.IsCut] };
            }

            hasUnderflow |= times.Contains(snapshot.Time) && AddRows(rows, snapshot);
            double[] later = [.. times.Where(time => time > snapshot.Time)];
            if (snapshot.Time >= steadyFrom && TakeImplicitSteps(snapshot, later, rows) is { } isLost)
            {
                return isLost ? new() { IsCut = [.. evolution.IsCut] } : rows;
            }
        }

        var isRepeated = hasUnderflow && !isWide && budget.Spent - before < MostWorkRepeated;
        return isRepeated ? Follow(evolution, times, null, steps, isWide: true) : rows;
    }

    // Adds the rows of all later times, and returns whether too much passes a bound; null if the usual way is the better one.
    private bool? TakeImplicitSteps(StateLaw start, double[] later, TransientResults rows)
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
                    return true;
                }

                lost = after.Lost;
                var sizes = new TransientResults();
                AddRows(sizes, after);
                limits = richardson.Add(1.0 / count, sizes);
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

        return false;
    }

    /// <param name="NearBound">The probability of being past the first species' bound, or within a tenth of it.</param>
    private sealed record Limit(TransientResults Rows, bool IsLost, double NearBound, int States);
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;

namespace SweepCluster.Numerics.Outputs.Distribution;

/// <summary>
/// The probability of each size of each species, for a problem without noise. The probability of having passed a bound limits
/// the error of every row, so only the rows far above it are kept.
/// </summary>
internal sealed class SizeLaws(Problem problem, Work work)
{
    private const double MostLost = 1e-19;
    private const double Margin = 1e7;
    private const double Tolerance = 1e-8;

    // Rows below a double's range are followed only where that takes a few seconds at most.
    private const double MostWorkRepeated = 5e8;

    /// <summary>Runs that have ended keep their sizes, so the exits bound no species.</summary>
    public static Truncation TruncationOf(Problem problem) =>
        new(new(problem.Model, problem.Question with { Target = null, Failure = null }, problem.Cancellation), tracksAll: true);

    /// <param name="times">Finite, and in rising order.</param>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public Answers At(double[] times)
    {
        (Evolution Evolution, Answers Rows) Solve(long[] bounds)
        {
            var evolution = new Evolution(problem, bounds, times, keepsEnded: true, reflects: false, work);
            return (evolution, Follow(evolution, 1));
        }

        var (found, rows) = Bounds.Find(TruncationOf(problem), problem.Question.Start, Solve, each => each.Rows.IsCut, (_, _) => false);
        return found.HasSmoothRates ? Evolution.Refine(rows, steps => Follow(found, steps)) : rows;
    }

    /// <summary>For constant rates, and dates that come to an end.</summary>
    /// <exception cref="NoAnswerException">It is out of reach.</exception>
    public Answers InTheLongRun()
    {
        var lastDate = problem.Model.Definition.Interventions.SelectMany(each => each.Times).Append(0).Max();
        (bool IsLost, Answers Rows) Solve(long[] bounds)
        {
            var evolution = new Evolution(problem, bounds, [lastDate], keepsEnded: true, reflects: false, work);
            var limit = LongRun.Find(evolution.Follow(1, isWide: true).Single(), out var reflects);
            var isLost = limit.Lost.ToDouble() > MostLost;
            var rows = new Answers { IsCut = Array.ConvertAll(evolution.IsCut, isCut => isCut && (isLost || reflects)) };
            AddRows(rows, limit);
            return (isLost, rows);
        }

        static bool Agree((bool IsLost, Answers Rows) lower, (bool IsLost, Answers Rows) higher)
        {
            var agrees = !lower.IsLost && lower.Rows.Agrees(higher.Rows, Tolerance) && lower.Rows.Any(row => Answers.IsNeeded(row.Key, row.Value));
            lower.Rows.KeepAgreeing(higher.Rows, Tolerance);
            return agrees;
        }

        var truncation = TruncationOf(problem);
        return truncation.Grow(Solve(truncation.FirstBounds), Solve, each => each.Rows.IsCut, Agree).Rows;
    }

    // Returns whether a row was too small for the numbers that were used.
    private static bool AddRows(Answers rows, Snapshot snapshot)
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
                    rows[new(AnswerKind.Size, snapshot.Time, species, size)] = mass.Log10;
                }
            }
        }

        return rows.Count <= IOutput.RowLimit
            ? hasUnderflow && snapshot.Time > 0 && snapshot.Lost.CompareTo(snapshot.Least) <= 0
            : throw NoAnswerException.Skip("the rows are over the limit of 2e6; give fewer times");
    }

    private Answers Follow(Evolution evolution, int steps, bool isWide = false)
    {
        var rows = new Answers();
        var before = work.Spent;
        var hasUnderflow = false;
        foreach (var snapshot in evolution.Follow(steps, isWide))
        {
            // At the finer steps the bounds are settled, and a little more that is lost only costs rows.
            if (steps == 1 && snapshot.Lost.ToDouble() > MostLost)
            {
                return new() { IsCut = [.. evolution.IsCut] };
            }

            hasUnderflow |= AddRows(rows, snapshot);
        }

        rows.IsCut = new bool[evolution.IsCut.Length];
        return hasUnderflow && !isWide && work.Spent - before < MostWorkRepeated ? Follow(evolution, steps, isWide: true) : rows;
    }
}

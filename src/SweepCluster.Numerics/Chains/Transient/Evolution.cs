using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>The probability of each state and end of a chain at one time.</summary>
/// <param name="Least">Smaller probabilities may have lost digits to underflow.</param>
internal sealed record StateLaw(double Time, RateMatrix Matrix, WideNumber[] Masses, WideNumber Least)
{
    public Chain Chain => Matrix.Chain;

    /// <summary>The probability of having passed a bound.</summary>
    public WideNumber Lost => Masses[Chain.Cut];
}

/// <summary>
/// Follows the law of the state from time 0 within given bounds, through rates that read t and through interventions. After
/// each date the states are searched from those that it sets, so the model is evaluated only where it can be.
/// </summary>
/// <param name="times">In rising order.</param>
/// <param name="keepsEnded">Whether a run that has ended keeps its state; otherwise it joins the target or failure.</param>
/// <param name="reflects">Whether a jump past a bound is dropped; otherwise it ends in the cut.</param>
internal sealed class Evolution(
    Problem problem,
    long[] bounds,
    double[] times,
    bool keepsEnded,
    bool reflects,
    OperationBudget budget
)
{
    public const double CostPerTransitionFound = 400;

    private const int MostSteps = 1 << 12;
    private const double Tolerance = 3e-7;

    private readonly (double Time, Intervention Intervention)[] dates = DatedInterventions.Until(problem, times[^1], budget);
    private readonly Triggers? triggers = Triggers.Of(problem);
    private readonly double? period = problem.Features.HasFlag(Features.Seasons) ? problem.Model.Period : null;
    private Stage? first;

    /// <summary>For each species, whether its bound has been passed.</summary>
    public bool[] IsCut { get; } = new bool[bounds.Length];

    /// <summary>Whether any step so far was only approximate.</summary>
    public bool HasSmoothRates { get; private set; }

    /// <summary>The answers with ever more steps to each piece of time, extrapolated to a step of 0.</summary>
    /// <param name="coarsest">Those with one step.</param>
    /// <exception cref="NoAnswerException">They do not converge.</exception>
    public static TransientResults Refine(TransientResults coarsest, Func<int, TransientResults> solve)
    {
        var counts = Enumerable.Range(0, int.Log2(MostSteps) + 1).Select(level => 1 << level);
        var solutions = counts.Select(steps => (1.0 / steps / steps, steps == 1 ? coarsest : solve(steps)));
        return new Richardson(Tolerance).Extrapolate(solutions)
            ?? throw NoAnswerException.Skip(
                ReasonCode.NotConverged,
                "the rates change too abruptly in time for six digits; use ssa"
            );
    }

    /// <param name="steps">To each smooth piece of time.</param>
    /// <exception cref="NoAnswerException">
    /// It is over a limit, or the model makes no sense at a state that can be reached.
    /// </exception>
    public IEnumerable<StateLaw> Follow(int steps, bool isWide)
    {
        var stage = first ??= Search(null, 0);
        var integrator = new Integrator(stage.Matrix, stage.Pieces, period, steps, isWide, budget);
        var masses = Masses.Of(stage.Matrix.Chain.Initial(), stage.Matrix.Length, isWide);
        var now = 0.0;
        var next = 0;
        var fastest = 0.0;
        void AdvanceTo(double time)
        {
            masses = integrator.Advance(masses, now, time, times[^1]);
            fastest = Math.Max(fastest, integrator.FastestRate);
            now = time;
        }

        foreach (var time in times)
        {
            for (; next < dates.Length && dates[next].Time <= time; next++)
            {
                AdvanceTo(dates[next].Time);
                var (after, moved) = Intervene(stage, masses.ToArray(), dates[next].Intervention, now);
                integrator = after == stage ? integrator : new(after.Matrix, after.Pieces, period, steps, isWide, budget);
                stage = after;
                masses = Masses.Of(moved, stage.Matrix.Length, isWide);
            }

            AdvanceTo(time);
            var jumps = new WideNumber(1) + (new WideNumber(fastest) * new WideNumber(time));
            var least = isWide ? default : new WideNumber(Masses.LeastTrusted) * jumps;
            yield return new(time, stage.Matrix, masses.ToArray(), least);
        }
    }

    private Stage Search(List<long[]>? starts, double from)
    {
        var span = new Interval(from, times[^1]);
        span = period is { } length && span.High > length ? new(0, length) : span;
        var search = Chain.Complete(new(problem, bounds, keepsEnded, new(span, starts)));
        var chain = new Chain(problem, search, keepsAll: true);
        budget.Spend(CostPerTransitionFound * chain.Transitions);
        for (var species = 0; species < IsCut.Length; species++)
        {
            IsCut[species] |= chain.IsCut[species];
        }

        var matrix = new RateMatrix(problem.Model, chain, reflects);
        double[] marks = period is null ? [.. times.Concat(dates.Select(date => date.Time)).Order()] : [];
        var pieces = new TimeMesh(problem.Model.Definition, matrix, budget).Cut(span, marks);
        HasSmoothRates |= pieces.Any(piece => !piece.IsConstant);
        return new(matrix, pieces);
    }

    private (Stage Stage, WideNumber[] Masses) Intervene(Stage stage, WideNumber[] masses, Intervention intervention, double time)
    {
        var chain = stage.Matrix.Chain;
        var ends = masses[chain.Target..(chain.Cut + 1)];
        var rows = new List<long[]>();
        var shares = new List<WideNumber>();
        budget.Spend(CostPerTransitionFound * chain.Count);
        foreach (var index in chain.States.Where(index => !masses[index].IsZero))
        {
            var state = stage.Matrix.At(index);
            state.Time = time;
            var status = Settle(state, intervention);
            long[] row = [.. chain.SizesOf(index), chain.PhaseOf(index)];
            Triggers.CopySizes(state, bounds, row);
            if (status != RunStatus.Open && !keepsEnded)
            {
                ends[status == RunStatus.Success ? 0 : 1] += masses[index];
            }
            else if (Clamp(row) && !reflects)
            {
                ends[2] += masses[index];
            }
            else
            {
                rows.Add(row);
                shares.Add(masses[index]);
            }
        }

        var after = rows.TrueForAll(row => chain.Find(row) >= 0) ? stage : Search(rows, time);
        var moved = new WideNumber[after.Matrix.MassRows];
        ends.CopyTo(moved, after.Matrix.Chain.Target);
        foreach (var (row, share) in rows.Zip(shares))
        {
            moved[after.Matrix.Chain.Find(row)] += share;
        }

        return (after, moved);
    }

    private RunStatus Settle(ModelState state, Intervention intervention)
    {
        if (problem.Question.Classify(state) == RunStatus.Open)
        {
            var held = triggers?.Holding(state) ?? 0;
            Triggers.Apply(intervention, state, problem.Question);
            if (problem.Question.Classify(state) == RunStatus.Open)
            {
                triggers?.Fire(state, held);
            }
        }

        return problem.Question.Classify(state);
    }

    // Returns whether a size was past its bound.
    private bool Clamp(long[] row)
    {
        var isPast = false;
        for (var species = 0; species < bounds.Length; species++)
        {
            if (bounds[species] != StateSearch.Untracked && row[species] > bounds[species])
            {
                row[species] = bounds[species];
                IsCut[species] = true;
                isPast = true;
            }
        }

        return isPast;
    }

    private sealed record Stage(RateMatrix Matrix, Piece[] Pieces);
}

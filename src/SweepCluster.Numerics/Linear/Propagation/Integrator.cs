using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>A range of times within which every rate is smooth, or constant.</summary>
internal readonly record struct Piece(double From, double To, bool IsConstant);

/// <summary>
/// Moves masses through time on one chain. Each smooth piece of time has so many equal steps with the rates of their midpoints,
/// which makes the error a series in even powers of the step. Many periods, or a step with many jumps, go by squaring.
/// </summary>
/// <param name="pieces">Of one period if there is one; otherwise of all the times that are asked for.</param>
/// <param name="steps">To a piece.</param>
internal sealed class Integrator(
    RateMatrix matrix,
    Piece[] pieces,
    double? period,
    int steps,
    bool isWide,
    OperationBudget budget
)
{
    private static readonly Comparer<Piece> ByEnd = Comparer<Piece>.Create((left, right) => left.To.CompareTo(right.To));

    private readonly Uniformization uniformization = new(matrix, budget);
    private (Piece Piece, PeriodMap Map)? squared;
    private PeriodMap? periodMap;

    public RateMatrix Matrix => matrix;

    public bool IsWide => isWide;

    public OperationBudget Budget => budget;

    /// <summary>The largest Λ so far.</summary>
    public double FastestRate { get; private set; }

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public PeriodMap OnePeriod =>
        periodMap ??= new(
            this,
            pieces[^1].To,
            pieces.SelectMany(Steps).SelectMany(step => uniformization.Divide(step.From, step.Span))
        );

    /// <param name="last">The latest time that will be asked for.</param>
    public Masses Advance(Masses masses, double from, double to, double last)
    {
        if (period is not { } length)
        {
            return Within(masses, from, to);
        }

        var first = from % length;
        var final = to % length;
        var periods = Math.Round((to - final - (from - first)) / length);
        if (periods == 0)
        {
            return Within(masses, first, final);
        }

        masses = Within(masses, first, length);
        if (periodMap is not null || matrix.Chooser.SquaresPeriods((last - from) / length))
        {
            return Within(OnePeriod.Transitions.Apply(masses, periods - 1), 0, final);
        }

        for (; periods > 1; periods--)
        {
            var before = budget.Spent;
            masses = Within(masses, 0, length);
            budget.Require((budget.Spent - before + 1) * (periods - 2));
        }

        return Within(masses, 0, final);
    }

    /// <summary>The masses at a later time, within the pieces.</summary>
    public Masses Within(Masses masses, double from, double to)
    {
        var found = Array.BinarySearch(pieces, new(from, from, false), ByEnd);
        for (var i = found < 0 ? ~found : found + 1; from < to && i < pieces.Length && pieces[i].From < to; i++)
        {
            if (IsOver(masses))
            {
                break;
            }

            foreach (var step in Steps(pieces[i] with { From = Math.Max(from, pieces[i].From), To = Math.Min(to, pieces[i].To) }))
            {
                masses = AtConstantRates(masses, step.Span, pieces[i]);
            }
        }

        return masses;
    }

    // Sets the matrix to the rates of each step in turn.
    private IEnumerable<(double From, double Span)> Steps(Piece piece)
    {
        var count = piece.IsConstant ? 1 : steps;
        var span = (piece.To - piece.From) / count;
        for (var step = 0; step < count; step++)
        {
            var from = piece.From + (step * span);
            matrix.MoveTo(from + (span / 2), budget);
            FastestRate = Math.Max(FastestRate, matrix.Rate);
            yield return (from, span);
        }
    }

    // Whether the passages still open are too few to add to those that have succeeded.
    private bool IsOver(Masses masses) =>
        masses.Total(matrix.Chain.Count).CompareTo(masses[matrix.Chain.Target] * new WideNumber(1e-20)) <= 0;

    private Masses AtConstantRates(Masses masses, double span, Piece piece)
    {
        if (FindSquared(piece, span) is { } map)
        {
            var rest = span % map.Length;
            masses = map.Transitions.Apply(masses, Math.Round((span - rest) / map.Length));
            span = rest;
        }

        foreach (var part in uniformization.Divide(0, span))
        {
            uniformization.Step(masses, part.Span);
        }

        return masses;
    }

    // Null where following the vector takes less work.
    private PeriodMap? FindSquared(Piece piece, double span)
    {
        if (!double.IsFinite(matrix.Rate * span))
        {
            throw new NoAnswerException(Estimate.Overflow);
        }

        if (squared?.Piece == piece && piece.IsConstant)
        {
            return squared.Value.Map;
        }

        // The powers serve the whole of a constant piece.
        var jumps = Math.Min(1e300, matrix.Rate * (piece.IsConstant ? piece.To - piece.From : span));
        if (matrix.Chooser.ForMasses(jumps).Scheme != Scheme.Squaring)
        {
            return null;
        }

        // A power of two divides any time without rounding.
        var first = Math.ScaleB(1, Math.ILogB(matrix.Chooser.FirstJumps / matrix.Rate));
        squared = (piece, new(this, first, [(0, first)]));
        return squared.Value.Map;
    }
}

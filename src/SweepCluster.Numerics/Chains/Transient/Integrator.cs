namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>
/// Moves masses through time on one chain. Each smooth piece of time has so many equal steps with the rates of their midpoints,
/// which makes the error a series in even powers of the step. Many periods, or a long time at constant rates, go by squaring.
/// </summary>
/// <param name="pieces">Of one period if there is one; otherwise of all the times that are asked for.</param>
/// <param name="steps">To a piece.</param>
internal sealed class Integrator(RateMatrix matrix, Piece[] pieces, double? period, int steps, bool isWide, Work work)
{
    public const double CostPerRate = 60;

    private const double JumpsPerSquaredSpan = 8;

    private readonly Uniformization uniformization = new(matrix, work);
    private readonly Dictionary<Piece, (TransitionMatrix Matrix, double Span)> squared = [];
    private PeriodMap? periodMap;

    public RateMatrix Matrix => matrix;

    public bool IsWide => isWide;

    public Work Work => work;

    /// <summary>The largest Λ so far.</summary>
    public double FastestRate { get; private set; }

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public PeriodMap OnePeriod => periodMap ??= new(this, pieces);

    /// <summary>From how many periods on their matrix takes less work than following one vector.</summary>
    public static double PeriodsWorthMatrix(int states) => 4 + (states * DoubleMasses.BlockCost / DoubleMasses.BlockColumns);

    /// <summary>The work of squaring up to a time with so many jumps.</summary>
    public static double SquaringCost(double states, double jumpCost, double jumps) =>
        (states * states * ((states * TransitionMatrix.EntryCost) + 30) * Math.Log2(2 + (jumps / states))) + (10 * states * jumpCost);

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
        var isWorthMatrix = (last - from) / length > PeriodsWorthMatrix(matrix.Chain.Count) * (isWide ? 4 : 1);
        if (periodMap is not null || (isWorthMatrix && matrix.Chain.Count <= TransitionMatrix.StateLimit))
        {
            return Within(OnePeriod.Transitions.Apply(masses, periods - 1), 0, final);
        }

        for (; periods > 1; periods--)
        {
            var before = work.Spent;
            masses = Within(masses, 0, length);
            work.Require((work.Spent - before + 1) * (periods - 2));
        }

        return Within(masses, 0, final);
    }

    /// <summary>Sets the matrix to the rates of each step in turn, and leaves out those in which nothing can happen.</summary>
    public IEnumerable<(double From, double Span)> Steps(Piece piece)
    {
        var count = piece.IsConstant ? 1 : steps;
        var span = (piece.To - piece.From) / count;
        for (var step = 0; step < count; step++)
        {
            var from = piece.From + (step * span);
            MoveTo(from + (span / 2));
            var parts = matrix.Rate == 0 ? 0 : Math.Max(1, Math.Ceiling(matrix.Rate * span / Uniformization.MostJumps));
            work.Require(matrix.Rate * span * Uniformization.JumpCost(matrix.Length, matrix.Sources.Length));
            for (var part = 0.0; part < parts; part++)
            {
                yield return (from + (part * span / parts), span / parts);
            }
        }
    }

    /// <summary>The masses at a later time, within the pieces.</summary>
    public Masses Within(Masses masses, double from, double to)
    {
        var found = Array.BinarySearch(pieces, new(from, from, false), Comparer<Piece>.Create((left, right) => left.To.CompareTo(right.To)));
        for (var i = found < 0 ? ~found : found + 1; from < to && i < pieces.Length && pieces[i].From < to; i++)
        {
            var part = pieces[i] with { From = Math.Max(from, pieces[i].From), To = Math.Min(to, pieces[i].To) };
            if (part.IsConstant && FindSquared(pieces[i], part.To - part.From) is var (transitions, span))
            {
                var rest = (part.To - part.From) % span;
                masses = transitions.Apply(masses, Math.Round((part.To - part.From - rest) / span));
                uniformization.Step(masses, rest, watchesRows: true);
                continue;
            }

            foreach (var step in Steps(part))
            {
                uniformization.Step(masses, step.Span, watchesRows: true);
            }
        }

        return masses;
    }

    private void MoveTo(double time)
    {
        work.Spend(matrix.Timed.Count == 0 ? 1 : (CostPerRate * matrix.Timed.Count) + (4 * matrix.Sources.Length));
        matrix.MoveTo(time);
        FastestRate = Math.Max(FastestRate, matrix.Rate);
    }

    // Null where following the vector takes less work.
    private (TransitionMatrix Matrix, double Span)? FindSquared(Piece piece, double length)
    {
        MoveTo(TimedRates.Middle(new(piece.From, piece.To)));
        var states = matrix.Chain.Count;
        var jumps = matrix.Rate * length;
        if (states > TransitionMatrix.StateLimit || jumps < 4 * JumpsPerSquaredSpan * (states + 10))
        {
            return null;
        }

        if (!double.IsFinite(jumps))
        {
            throw new NoAnswerException(Estimate.Overflow);
        }

        if (squared.TryGetValue(piece, out var known))
        {
            return known;
        }

        var jumpCost = Uniformization.JumpCost(matrix.Length, matrix.Sources.Length);
        var allJumps = Math.Min(1e300, matrix.Rate * (piece.To - piece.From));
        if (allJumps * jumpCost < SquaringCost(states, jumpCost, allJumps) * (isWide ? 1 / TransitionMatrix.EntryCost : 1))
        {
            return null;
        }

        var span = Math.ScaleB(1, Math.ILogB(JumpsPerSquaredSpan / matrix.Rate));
        var map = new PeriodMap(this, [new(0, span, true)], keepsRates: true);
        return squared[piece] = (map.Transitions, span);
    }
}

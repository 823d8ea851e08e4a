using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// The probability of each state and end after a span of time, from each state, and its powers by repeated squaring.
/// </summary>
internal sealed class TransitionMatrix(RateMatrix rates, Masses[] rows, bool isWide, OperationBudget budget)
{
    public const int StateLimit = 1500;

    /// <summary>For all the powers together.</summary>
    public const double ByteLimit = 1.6e9;

    // The work of a multiply-add of doubles along a row.
    private const double EntryCost = 0.3;

    // Below this power of two, squaring has doubled the rounding error too often for six digits.
    private const long SmallestExponent = -30_000_000;

    private TransitionMatrix? square;
    private int depth;

    /// <summary>The same over twice the time.</summary>
    /// <exception cref="NoAnswerException">The powers are too many.</exception>
    public TransitionMatrix Square => square ??= FindSquare();

    public Masses this[int state] => rows[state];

    /// <summary>The work of one squaring in doubles.</summary>
    public static double SquareCost(double states) => states * ApplyCost(states);

    /// <summary>Null unless the states are too many for a dense matrix.</summary>
    public static Estimate? FindRefusal(MarkovChain chain) =>
        chain.Count > StateLimit
            ? Estimate.Skipped(
                ReasonCode.TooManyStates,
                $"{chain.Count} states are over the limit of {StateLimit} for a period; use fewer sizes, or ssa or splitting"
            )
            : null;

    /// <summary>The masses after one span.</summary>
    public Masses Apply(Masses masses)
    {
        budget.Spend(ApplyCost(rows.Length) * masses.RowCost);
        var after = masses.CreateEmpty();
        for (var end = rows.Length; end < rates.MassRows; end++)
        {
            after[end] = masses[end];
        }

        for (var state = 0; state < rows.Length; state++)
        {
            var mass = masses[state];
            if (!mass.IsZero)
            {
                after.Add(mass, rows[state]);
            }
        }

        return after;
    }

    /// <summary>The masses after a whole number of spans.</summary>
    public Masses Apply(Masses masses, double count)
    {
        var power = this;
        while (count > 0)
        {
            var isSquared = count > (power.square is null ? 2 * (rows.Length + 1) : 1);
            if (!isSquared || count % 2 == 1)
            {
                masses = Normalised(power.Apply(masses), masses);
                count--;
            }

            if (isSquared)
            {
                power = power.Square;
                count /= 2;
            }
        }

        return masses;
    }

    /// <summary>Whether twice the time changes the probability of no state, from any state.</summary>
    public bool IsSettled() =>
        rows.Index().All(row => rates.Chain.States.All(to => row.Item[to].IsWithin(1e-10, Square[row.Index][to])));

    private static double ApplyCost(double states) => (states + 5) * ((EntryCost * states) + 40);

    // Squaring would double the rounding error in a row's sum each time, and it would soon pass for a way out.
    private Masses Normalised(Masses masses, Masses? like = null)
    {
        var total = masses.Total(rates.MassRows);
        var scale = total.IsZero ? total : (like?.Total(rates.MassRows) ?? new(1)) / total;
        for (var row = 0; row < rates.MassRows; row++)
        {
            masses[row] = isWide && masses[row].Parts.Exponent < SmallestExponent ? default : masses[row] * scale;
        }

        return masses;
    }

    private TransitionMatrix FindSquare()
    {
        var bytes = (depth + 1.0) * rows.Length * rates.Length * (isWide ? 16 : 8);
        if (bytes > ByteLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooMuchWork,
                "the time is too long for so many states; use fewer sizes or earlier times"
            );
        }

        MemoryPool.Require(bytes);
        return new(rates, Array.ConvertAll(rows, row => Normalised(Apply(row))), isWide, budget) { depth = depth + 1 };
    }
}

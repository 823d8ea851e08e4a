using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// Any chain as alias tables (Walker), so that an event takes one look-up however many outcomes a state has. A draw's top bits
/// choose one of the state's cells, and the next 16 one of the cell's two outcomes. What a cell cannot hold is left to
/// <see cref="Resolve"/>: a tie in those bits, a long jump, the target, and the rare outcomes, which share one place.
/// </summary>
internal sealed class AliasTable
{
    public const long TransitionLimit = 4_000_000;

    private const int MostColumnBits = 6;
    private const int Escape = -128;
    private const int Lumped = -1;

    private readonly double[] splits;
    private readonly int[] outcomes;
    private readonly Transition[][] rare;

    // For each rare outcome, the chance that a later one happens, given that no earlier one does.
    private readonly double[][] passing;

    /// <param name="rareBelow">The probability below which an outcome is rare even if there is a cell for it.</param>
    public AliasTable(Chain chain, double rareBelow, bool keepsFailure = false)
    {
        var row = new List<Transition>();
        var rows = new Transition[chain.Target][];
        Target = chain.Target;
        Leaving = new double[Target];
        rare = new Transition[Target][];
        passing = new double[Target][];
        foreach (var state in chain.States)
        {
            chain.ListTransitions(state, row);
            // Without a failure to ask for, only a bound's corner can fail, and too seldom to matter.
            row.RemoveAll(each => each.To == chain.Failure && !keepsFailure);
            var total = row.Sum(each => each.Rate);
            Leaving[state] = total.ToDouble();
            rows[state] =
            [
                .. row.Select(each => each with { Rate = each.Rate / total }).OrderByDescending(each => each.Rate.Order),
            ];
        }

        var widest = chain.States.Max(state => rows[state].Length);
        ColumnBits = Math.Clamp(BitOperations.Log2((uint)widest - 1) + 1, 1, MostColumnBits);
        while (ColumnBits > 1 && (long)Target << ColumnBits > TransitionLimit)
        {
            ColumnBits--;
        }

        Cells = new int[Target << ColumnBits];
        splits = new double[Cells.Length];
        outcomes = new int[2 * Cells.Length];
        var columns = 1 << ColumnBits;
        foreach (var state in chain.States)
        {
            var all = rows[state];
            var common = Math.Min(
                all.Count(each => each.Rate.ToDouble() >= rareBelow),
                all.Length <= columns ? columns : columns - 1
            );
            rare[state] = all[common..];
            passing[state] = new double[all.Length - common];
            WideNumber rest = default;
            for (var i = all.Length - 1; i >= common; i--)
            {
                var withThis = rest + all[i].Rate;
                passing[state][i - common] = (rest / withThis).ToDouble();
                rest = withThis;
            }

            Fill(state, [.. all[..common], .. rest.IsZero ? [] : (Transition[])[new(Lumped, rest)]]);
        }
    }

    public int Target { get; }

    public int ColumnBits { get; }

    /// <summary>Per cell: a 16-bit threshold, the change of state below it, and the change above it, a byte each.</summary>
    public int[] Cells { get; }

    /// <summary>The rate of leaving each state.</summary>
    public double[] Leaving { get; }

    /// <exception cref="NoAnswerException">The tables would be too large.</exception>
    public static void CheckSize(long transitions)
    {
        if (transitions > TransitionLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooManyStates,
                $"{NumberText.Rounded(transitions)} jumps are over the limit of 4e6 for simulation; give a nearer target"
            );
        }
    }

    /// <summary>The change of state that a draw brings. Where <paramref name="certainty"/> is zero, only Resolve knows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe T Change<T>(int* cells, int columnBits, T state, T draw, out T certainty)
        where T : struct, ILanes<T> => Change(T.LookUp(cells, PlaceOf(columnBits, state, draw)), columnBits, draw, out certainty);

    /// <summary>Of the cell that a draw chooses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PlaceOf<T>(int columnBits, T state, T draw)
        where T : struct, ILanes<T> => (state << columnBits) | (draw >>> (32 - columnBits));

    /// <summary>The same for a cell that has been looked up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Change<T>(T cell, int columnBits, T draw, out T certainty)
        where T : struct, ILanes<T>
    {
        var fraction = (draw << columnBits) >>> 16;
        var threshold = cell >>> 16;
        var change = T.IfLess(fraction, threshold, cell << 16, cell << 24) >> 24;
        certainty = T.MinUnsigned(fraction ^ threshold, change - T.All(Escape));
        return change;
    }

    /// <summary>The rare outcomes of a state, with their probabilities.</summary>
    public Transition[] RareOutcomes(int state) => rare[state];

    /// <summary>The state that follows a draw, with every probability exact however small.</summary>
    public (int Next, bool IsRare) Resolve(int state, int draw, ref Generator<Lanes32> generator)
    {
        var cell = (state << ColumnBits) | (draw >>> (32 - ColumnBits));
        var fraction = (draw << ColumnBits) >>> 16;
        var threshold = Cells[cell] >>> 16;
        var isBelow =
            fraction == threshold ? Generator.Chance((splits[cell] * 65536) - threshold, ref generator) : fraction < threshold;
        var next = outcomes[(2 * cell) + (isBelow ? 0 : 1)];
        if (next != Lumped)
        {
            return (next, false);
        }

        var place = 0;
        while (Generator.Chance(passing[state][place], ref generator))
        {
            place++;
        }

        return (rare[state][place].To, true);
    }

    // Each cell takes all of an outcome that is less than a cell, which so keeps its digits, and is topped up from a larger one.
    private void Fill(int state, Transition[] row)
    {
        var columns = 1 << ColumnBits;
        var shares = Enumerable.Range(0, columns).Select(i => i < row.Length ? row[i].Rate.ToDouble() * columns : 0).ToArray();
        var small = new Stack<int>(Enumerable.Range(0, columns).Where(i => shares[i] < 1));
        var large = new Stack<int>(Enumerable.Range(0, columns).Where(i => shares[i] >= 1));
        int To(int i) => row[Math.Min(i, row.Length - 1)].To;
        int Byte(int to) => (to is Lumped || to == Target || Math.Abs(to - state) > 127 ? Escape : to - state) & 0xFF;
        void Set(int column, double split, int above)
        {
            var cell = (state << ColumnBits) + column;
            splits[cell] = split;
            outcomes[2 * cell] = To(column);
            outcomes[(2 * cell) + 1] = To(above);
            Cells[cell] = ((int)(split * 65536) << 16) | (Byte(To(column)) << 8) | Byte(To(above));
        }

        while (small.Count > 0 && large.Count > 0)
        {
            var less = small.Pop();
            var more = large.Pop();
            Set(less, shares[less], more);
            shares[more] = shares[more] - 1 + shares[less];
            (shares[more] < 1 ? small : large).Push(more);
        }

        // What is left is a whole cell, to rounding.
        foreach (var column in small.Concat(large))
        {
            Set(column, 0, column);
        }
    }
}

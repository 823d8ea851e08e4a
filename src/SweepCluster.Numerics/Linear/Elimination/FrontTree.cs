using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>
/// States that are taken out together in one dense matrix: the places from <paramref name="First"/> to <paramref name="End"/> in
/// the order. The matrix also has a row and a column for each later state that they touch, and a last column for the exits.
/// </summary>
/// <param name="Boundary">The places of those later states, in rising order.</param>
/// <param name="Children">The number of earlier fronts whose boundaries it takes in.</param>
internal sealed record Front(int First, int End, int[] Boundary, int Children)
{
    public int Pivots => End - First;

    public int Rows => Pivots + Boundary.Length;

    /// <summary>The entries among the boundary, which are handed on.</summary>
    public long Remainder => Boundary.Length * (Boundary.Length + 1L);
}

/// <summary>
/// The fronts of a pattern: all of an elimination that does not depend on the rates, and so serves a whole grid.
/// </summary>
internal sealed class FrontTree
{
    // 3.2 GB in doubles, and some minutes.
    private const double NumberLimit = 4e8;
    private const double WorkLimit = 2e12;

    private const int StatesRemembered = 2_000_000;
    private const int TreesRemembered = 32;

    private static readonly List<FrontTree> Recent = [];

    private readonly SparsePattern pattern;
    private readonly List<Front> fronts = [];

    private FrontTree(SparsePattern pattern, CancellationToken cancellation)
    {
        this.pattern = pattern;
        var dissection = new NestedDissection(pattern, cancellation);
        Order = dissection.Order;
        Places = new int[Order.Length];
        for (var place = 0; place < Order.Length; place++)
        {
            Places[Order[place]] = place;
        }

        EntryStarts = new int[Order.Length + 1];
        Entries = SortEntries();
        FindBoundaries(dissection.Parts, cancellation);
    }

    /// <summary>The state at each place.</summary>
    public int[] Order { get; }

    /// <summary>The place of each state.</summary>
    public int[] Places { get; }

    /// <summary>The pattern's entries with the places that they join, sorted by the earlier of the two.</summary>
    public (int Entry, int From, int To)[] Entries { get; }

    public int[] EntryStarts { get; }

    /// <summary>Each after its children.</summary>
    public IReadOnlyList<Front> Fronts => fronts;

    /// <summary>The multiplications of an elimination.</summary>
    public double Work { get; private set; }

    /// <summary>The numbers that it keeps.</summary>
    public double Kept { get; private set; }

    public long LargestFront { get; private set; }

    /// <summary>The most numbers that wait at one time to be taken into a later front.</summary>
    public long MostWaiting { get; private set; }

    public double Numbers => Kept + LargestFront + MostWaiting;

    /// <summary>Why it is not to be used; otherwise null.</summary>
    public Estimate? Refusal =>
        Numbers > NumberLimit || Work > WorkLimit
            ? Estimate.Skipped(
                ReasonCode.TooManyStates,
                $"solving {NumberText.Rounded(pattern.Count)} states in {pattern.Axes.Length} dimensions is over the "
                    + "limit of 4e8 terms or 2e12 operations; use ssa or splitting"
            )
            : null;

    /// <summary>The tree depends on the pattern alone, so one that is remembered gives the same bits.</summary>
    public static FrontTree Of(SparsePattern pattern, CancellationToken cancellation)
    {
        lock (Recent)
        {
            if (Recent.Find(tree => tree.pattern.IsSameAs(pattern)) is { } known)
            {
                return known;
            }
        }

        var made = new FrontTree(pattern, cancellation);
        lock (Recent)
        {
            Recent.Add(made);
            while (
                Recent.Count > TreesRemembered
                || Recent.Sum(tree => tree.Order.Length + (tree.Entries.Length / 8L)) > StatesRemembered
            )
            {
                Recent.RemoveAt(0);
            }
        }

        return made;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int, int, int)[] SortEntries()
    {
        for (var state = 0; state < pattern.Count; state++)
        {
            foreach (var to in pattern.Row(state))
            {
                EntryStarts[Math.Min(Places[state], Places[to])]++;
            }
        }

        for (var place = 1; place < EntryStarts.Length; place++)
        {
            EntryStarts[place] += EntryStarts[place - 1];
        }

        var entries = new (int, int, int)[pattern.Columns.Length];
        for (var state = 0; state < pattern.Count; state++)
        {
            for (var entry = pattern.RowStarts[state]; entry < pattern.RowStarts[state + 1]; entry++)
            {
                var to = Places[pattern.Columns[entry]];
                entries[--EntryStarts[Math.Min(Places[state], to)]] = (entry, Places[state], to);
            }
        }

        return entries;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBoundaries(IReadOnlyList<(int End, int Children)> parts, CancellationToken cancellation)
    {
        var seenBy = new int[Order.Length];
        var waiting = new Stack<Front>();
        var waitingNumbers = 0L;
        var boundary = new List<int>();
        var first = 0;
        foreach (var (end, children) in parts.TakeWhile(_ => Refusal is null))
        {
            void Touch(int place)
            {
                if (place >= end && seenBy[place] != fronts.Count + 1)
                {
                    seenBy[place] = fronts.Count + 1;
                    boundary.Add(place);
                }
            }

            cancellation.ThrowIfCancellationRequested();
            boundary.Clear();
            foreach (var (_, from, to) in Entries.AsSpan(EntryStarts[first]..EntryStarts[end]))
            {
                Touch(Math.Max(from, to));
            }

            for (var child = 0; child < children; child++)
            {
                waitingNumbers -= waiting.Peek().Remainder;
                foreach (var place in waiting.Pop().Boundary)
                {
                    Touch(place);
                }
            }

            boundary.Sort();
            var front = new Front(first, end, [.. boundary], children);
            fronts.Add(front);
            waiting.Push(front);
            waitingNumbers += front.Remainder;
            MostWaiting = Math.Max(MostWaiting, waitingNumbers);
            LargestFront = Math.Max(LargestFront, front.Rows * (front.Rows + 1L));
            Kept += (front.Rows * (front.Rows + 1.0)) - front.Remainder;
            Work += (Math.Pow(front.Rows, 3) - Math.Pow(boundary.Count, 3)) / 3;
            first = end;
        }
    }
}

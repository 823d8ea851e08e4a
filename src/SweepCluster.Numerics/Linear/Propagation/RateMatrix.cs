using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// A chain's rates at one time, as the matrix I + Q/Λ of one uniformized jump, stored by destination. After the states come
/// the target, failure and the cut, and then two rows that integrate the target's mass once and twice, in units of 1/Λ.
/// </summary>
internal class RateMatrix
{
    private const long EntryLimit = 30_000_000;

    // Λ is a little above every state's rate of leaving, so that the chance of staying keeps its digits.
    private const double Headroom = 1.02;

    // Λ is at least this share of any edge's rate: its way out may be too unlikely for a double, and must not be taken for none.
    private const double LeastShareLeaving = 1e-6;

    private readonly MarkovChain chain;
    private readonly List<(int State, double Leaving)> edges = [];
    private readonly double[] rates;
    private readonly double[] leaving;
    private readonly int[] edgeOf;
    private readonly WideNumber[] landings;
    private readonly double[] roundedLandings;
    private double[]? entries;
    private (double, double)[]? wideEntries;
    private bool isStale;

    /// <param name="reflects">Whether a jump past a bound is dropped; otherwise it ends in the cut.</param>
    /// <exception cref="NoAnswerException">It is too large.</exception>
    public RateMatrix(MarkovChain chain, bool reflects)
    {
        if (chain.Transitions > EntryLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooManyStates,
                "the jumps are over the limit of 3e7; use fewer sizes, or ssa or splitting"
            );
        }

        MemoryPool.Require(PredictBytes(chain));
        this.chain = chain;
        Reflects = reflects;

        var found = new List<(int To, int From, int Edge, WideNumber Chance)>();
        var given = new List<double>();
        var row = new List<Transition>();
        foreach (var from in chain.States)
        {
            for (var edge = 0; edge < chain.CountEdges(from); edge++)
            {
                given.Add(chain.ListLandings(from, edge, row));
                row.RemoveAll(each => reflects && each.To == chain.Cut);
                found.AddRange(row.Select(each => (each.To, from, edges.Count, each.Rate)));
                edges.Add((from, row.Sum(each => each.Rate).ToDouble()));
            }
        }

        found.Add((OnceIntegrated, chain.Target, -1, new(1)));
        found.Add((TwiceIntegrated, OnceIntegrated, -1, new(1)));
        rates = [.. given];
        leaving = new double[Length];
        Ends = new int[Length + 1];
        found.ForEach(each => Ends[each.To + 1]++);
        for (var to = 0; to < Length; to++)
        {
            Ends[to + 1] += Ends[to] + 1;
        }

        // The first entry of each row is the chance of staying.
        Sources = new int[Ends[^1]];
        edgeOf = new int[Sources.Length];
        landings = new WideNumber[Sources.Length];
        var last = Ends[..^1];
        for (var to = 0; to < Length; to++)
        {
            Sources[last[to]] = to;
        }

        foreach (var (to, from, edge, chance) in found)
        {
            var at = ++last[to];
            Sources[at] = from;
            edgeOf[at] = edge;
            landings[at] = chance;
        }

        roundedLandings = Array.ConvertAll(landings, chance => chance.ToDouble());
        SumRates();
    }

    public virtual MarkovChain Chain => chain;

    public PropagationChooser Chooser => field ??= new(chain, JumpCost);

    public bool Reflects { get; }

    /// <summary>The number of rows that hold probability.</summary>
    public int MassRows => chain.Cut + 1;

    public int OnceIntegrated => MassRows;

    public int TwiceIntegrated => MassRows + 1;

    public int Length => MassRows + 2;

    /// <summary>Λ. It is 0 if nothing can happen.</summary>
    public double Rate { get; private set; }

    /// <summary>The entries of row i are those from Ends[i] up to Ends[i + 1].</summary>
    public int[] Ends { get; }

    public int[] Sources { get; }

    /// <summary>The work of one jump of one column of doubles.</summary>
    public double JumpCost => Uniformization.JumpCost(Length, Sources.Length);

    /// <summary>Of each state's edges in turn. After a change, call <see cref="SumRates"/>.</summary>
    protected double[] EdgeRates => rates;

    public double[] Entries
    {
        get
        {
            if (entries is null || isStale)
            {
                entries ??= new double[Sources.Length];
                isStale = false;
                for (var to = 0; to < Length; to++)
                {
                    entries[Ends[to]] = Staying(to);
                    for (var at = Ends[to] + 1; at < Ends[to + 1]; at++)
                    {
                        entries[at] = edgeOf[at] < 0 ? 1 : DoubleMasses.Flush(roundedLandings[at] * (rates[edgeOf[at]] / Rate));
                    }
                }
            }

            return entries;
        }
    }

    public (double Mantissa, double Power)[] WideEntries
    {
        get
        {
            if (wideEntries is null)
            {
                wideEntries = new (double, double)[Sources.Length];
                for (var to = 0; to < Length; to++)
                {
                    wideEntries[Ends[to]] = WideMasses.Split(new(Staying(to)));
                    for (var at = Ends[to] + 1; at < Ends[to + 1]; at++)
                    {
                        wideEntries[at] = WideMasses.Split(edgeOf[at] < 0 ? new(1) : RateOf(at) / new WideNumber(Rate));
                    }
                }
            }

            return wideEntries;
        }
    }

    /// <summary>The memory of a chain, its matrix and a few laws.</summary>
    public static double PredictBytes(MarkovChain chain) => (400.0 * chain.Count) + (200.0 * chain.Transitions);

    /// <summary>Sets the rates to those of a time.</summary>
    public virtual void MoveTo(double time, OperationBudget budget) => budget.Spend(1);

    /// <summary>The largest total rate of a state's events, whether the bounds reflect or not.</summary>
    public double FindBusiest()
    {
        var totals = new double[Length];
        for (var edge = 0; edge < rates.Length; edge++)
        {
            totals[edges[edge].State] += rates[edge];
        }

        return totals.Max();
    }

    /// <summary>The flow into the target, failure or the cut, from a mass in each state.</summary>
    public WideNumber FlowInto(int end, WideNumber[] masses)
    {
        var flow = default(WideNumber);
        for (var at = Ends[end] + 1; at < Ends[end + 1]; at++)
        {
            flow += masses[Sources[at]] * RateOf(at);
        }

        return flow;
    }

    /// <summary>The chain to eliminate, in which the cut is failure and every state also fails at this rate.</summary>
    public MarkovChain WithKilling(WideNumber rate) => Chain.Edited((_, row) => MergeEnds(Chain, row, Reflects, rate));

    /// <summary>Drops the row's way to the cut or makes it one to failure, and adds a rate of failure.</summary>
    public static void MergeEnds(MarkovChain chain, List<Transition> row, bool reflects, WideNumber failing = default)
    {
        var kept = 0;
        for (var i = 0; i < row.Count; i++)
        {
            if (row[i].To < chain.Failure)
            {
                row[kept++] = row[i];
            }
            else if (row[i].To == chain.Failure || !reflects)
            {
                failing += row[i].Rate;
            }
        }

        row.RemoveRange(kept, row.Count - kept);
        if (!failing.IsZero)
        {
            row.Add(new(chain.Failure, failing));
        }
    }

    private WideNumber RateOf(int entry) => landings[entry] * new WideNumber(rates[edgeOf[entry]]);

    private double Staying(int row) => 1 - (leaving[row] / Rate);

    protected void SumRates()
    {
        Array.Clear(leaving);
        var fastest = 0.0;
        for (var edge = 0; edge < rates.Length; edge++)
        {
            var (from, share) = edges[edge];
            leaving[from] += rates[edge] * share;

            fastest = Math.Max(fastest, Math.Max(leaving[from], LeastShareLeaving * rates[edge]));
        }

        Rate = double.IsFinite(Headroom * fastest) ? Headroom * fastest : throw new NoAnswerException(Estimate.Overflow);
        isStale = true;
        wideEntries = null;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>
/// The values of a <see cref="DependencyGraph"/>'s formulas in one run. It is told of each change of the state, and works out again
/// what has become stale. The values depend on the state alone, and not on the way to it. One thread only.
/// </summary>
internal sealed class TrackedValues
{
    /// <summary>Below it, sums of whole numbers are exact.</summary>
    public const double LargestTotal = 1L << 53;

    private readonly DependencyGraph graph;
    private readonly int[][] readers;
    private readonly PackedFormulas formulas;
    private readonly int firstPart;

    // The model's variables, the parts, the exits and the conditions, and then the constants.
    private readonly double[] values;
    private readonly bool[] isStale;
    private readonly PriorityQueue<int, int> staleParts = new();
    private readonly Stack<int> staleConditions = [];
    private readonly int[] staleRates;
    private int staleRateCount;

    public TrackedValues(DependencyGraph graph)
    {
        this.graph = graph;
        readers = graph.Readers;
        formulas = graph.Formulas;
        firstPart = graph.FirstPart;
        values = [.. new double[firstPart + graph.FirstRate], .. formulas.Constants];
        isStale = new bool[formulas.Count];
        staleRates = new int[graph.Events.Length];
        for (var formula = 0; formula < formulas.Count; formula++)
        {
            Expire(formula);
        }
    }

    public DependencyGraph Graph => graph;

    /// <summary>What the graph's formulas read. The time and the noise are as <see cref="SetDrivers"/> left them.</summary>
    public double[] Values => values;

    /// <summary>Whether an intervention's condition may have changed since the caller last cleared this.</summary>
    public bool MayHaveTriggered
    {
        get => field || graph.HasTimedConditions;
        set;
    }

    /// <summary>The places of the rates that are stale.</summary>
    public ReadOnlySpan<int> StaleRates => staleRates.AsSpan(0, staleRateCount);

    /// <summary>Follows a state that may differ in any way.</summary>
    public void MoveTo(ModelState state)
    {
        var variables = state.Variables;
        var wanted = MemoryMarshal.Cast<double, long>(variables);
        var held = MemoryMarshal.Cast<double, long>(values.AsSpan());
        for (var at = 0; (at += wanted[at..].CommonPrefixLength(held[at..])) < variables.Length; at++)
        {
            Set(at, variables[at]);
        }

        MayHaveTriggered = true;
    }

    /// <summary>Follows a change of one variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int position, double value)
    {
        var before = values[position];
        if (BitConverter.DoubleToInt64Bits(before) == BitConverter.DoubleToInt64Bits(value))
        {
            return;
        }

        values[position] = value;
        foreach (var reader in readers[position])
        {
            if (reader >= 0)
            {
                Expire(reader);
            }
            else if (
                values[firstPart + ~reader] is var total and < LargestTotal
                && total + (value - before) is var sum and < LargestTotal
            )
            {
                Set(firstPart + ~reader, sum);
            }
            else
            {
                Expire(~reader);
            }
        }
    }

    /// <summary>Takes over t and e, with nothing becoming stale. The rates that read them are only bounded between events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetDrivers(ModelState state)
    {
        values[firstPart - 2] = state.Time;
        values[firstPart - 1] = state.Environment;
    }

    /// <summary>Brings all but the rates up to date, which may make no sense where a run has ended.</summary>
    /// <returns>Whether all the exits are false.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Update()
    {
        while (staleParts.TryDequeue(out var part, out _))
        {
            isStale[part] = false;
            Set(firstPart + part, formulas.Evaluate(part, values));
        }

        while (staleConditions.TryPop(out var condition))
        {
            isStale[condition] = false;
            var truth = formulas.Evaluate(condition, values);
            MayHaveTriggered |= condition >= graph.FirstCondition && truth != values[firstPart + condition];
            values[firstPart + condition] = truth;
        }

        var isOpen = true;
        for (var exit = graph.Parts; exit < graph.FirstCondition; exit++)
        {
            isOpen &= values[firstPart + exit] == 0;
        }

        return isOpen;
    }

    /// <summary>The rate at a place, unchecked. The parts must be up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rate(int place) => formulas.Evaluate(graph.FirstRate + place, values);

    public void ExpireRate(int place) => Expire(graph.FirstRate + place);

    /// <summary>Notes that the caller has dealt with the stale rates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ClearStaleRates()
    {
        foreach (var place in StaleRates)
        {
            isStale[graph.FirstRate + place] = false;
        }

        staleRateCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expire(int formula)
    {
        if (isStale[formula])
        {
            return;
        }

        isStale[formula] = true;
        if (formula >= graph.FirstRate)
        {
            staleRates[staleRateCount++] = formula - graph.FirstRate;
        }
        else if (formula >= graph.Parts)
        {
            staleConditions.Push(formula);
        }
        else
        {
            staleParts.Enqueue(formula, formula);
        }
    }
}

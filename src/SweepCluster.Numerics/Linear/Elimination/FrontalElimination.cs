using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>
/// Elimination by nested dissection and dense fronts, for states on a lattice. It works in doubles while it can show that no
/// underflow mattered: an underflow misplaces at most about 1e-300 of a jump's probability, so it changes a mean by no more than
/// that, times the jumps that are made, times the largest mean. Otherwise it starts again in wide numbers.
/// </summary>
internal sealed class FrontalElimination : IElimination
{
    // With room for the many terms of a sum, and for thirteen digits.
    private const double Underflow = 1e-280;

    private const double SecondsPerOperation = 1.5e-10;
    private const double SecondsPerNumber = 1.5e-8;
    private const int BytesPerWideNumber = 16;

    private readonly MarkovChain chain;
    private readonly int except;
    private readonly JumpMatrix matrix;
    private readonly FrontTree tree;

    // The mean number of jumps until an exit, by place.
    private readonly double[] jumps;
    private FrontFactors<double, DoubleMath>? plain;
    private FrontFactors<WideNumber, WideMath>? wide;

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public FrontalElimination(MarkovChain chain, int except)
    {
        this.chain = chain;
        this.except = except;
        matrix = new(chain, except);
        tree = FrontTree.Of(matrix.Pattern, chain.Cancellation);
        if (tree.Refusal is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }

        MemoryPool.Require(Bytes(chain, tree, sizeof(double)));
        plain = new(matrix, tree, chain.Cancellation);
        jumps = new double[chain.Count];
        Array.Fill(jumps, 1);
        plain.Expect(jumps);
    }

    public bool IsWide => plain is null;

    /// <summary>What a solution in doubles takes, or why there will be none.</summary>
    public static EliminationCost Predict(MarkovChain chain)
    {
        var tree = FrontTree.Of(new JumpMatrix(chain, -1).Pattern, chain.Cancellation);
        var seconds = (tree.Work * SecondsPerOperation) + (tree.Kept * SecondsPerNumber);

        // Wide numbers take twice the room, and whether they are needed is not known beforehand.
        return new(seconds, Bytes(chain, tree, BytesPerWideNumber), tree.Refusal);
    }

    public WideNumber[] Expect(Func<int, WideNumber> reward)
    {
        var values = Array.ConvertAll(tree.Order, state => state == except ? default : reward(state) / matrix.Leaving[state]);
        var isSolved = TryInDoubles(values, means =>
        {
            plain!.Expect(means);
            var error = Underflow * means.Max();
            return Enumerable.Range(0, means.Length).All(place => IsAbove(place, means[place], error * jumps[place]));
        });
        if (!isSolved)
        {
            Widen().Expect(values);
        }

        return ByState(place => values[place]);
    }

    public WideNumber[] Occupy(WideNumber[] initial, WideNumber negligible = default)
    {
        var values = Array.ConvertAll(tree.Order, state => state == except ? default : initial[state]);
        var isSolved = TryInDoubles(values, visits =>
        {
            plain!.Occupy(visits);
            var error = Underflow * visits.Sum() * jumps.Max();
            return (double.IsFinite(error) && (new WideNumber(error) * values.Max()).CompareTo(negligible) < 0)
                || Enumerable.Range(0, visits.Length).All(place => IsAbove(place, visits[place], error));
        });
        if (!isSolved)
        {
            Widen().Occupy(values);
        }

        return ByState(place => values[place] / matrix.Leaving[tree.Order[place]]);
    }

    private static double Bytes(MarkovChain chain, FrontTree tree, int bytesPerNumber) =>
        JumpMatrix.PredictBytes(chain) + (bytesPerNumber * tree.Numbers);

    private bool IsAbove(int place, double value, double error) =>
        tree.Order[place] == except || (value > error && double.IsFinite(value));

    // Replaces the values by the solution, if it can be trusted.
    private bool TryInDoubles(WideNumber[] values, Func<double[], bool> solve)
    {
        var scale = values.Length > 0 ? values.Max() : default;
        if (scale.IsZero || plain is null)
        {
            return scale.IsZero;
        }

        var scaled = Array.ConvertAll(values, value => (value / scale).ToDouble());
        var isSound = solve(scaled);
        for (var place = 0; place < values.Length && isSound; place++)
        {
            values[place] = new WideNumber(scaled[place]) * scale;
        }

        return isSound;
    }

    private FrontFactors<WideNumber, WideMath> Widen()
    {
        if (plain is not null && tree.Numbers > 2e7)
        {
            // The old factors go before the new ones come.
            plain = null;
            GC.Collect();
        }

        plain = null;
        MemoryPool.Require(Bytes(chain, tree, BytesPerWideNumber));
        return wide ??= new(matrix, tree, chain.Cancellation);
    }

    private WideNumber[] ByState(Func<int, WideNumber> value)
    {
        var values = new WideNumber[chain.Length];
        for (var place = 0; place < chain.Count; place++)
        {
            values[tree.Order[place]] = value(place);
        }

        return values;
    }
}

using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>One period followed from every state: where it leads, and when within it the successes come.</summary>
internal sealed class PeriodMap
{
    private readonly RateMatrix matrix;
    private readonly WideNumber[] successes;

    /// <param name="steps">They cover the period, and the matrix has the rates of each while it is the current one.</param>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public PeriodMap(Integrator integrator, double length, IEnumerable<(double From, double Span)> steps)
    {
        matrix = integrator.Matrix;
        var states = matrix.Chain.Count;
        Length = length;
        successes = new WideNumber[states];
        Times = new WideNumber[states];
        SquaredTimes = new WideNumber[states];
        var width = Masses.BlockColumns;
        var blocks = new Masses[(states + width - 1) / width];
        for (var state = 0; state < states; state++)
        {
            blocks[state / width] ??= Masses.Create(matrix.Length, integrator.IsWide, width);
            blocks[state / width][state, state % width] = new(1);
        }

        var uniformization = new Uniformization(matrix, integrator.Budget);
        foreach (var (from, span) in steps)
        {
            foreach (var (index, block) in blocks.Index())
            {
                uniformization.Step(block, span);
                for (var column = 0; column < width && (index * width) + column < states; column++)
                {
                    TakeSuccesses(block, column, (index * width) + column, new(from), new(span));
                }
            }
        }

        var rows = new Masses[states];
        for (var state = 0; state < states; state++)
        {
            rows[state] = Masses.Create(matrix.Length, integrator.IsWide);
            for (var to = 0; to < matrix.MassRows; to++)
            {
                rows[state][to] = to == matrix.Chain.Target ? successes[state] : blocks[state / width][to, state % width];
            }
        }

        Transitions = new(matrix, rows, integrator.IsWide, integrator.Budget);
    }

    public double Length { get; }

    public TransitionMatrix Transitions { get; }

    /// <summary>From each state, the mean of the time of a success within the period, with 0 for none.</summary>
    public WideNumber[] Times { get; }

    /// <summary>The same of its square.</summary>
    public WideNumber[] SquaredTimes { get; }

    // The integrals give the time left in the step after a success. A step is short, so taking that from it costs few digits.
    private void TakeSuccesses(Masses block, int column, int state, WideNumber from, WideNumber span)
    {
        var two = new WideNumber(2);
        var rate = new WideNumber(matrix.Rate);
        var chance = block[matrix.Chain.Target, column];
        var left = block[matrix.OnceIntegrated, column] / rate;
        var leftSquared = two * block[matrix.TwiceIntegrated, column] / (rate * rate);
        var time = (span * chance).Less(left);
        var square = ((span * span * chance) + leftSquared).Less(two * span * left);
        successes[state] += chance;
        Times[state] += (from * chance) + time;
        SquaredTimes[state] += (from * from * chance) + (two * from * time) + square;
        block[matrix.Chain.Target, column] = default;
        block[matrix.OnceIntegrated, column] = default;
        block[matrix.TwiceIntegrated, column] = default;
    }
}

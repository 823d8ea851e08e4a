using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SweepCluster.UnitTests.CrossCheck.ReferenceChain;

namespace SweepCluster.UnitTests.CrossCheck;

internal sealed record Law(IReadOnlyList<State> States, double[] Chances)
{
    public double Chance(Func<State, bool> holds) => Mean(state => holds(state) ? 1 : 0);

    public double Mean(Func<State, double> value) => States.Select((state, i) => Chances[i] * value(state)).Sum();
}

/// <summary>
/// Every answer by one route, which shares nothing with the product. The forward equation is integrated until the model has
/// settled, and then over one cycle from each state. That dense matrix is squared until it stops changing, which gives any late
/// time, the long run and the moments, with seasons or without, and whatever traps the model has.
/// </summary>
internal sealed class ReferenceSolver(ReferenceChain chain)
{
    /// <summary>A chance that is 0 but for this solver's error.</summary>
    public const double Negligible = 1e-13;

    // Each doubles the time, and with it the rounding error in a rate of decay.
    private const int MostSquarings = 40;

    private readonly int count = chain.States.Count;
    private readonly Dictionary<double, double[]> rows = new() { [0] = chain.StartRow() };

    // Over 1, 2, 4, … cycles; the last is the limit.
    private readonly List<Matrix<double>> powers = [];

    private bool startsFromQsd;

    public ReferenceRules Rules => chain.Rules;

    public SmallModel Model => Rules.Model;

    public bool HasEndlessCascade => chain.States.Contains(State.Endless);

    /// <summary>Of success.</summary>
    public double Chance => TotalMoments[0];

    /// <summary>The chance that a run never meets the target or the failure.</summary>
    public double NeverOver => LawAt(double.PositiveInfinity).Chance(state => !Rules.IsOver(state));

    public bool HasMean => Model.Failure is not null || NeverOver < Negligible;

    public double Mean => Moment(1);

    public double Sd => Math.Sqrt(Math.Max(0, Moment(2) - (Mean * Mean)));

    private Vector<double> TotalMoments => field ??= Square();

    /// <summary>Of the time of the successes.</summary>
    public double Moment(int order) => TotalMoments[order] / Chance;

    public double Risk(double time) => LawAt(time).Chance(Rules.IsSuccess);

    /// <summary>The same model at another value of <see cref="Term.Gain"/>.</summary>
    public ReferenceSolver At(double gain) =>
        new ReferenceSolver(Enumerate(new(Model, gain), int.MaxValue)!) is var other && startsFromQsd ? other.FromQsd() : other;

    /// <summary>The same model from its quasi-stationary law.</summary>
    public ReferenceSolver FromQsd() =>
        new(chain) { startsFromQsd = true, rows = { [0] = [.. QuasiStationary().Chances, .. new double[Moments]] } };

    /// <summary>The state so long before a success, where there is nothing but a step. It sums over the step of the success.</summary>
    public Law BeforeStep(double time)
    {
        _ = TotalMoments;
        var states = chain.States;
        var open = Matrix<double>.Build.DenseDiagonal(count, count, state => Rules.IsOver(states[state]) ? 0 : 1);
        var step = open * powers[0];
        var succeeding = step * Vector<double>.Build.Dense(count, state => Rules.IsSuccess(states[state]) ? 1 : 0);
        for (var steps = 1; steps * chain.Cycle < time; steps++)
        {
            succeeding = step * succeeding;
        }

        var visits = powers.Aggregate(Vector<double>.Build.Dense(RowAt(0)[..count]), (sum, power) => sum + (sum * power));
        return new(states, [.. visits.PointwiseMultiply(succeeding).Normalize(1)]);
    }

    public Law LawAt(double time)
    {
        if (time <= Rules.Settled)
        {
            return new(chain.States, RowAt(time));
        }

        _ = TotalMoments;
        var law = Vector<double>.Build.Dense(RowAt(Rules.Settled)[..count]);
        var (cycle, rest) = (chain.Cycle, time - Rules.Settled);
        if (rest >= Math.ScaleB(cycle, powers.Count) && (Model.Period is null || double.IsInfinity(time)))
        {
            return new(chain.States, [.. law * powers[^1]]);
        }

        var whole = (long)(rest / cycle);
        for (var bit = 0; whole >> bit > 0; bit++)
        {
            law = (whole >> bit) % 2 == 0 ? law : law * powers[Math.Min(bit, powers.Count - 1)];
        }

        var end = Rules.Settled + (rest - (whole * cycle));
        return new(
            chain.States,
            chain.Advance(
                [
                    [.. law, .. new double[Moments]],
                ],
                Rules.Settled,
                end,
                0
            )[0]
        );
    }

    /// <summary>The law of the runs that are not over after a long time, in a model that does not read the time.</summary>
    public Law QuasiStationary()
    {
        _ = TotalMoments;

        // With a failure, a state that can reach neither exit has failed.
        bool CanEnd(int state) => new Law(chain.States, [.. powers[^1].Row(state)]).Chance(Rules.IsOver) > Negligible;
        double Going(int state) => Rules.IsOver(chain.States[state]) || (Model.Failure is not null && !CanEnd(state)) ? 0 : 1;
        var going = Matrix<double>.Build.DenseDiagonal(count, count, Going);
        var power = going * powers[0] * going;
        var start = Vector<double>.Build.Dense(RowAt(0)[..count]);
        var (law, change) = (start, 1.0);
        for (var squarings = 0; squarings < MostSquarings && change > Negligible; squarings++)
        {
            power *= power;
            power /= power.InfinityNorm();
            var next = (start * power).Normalize(1);
            (law, change) = (next, (next - law).InfinityNorm());
        }

        return new(chain.States, [.. law]);
    }

    // Turns the moments of T into those of T + delay.
    private static Matrix<double> Delay(double delay) =>
        Matrix<double>.Build.Dense(Moments, Moments, (from, to) =>
            from > to ? 0 : SpecialFunctions.Binomial(to, from) * Math.Pow(delay, to - from)
        );

    private double[] RowAt(double time)
    {
        var known = rows.Keys.Where(each => each <= time).Max();
        return rows[time] = known == time ? rows[time] : chain.Advance([rows[known]], known, time, 0)[0];
    }

    private Vector<double> Square()
    {
        var (settled, span) = (Rules.Settled, chain.Cycle);
        var fromEach = Matrix<double>.Build.DenseIdentity(count, count + Moments).ToRowArrays();
        var cycle = Matrix<double>.Build.DenseOfRowArrays(chain.Advance(fromEach, settled, settled + span, settled));
        var moments = cycle.SubMatrix(0, count, count, Moments);
        powers.Add(cycle.SubMatrix(0, count, 0, count));
        do
        {
            moments += powers[^1] * moments * Delay(span);
            span *= 2;

            // Or rounding would double with each squaring.
            var square = powers[^1] * powers[^1];
            var sums = square.RowSums();
            powers.Add(square.MapIndexed((from, _, chance) => chance / sums[from]));
        } while (powers.Count < MostSquarings && (powers[^1] - powers[^2]).InfinityNorm() > Negligible);

        var row = Vector<double>.Build.Dense(RowAt(settled));
        return row.SubVector(count, Moments) + (row.SubVector(0, count) * moments * Delay(settled));
    }
}

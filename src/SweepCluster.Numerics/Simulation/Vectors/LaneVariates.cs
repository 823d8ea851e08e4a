using SweepCluster.Numerics.Core;
using static SweepCluster.Numerics.Simulation.Vectors.Lane;
using static SweepCluster.Numerics.Simulation.Vectors.LaneMath;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>
/// Draws from the standard laws in lanes, each with the generator of <see cref="Variates"/>. A lane's draws do not depend on its
/// neighbours. Each draw is for the lanes of a mask, whose arguments must be sound, and is 0 in the others.
/// </summary>
/// <param name="firstRow">Of the generator's four words among the inputs.</param>
internal sealed class LaneVariates(LaneProgram program, int firstRow)
{
    // From this mean on, a count is drawn by rejection. Below it, the search takes so many counts in each turn.
    private const double RejectionFrom = 14;
    private const int CountsPerTurn = 8;

    // Past this count, each term of a law whose mean is below that is under half of the last.
    private const int FarTail = 32;

    // The terms of Stirling's series for ln x! − ln(√(2πx)·(x/e)ˣ), which is good to 5e-12 from 5 on, and its values below that.
    private static readonly double[] StirlingTerms = [1 / 12.0, -1 / 360.0, 1 / 1260.0, -1 / 1680.0, 1 / 1188.0, -691 / 360360.0];
    private static readonly double[] SmallCorrections =
    [
        0.08106146679532726,
        0.04134069595540929,
        0.02767792568499834,
        0.02079067210376509,
    ];

    private Lane[]? words;

    /// <summary>As <see cref="Variates.Bits"/>.</summary>
    public Lane Bits()
    {
        words ??= [.. Enumerable.Range(firstRow, 4).Select(row => program.ReadNow(Block.Inputs, row))];
        var (a, b, c, d) = (words[0], words[1], words[2], words[3]);
        var bits = a.PlusBits(d).Rotated(23).PlusBits(a);
        words = [a ^ (b ^ d), b ^ (a ^ c), (a ^ c) ^ (b << 17), (b ^ d).Rotated(45)];
        return bits;
    }

    /// <summary>As <see cref="StepDraw.Choice"/>.</summary>
    public static Lane ToUniform(Lane bits) => ((bits >>> 12) | OfBits(StepDraw.BitsOfOne)) - StepDraw.AlmostOne;

    public Lane Uniform() => ToUniform(Bits());

    /// <summary>Writes the generators back. It must follow the last draw.</summary>
    public void Save()
    {
        foreach (var (i, word) in (words ?? []).Index())
        {
            new LaneVariable(program, firstRow + i).Value = word;
        }

        words = null;
    }

    /// <summary>Two independent ones, by Box and Muller's method. Two spare bits choose the quadrant.</summary>
    public (Lane First, Lane Second) Normals()
    {
        var radius = (-2 * LogOfPositive(Uniform())).SquareRoot();
        var bits = Bits();
        var share = ToUniform(bits);
        Lane Side(Lane angle, int bit) => (radius * SinOfSmall(angle * (Math.PI / 2))) ^ ((bits >>> bit) << 63);
        return (Side(share, 10), Side(1 - share, 11));
    }

    /// <summary>With the scale 1, as a value times the exponential of a second, which is 0 unless the shape is below 1.</summary>
    public (Lane Value, Lane LogFactor) Gamma(Lane lanes, Lane shape)
    {
        // Marsaglia and Tsang's cubed normal, with the tests of Variates.Gamma. A small shape is raised by 1, and U^(1/shape) mends that.
        var isSmall = shape < 1;
        var centre = (shape - (1.0 / 3)).PlusWhere(isSmall, 1);
        var spread = 1 / (9 * centre).SquareRoot();
        var value = Repeat(lanes, () =>
        {
            var y = Normals().First * spread;
            var square = y * y;
            var remainder = (y.Abs() > 0.01).Then(
                LogOfPositive(1 + y) - (y * Polynomial(y, [1, -1 / 2.0, 1 / 3.0])),
                square * square * Polynomial(y, [-1 / 4.0, 1 / 5.0, -1 / 6.0, 1 / 7.0, -1 / 8.0])
            );
            var isKept = (y > -1) & (LogOfPositive(Uniform()) < 3 * centre * remainder);
            return (centre * WholePower(1 + y, 3), ~isKept);
        });
        return (value, Repeat(lanes & isSmall, () => (LogOfPositive(Uniform()) / shape, False)));
    }

    /// <summary>For a mean up to 1e15.</summary>
    public Lane Poisson(Lane lanes, Lane mean)
    {
        var isSmall = mean < RejectionFrom;
        var small = Search(lanes & isSmall, () => ExpOfModerate(-mean), _ => mean);

        // Hörmann's transformed rejection, with the constants of Variates.Poisson.
        var root = mean.SquareRoot();
        var width = Fma(root, 2.53, 0.931);
        var height = (1.1239 + (1.1328 / (width - 3.4))) * root * Math.Sqrt(Math.Tau);
        var large = Reject(lanes.ButNot(isSmall), mean, 0.43, width, Fma(width, 0.02483, -0.059), height, k => LogTerm(k, mean));
        return small + large;
    }

    public Lane Binomial(Lane lanes, Lane trials, Lane probability)
    {
        var isFlipped = probability > 0.5;
        var p = isFlipped.Then(1 - probability, probability);
        var q = 1 - p;
        var mean = trials * p;
        var isSmall = mean < RejectionFrom;
        var odds = p / q;

        // The second term puts back what rounding took from 1 − p.
        Lane None() => ExpOfModerate(trials * (LogOfPositive(q) + (1 - q - p)));
        var small = Search(lanes & isSmall, None, k => (trials - k) * odds);

        // Hörmann's BTRS (1993), whose hat is in units of the probability of the mode.
        var sd = (mean * q).SquareRoot();
        var width = Fma(sd, 2.53, 1.15);
        var tail = Fma(p, 0.01, Fma(width, 0.0248, -0.0873));
        Lane LogOf(Lane k) => LogTerm(k, mean) + LogTerm(trials - k, trials * q);
        var isLarge = lanes.ButNot(isSmall);
        var atMode = Repeat(isLarge, () => (LogOf((mean + p).RoundDown()), False));
        var large = Reject(isLarge, mean, 0.5, width, tail, (2.83 + (5.1 / width)) * sd, k =>
            (LogOf(k) - atMode).OnlyWhere(k <= trials)
        );
        return (isFlipped & lanes).Then(trials - (small + large), small + large);
    }

    // ln(√(2π·mean)·P(k)) of a Poisson law, from ln k! = (k + ½)·ln x − x + ln √(2π) + correction with x = k + 1. The rest of the
    // division keeps the digits of a logarithm near 0, so that nothing is lost however large the mean.
    private static Lane LogTerm(Lane k, Lane mean)
    {
        var x = k + 1;
        var inverse = 1 / x;
        var ratio = mean * inverse;
        var log = Fma(Fma(-ratio, x, mean), 1 / mean, LogOfPositive(ratio));
        var correction = inverse * Polynomial(inverse * inverse, StirlingTerms);
        correction = SmallCorrections.Index().Aggregate(correction, (other, each) => k.Is(each.Index).Then(each.Item, other));
        return Fma(k + 0.5, log, x - mean) - correction;
    }

    // Inversion. P(k + 1) = P(k)·ratio(k)/(k + 1), and the uniform is scaled by k! in place of that division.
    private Lane Search(Lane lanes, Func<Lane> first, Func<Lane, Lane> ratio)
    {
        var (left, next) = (program.Variable(0), program.Variable(0));
        var term = program.Variable(Repeat(lanes, () =>
        {
            left.Value = Uniform();
            return (first(), False);
        }));
        return Repeat(lanes, () =>
        {
            var (u, p, k) = (left.Value, term.Value, next.Value);
            var count = k;
            var goesOn = True;
            for (var i = 0; i < CountsPerTurn; i++)
            {
                // Only rounding can leave more than the rest of the law holds, and then the count stays.
                var following = p * ratio(k);
                goesOn &= (u > p) & (following > 0);
                count = count.PlusWhere(goesOn, 1);
                (u, p, k) = ((u - p) * (k + 1), following, k + 1);
            }

            (left.Value, term.Value, next.Value) = (u, p, k);
            return (count, goesOn & ((k < FarTail) | (u < 2 * p)));
        });
    }

    private Lane Reject(Lane lanes, Lane mean, double shift, Lane width, Lane tail, Lane height, Func<Lane, Lane> logOf)
    {
        var whole = mean.RoundDown();
        return Repeat(lanes, () =>
        {
            var u = Uniform() - 0.5;
            var stretch = 1 / (0.5 - u.Abs());
            var k = whole + Fma(Fma(tail + tail, stretch, width), u, mean - whole + shift).RoundDown();
            var isKept = LogOfPositive(Uniform() * height / Fma(tail * stretch, stretch, width)) <= logOf(k);
            return (k, ~(isKept & (k >= 0)));
        });
    }

    // The value of each lane's last turn.
    private Lane Repeat(Lane lanes, Func<(Lane Value, Lane IsAgain)> body)
    {
        Save();
        var result = program.Variable(0);
        program.Repeat(lanes, () =>
        {
            (result.Value, var isAgain) = body();
            Save();
            return isAgain;
        });
        return result.Value;
    }
}

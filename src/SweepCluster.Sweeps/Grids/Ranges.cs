using System.Globalization;
using System.Numerics;

namespace SweepCluster.Sweeps.Grids;

/// <summary>
/// Ranges, worked out in decimal. So 0.8 + 0.1 is the 0.9 that a query asks for, a log range hits the powers of ten, and
/// every machine in a cluster finds the same doubles.
/// </summary>
internal static class Ranges
{
    private const int GuardDigits = 30;
    private const decimal Ln2 = 0.6931471805599453094172321215m;
    private const decimal Ln10 = 2.3025850929940456840179914547m;

    /// <summary>from, from + step, … as far as <paramref name="to"/>.</summary>
    public static Axis Stepped(double from, double to, double step)
    {
        var (whole, exponent) = OnOneScale(from, to, step);

        // A step such as 1/3 has no exact decimal, so a last value within rounding of the end is the end.
        var steps = (to - from) / step;
        return Math.Abs(steps - Math.Round(steps)) < 1e-14 * steps
            ? Linear(from, to, (long)Math.Round(steps) + 1)
            : new((long)((whole[1] - whole[0]) / whole[2]) + 1, position => ToDouble(whole[0] + (position * whole[2]), exponent));
    }

    public static Axis Linear(double from, double to, long count)
    {
        var (whole, exponent) = OnOneScale(from, to);
        var guard = BigInteger.Pow(10, GuardDigits);
        return new(count, position =>
            ToDouble(((whole[0] * (count - 1 - position)) + (whole[1] * position)) * guard / (count - 1), exponent - GuardDigits)
        );
    }

    public static Axis Log(double from, double to, long count)
    {
        var first = Log10(from);
        var last = Log10(to);
        return new(count, position =>
        {
            var log = first + ((last - first) * position / (count - 1));
            var power = decimal.Floor(log);
            return position == 0 ? from
                : position == count - 1 ? to
                : ToDouble(new BigInteger(decimal.Round(Exp((log - power) * Ln10) * 1e20m)), (int)power - 20);
        });
    }

    /// <summary>The value that lies a fraction of the way from one end to the other.</summary>
    public static Func<double, double> Between(double from, double to, bool isLog)
    {
        double Log2(double end) => ToDouble(new BigInteger(Log10(end) * Ln10 / Ln2 * 1e20m), -20);
        var first = isLog ? Log2(from) : from;
        var last = isLog ? Log2(to) : to;
        return fraction =>
        {
            var value = (first * (1 - fraction)) + (last * fraction);
            return Math.Clamp(isLog ? Exp2(value) : value, Math.Min(from, to), Math.Max(from, to));
        };
    }

    // Only +, × and ÷, which round alike everywhere, as the library's Pow does not. The 19th term is below 1e-20.
    private static double Exp2(double x)
    {
        var power = Math.Floor(x);
        var sum = 1.0;
        var rest = (x - power) * 0.6931471805599453;
        for (var k = 18; k > 0; k--)
        {
            sum = 1 + (sum * rest / k);
        }

        return Math.ScaleB(sum, (int)power);
    }

    // The numbers as whole multiples of one power of ten.
    private static (BigInteger[] Whole, int Exponent) OnOneScale(params double[] numbers)
    {
        var parts = numbers.Select(Digits).ToArray();
        var exponent = parts.Min(part => part.Exponent);
        return ([.. parts.Select(part => part.Digits * BigInteger.Pow(10, part.Exponent - exponent))], exponent);
    }

    // The shortest decimal that reads back as the number, which is what the user wrote.
    private static (long Digits, int Exponent) Digits(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (
            long.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture),
            exponent - (point < 0 ? 0 : parts[0].Length - point - 1)
        );
    }

    private static double ToDouble(BigInteger digits, int exponent) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e{exponent}"), CultureInfo.InvariantCulture);

    private static decimal Log10(double number)
    {
        var (digits, exponent) = Digits(number);
        decimal mantissa = digits;
        for (; mantissa >= 10; exponent++)
        {
            mantissa /= 10;
        }

        // Halley's iteration for eˣ = mantissa trebles the digits at each step.
        var ln = 0m;
        for (var step = 0; step < 6; step++)
        {
            var guess = Exp(ln);
            ln += 2 * (mantissa - guess) / (mantissa + guess);
        }

        return exponent + (ln / Ln10);
    }

    private static decimal Exp(decimal x)
    {
        var sum = 1m;
        var term = 1m;
        for (var k = 1; term != 0; k++)
        {
            term *= x / k;
            sum += term;
        }

        return sum;
    }
}

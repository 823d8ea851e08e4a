using System.Globalization;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Solving;

/// <summary>
/// The values among which a solved parameter is sought: those on the step, or else the decimals of ten digits. So the answer
/// is the neighbour of the turn, whichever way the search came to it.
/// </summary>
/// <param name="IsLog">Whether the scan is evenly spaced in the logarithm.</param>
/// <param name="Step">Above 0, whichever way the range runs.</param>
internal sealed record SolveRange(double From, double To, bool IsLog = false, double? Step = null)
{
    public const int ScanIntervals = 32;
    public const double StepLimit = 1e12;

    /// <summary>The least magnitude, but for 0, that is tried.</summary>
    public const double Smallest = 1e-300;

    private int Direction => Math.Sign(To - From);

    private double LastStep => Math.Floor((Math.Abs(To - From) / Step!.Value) + 1e-9);

    /// <summary>What is wrong with the range, and how to fix it; otherwise null.</summary>
    public (string Cause, string Fix)? FindFault() =>
        !double.IsFinite(To - From) ? ("has an infinite end", "Give finite ends.")
        : From == To ? ("has equal ends", "Give from and to on either side of the value that you expect.")
        : IsLog && Math.Min(From, To) <= 0 ? ("is a log range that reaches 0 or below", "Give it positive ends.")
        : Step is not null && !(Step > 0 && LastStep is >= 1 and <= StepLimit)
            ? ($"cannot have the step {NumberText.Exact(Step.Value)}", "Give one that fits 1 to 1e12 times between the ends.")
        : null;

    /// <summary>The values that are tried in turn, both ends included.</summary>
    public IEnumerable<double> Scan()
    {
        if (Step is not null && LastStep <= ScanIntervals)
        {
            return Enumerable.Range(0, (int)LastStep + 1).Select(steps => OnStep(steps));
        }

        var inner = Enumerable.Range(1, ScanIntervals - 1).Select(i => At((double)i / ScanIntervals));
        return inner.Prepend(From).Append(Step is null ? To : OnStep(LastStep)).Distinct();
    }

    /// <summary>The allowed value nearest to a fraction of the way along the range.</summary>
    public double At(double fraction) => Snap(Between(From, To, fraction, IsLog));

    /// <summary>The value that lies a fraction of the way from one to another.</summary>
    public static double Between(double first, double last, double fraction, bool isLog) =>
        isLog
            ? Math.Sign(first) * Math.Exp((Math.Log(Math.Abs(first)) * (1 - fraction)) + (Math.Log(Math.Abs(last)) * fraction))
            : first + ((last - first) * fraction);

    /// <summary>The allowed value nearest to this one that lies strictly between two others; null if there is none.</summary>
    public double? Inside(double value, double first, double last)
    {
        var low = Next(Math.Min(first, last), 1);
        var high = Next(Math.Max(first, last), -1);
        return low <= high ? Math.Clamp(Snap(value), low, high) : null;
    }

    private static double Round(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;

    private static double Decimal(double value) => Math.Abs(value) < Smallest ? 0 : Round(value, "E9");

    private double StepsTo(double value) => Math.Round((value - From) * Direction / Step!.Value);

    private double Snap(double value) =>
        Step is null
            ? Math.Clamp(Decimal(value), Math.Min(From, To), Math.Max(From, To))
            : OnStep(Math.Clamp(StepsTo(value), 0, LastStep));

    private double Next(double value, int direction)
    {
        if (Step is not null)
        {
            return OnStep(StepsTo(value) + (direction * Direction));
        }

        var next = value;
        for (var distance = Math.Max(5e-11 * Math.Abs(value), Smallest); (next - value) * direction <= 0; distance *= 1.5)
        {
            next = Decimal(value + (direction * distance));
        }

        return next;
    }

    // Rounded to 15 digits of the larger term, so that 0.1 + 2*0.1 is the 0.3 that a query asks for.
    private double OnStep(double steps)
    {
        var distance = steps * Step!.Value;
        if (steps == 0)
        {
            return From;
        }

        var decimals = 14 - (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(From), Math.Abs(distance))));
        return Round(From + (Direction * distance), $"F{Math.Max(0, decimals)}");
    }
}

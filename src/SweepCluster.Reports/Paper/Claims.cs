using SweepCluster.Numerics.Core;

namespace SweepCluster.Reports.Paper;

/// <summary>Something that the paper says, and what we measure of it.</summary>
public sealed record Claim(string Says, string Measured);

/// <summary>The paper's claims, each checked against the results.</summary>
internal static class Claims
{
    public static Claim Escape(PaperSweep sweep)
    {
        var path = sweep.Path;
        var crossed = path.FindLast(sample => sample.Y <= sweep.Threshold)?.X ?? 0;
        var arrived = path.Find(sample => sample.Y >= 0.9 * path[^1].Y)!.X;
        return new(
            "The population dwells long below the threshold, then flows to n₃ (Fig. 1)",
            $"The path waits {crossed:N0} lifetimes and then takes about {arrived - crossed:F0} to reach 90% of n₃. "
                + $"The exact mean time is {Math.Pow(10, sweep.Method("exact")[0].Log10):N0}."
        );
    }

    public static Claim Distribution(PaperSweep sweep)
    {
        var exact = sweep.Curve("exact").ToDictionary(point => point.X, point => point.Y);
        string Compare(string curve, double from, double to)
        {
            var inside = sweep.Curve(curve).FindAll(point => point.X >= from && point.X <= to);
            var range = Range(inside.Select(point => point.Y - exact[point.X]));
            return $"{range} times exact for n from {inside[0].X} to {inside[^1].X}";
        }

        return new(
            "The bulk and the boundary layer together give the distribution (Fig. 2)",
            $"The bulk is {Compare("zero_flux", 0, 0.6 * sweep.Threshold)}, and the boundary layer "
                + $"{Compare("boundary_layer", 0.8 * sweep.Threshold, 1.2 * sweep.Threshold)}."
        );
    }

    public static Claim AgreementInR(PaperSweep sweep)
    {
        var r = sweep.Parameter("r");
        string Between(double above, double upTo) =>
            Range(sweep.Points.Where(point => r[point] > above && r[point] <= upTo).Select(sweep.FormulaToExact));
        return new(
            "The formula agrees excellently with the exact sum at all relevant r (Fig. 3)",
            $"τ/τ(exact) is {Between(0, 0.1)} up to r = 0.1, {Between(0.1, 1)} from there to 1, "
                + $"and {Between(1, double.MaxValue)} from there to {Text(r.Values[^1])}."
        );
    }

    public static Claim AgreementInN(PaperSweep sweep)
    {
        var n = sweep.Parameter("N");
        var panels = sweep.ByRate().Select(same => $"{Range(same.Select(sweep.FormulaToExact))} at r = {Text(same.Key)}");
        var worst = sweep.Points.MaxBy(point => Math.Abs(sweep.FormulaToExact(point)));
        return new(
            "The same at all relevant N (Fig. 4)",
            $"For N from {Text(n.Values[0])} to {Text(n.Values[^1])}, τ/τ(exact) is {string.Join("; ", panels)}. "
                + $"It is worst at N = {Text(n[worst])}."
        );
    }

    public static Claim WkbHolds(PaperSweep sweep)
    {
        var r = sweep.Parameter("r");
        var n = sweep.Model.N;
        var holding = sweep.Points.Where(point => Data.MethodResults.IsClose(sweep.Log10Ratio("limit_high", "exact", point)));
        var rates = holding.Select(point => r[point]).Order().ToList();
        return new(
            "WKB theory holds from r ≫ 1/N, far below the r ≫ 1 that one expects",
            rates is [var least, .., var most]
                ? $"τ(WKB) is within 10% of τ(exact) from r = {Text(least)}, which is {Text(least * n)}/N, to r = {Text(most)}."
                : "τ(WKB) is within 10% of τ(exact) over no range of these r."
        );
    }

    public static Claim WkbFails(PaperSweep sweep)
    {
        var r = sweep.Parameter("r");
        var least = sweep.Points.MinBy(point => r[point]);
        return new(
            "For r ≪ 1/N, WKB theory misses a factor 1/(2πγ)",
            $"At r = {Text(r[least])}, τ(exact)/τ(WKB) is {Range([sweep.Log10Ratio("exact", "limit_high", least)])}, "
                + $"and 1/(2πγ) is {Range([-Math.Log10(2 * Math.PI * sweep.Results.Gamma(least))])}."
        );
    }

    public static Claim Simulation(params PaperSweep[] sweeps)
    {
        var methods = sweeps
            .SelectMany(sweep => sweep.Simulations.SelectMany(method => method.All.Select(result => (method.Name, result.Z))))
            .Where(each => !double.IsNaN(each.Z))
            .GroupBy(each => each.Name, each => each.Z)
            .Select(z =>
                $"{z.Key} at {z.Count()} of them, with rms z = {Math.Sqrt(z.Average(each => each * each)):F2} "
                + $"and none beyond {Math.Ceiling(10 * z.Max(Math.Abs)) / 10:F1}"
            );
        return new(
            "Monte Carlo simulations agree (not shown in the paper)",
            $"Against exact, over the {sweeps.Sum(sweep => sweep.Results.Count)} points of Figs. 3 and 4: "
                + $"{string.Join("; ", methods.DefaultIfEmpty("none was simulated"))}."
        );
    }

    /// <param name="sweep">The results of <see cref="PaperWriter.ChecksSweep"/>.</param>
    public static IEnumerable<Claim> Checks(PaperSweep sweep)
    {
        var capacities = sweep.Parameter("K");
        var starts = sweep.Parameter("n0");
        double Time(double k, double start) =>
            sweep.Method("exact")[sweep.Points.Single(point => capacities[point] == k && starts[point] == start)].Log10;
        string Change(double start, double k = double.PositiveInfinity) =>
            Range([Time(k, start) - Time(double.PositiveInfinity, 2)]);

        double[] others = [.. starts.Values.Except([2])];
        yield return new(
            "The start hardly matters, if it is well below the threshold",
            $"At {sweep.Constants()}, starts of {string.Join(", ", others)} give "
                + $"{string.Join(", ", others.Select(start => Change(start)))} times the τ(exact) of a start of 2."
        );
        yield return new(
            "A large K can be neglected",
            $"At {sweep.Constants()}, the K = 5000 of Fig. 1 makes τ(exact) {Change(2, 5000)} times what it is with K = ∞."
        );
    }

    private static string Text(double value) => NumberText.Rounded(value, 3);

    private static string Range(IEnumerable<double> log10s)
    {
        var ends = Figures.Budget.Thin(log10s.Order().ToList(), 2).Select(log10 => NumberText.PowerOfTen(log10, 4));
        return string.Join(" to ", ends.Distinct().DefaultIfEmpty("unknown"));
    }
}

using System.Runtime.CompilerServices;

namespace SweepCluster.Benchmarks;

/// <summary>The baseline: Gillespie's direct method as a textbook gives it, with two uniform draws and a logarithm per event.</summary>
internal static class Textbook
{
    private const int Events = 100_000_000;

    /// <summary>The events per second of one core on the Allee model; the best of three tries.</summary>
    public static double EventsPerSecond(double b, double r, double n) =>
        Events / Enumerable.Range(0, 3).Min(_ => Bench.Time(() => Simulate(b, r, n, (4 * n / (b - 1)) + 50)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Simulate(double b, double r, double scale, double target)
    {
        // Unseeded, because a seed selects .NET's older and slower generator.
        var random = new Random();
        double size = 0, time = 0;
        for (var events = 0; events < Events; events++)
        {
            var births = r + (b * size * size / (size + scale));
            var total = births + size;
            time -= Math.Log(1 - random.NextDouble()) / total;
            size += random.NextDouble() * total < births ? 1 : -1;
            size = size < target ? size : 0;
        }

        return time;
    }
}

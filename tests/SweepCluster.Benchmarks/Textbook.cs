using System.Runtime.CompilerServices;

namespace SweepCluster.Benchmarks;

/// <summary>
/// The baseline: Gillespie's direct method as a textbook gives it, compiled for each model, with two uniform draws and a
/// logarithm per event.
/// </summary>
internal static class Textbook
{
    private const int Events = 50_000_000;

    /// <summary>The rates of a step up, of a step down, and of a third event that changes the size or the environment.</summary>
    internal interface IRates
    {
        static abstract (double Start, double Target) Ends { get; }

        static abstract (double Up, double Down, double Other) At(double n, double e);

        static virtual (double N, double E) Other(double n, double e) => (n, e);
    }

    /// <summary>The events per second of one core; the best of three tries.</summary>
    public static double EventsPerSecond<T>()
        where T : struct, IRates => Events / Enumerable.Range(0, 3).Min(_ => Bench.Time(() => Simulate<T>()));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double Simulate<T>()
        where T : struct, IRates
    {
        // Unseeded, because a seed selects .NET's older and slower generator.
        var random = new Random();
        double n = T.Ends.Start,
            e = 1,
            time = 0;
        for (var events = 0; events < Events; events++)
        {
            var (up, down, other) = T.At(n, e);
            var total = up + down + other;
            time -= Math.Log(1 - random.NextDouble()) / total;
            var choice = random.NextDouble() * total;
            (n, e) =
                choice < up ? (n + 1, e)
                : choice < up + down ? (n - 1, e)
                : T.Other(n, e);
            n = n < T.Ends.Target ? n : T.Ends.Start;
        }

        return time;
    }

    internal readonly struct Allee : IRates
    {
        public static (double, double) Ends => (1, 160);

        public static (double, double, double) At(double n, double e) => (1 + (5 * n * n / (n + 110)), n, 0);
    }

    internal readonly struct Schloegl : IRates
    {
        public static (double, double) Ends => (100, 400);

        public static (double, double, double) At(double n, double e) =>
            ((0.18 * n * (n - 1)) + 2200, (0.00025 * n * (n - 1) * (n - 2)) + (37.5 * n), 0);
    }

    internal readonly struct Groups : IRates
    {
        public static (double, double) Ends => (0, 140);

        public static (double, double, double) At(double n, double e) => (5 * n * n / (n + 90), n, 0.25);

        public static (double, double) Other(double n, double e) => (n + 3, e);
    }

    internal readonly struct Switching : IRates
    {
        public static (double, double) Ends => (0, 160);

        public static (double, double, double) At(double n, double e) => (1 + (5 * (1 + (0.2 * e)) * n * n / (n + 110)), n, 0.5);

        public static (double, double) Other(double n, double e) => (n, -e);
    }
}

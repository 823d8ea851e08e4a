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
        static abstract double Start { get; }

        static abstract bool HasArrived(double n);

        static abstract (double Up, double Down, double Other) At(double n, double e);

        static virtual void Other(ref double n, ref double e) { }
    }

    /// <summary>The events per second of one core; the best of three tries.</summary>
    public static double EventsPerSecond<T>()
        where T : struct, IRates => Events / Enumerable.Range(0, 3).Min(_ => Bench.Time(() => Simulate<T>(Events)));

    /// <summary>Takes so many events, starting again at each arrival, and returns their time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static double Simulate<T>(int events)
        where T : struct, IRates
    {
        // Unseeded, because a seed selects .NET's older and slower generator.
        var random = new Random();
        var n = T.Start;
        var e = 1.0;
        var time = 0.0;
        for (var i = 0; i < events; i++)
        {
            var (up, down, other) = T.At(n, e);
            var total = up + down + other;
            time -= Math.Log(1 - random.NextDouble()) / total;
            var choice = random.NextDouble() * total;
            if (choice < up)
            {
                n++;
            }
            else if (choice < up + down)
            {
                n--;
            }
            else
            {
                T.Other(ref n, ref e);
            }

            if (T.HasArrived(n))
            {
                n = T.Start;
            }
        }

        return time;
    }

    /// <summary>The same for an epidemic among 150, with infection at 2, recovery at 1 and loss of immunity at 0.5.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static double SimulateSirs(int events)
    {
        var random = new Random();
        var susceptible = 0.0;
        var infected = 0.0;
        var recovered = 0.0;
        var time = 0.0;
        for (var i = 0; i < events; i++)
        {
            if (infected == 0)
            {
                susceptible = 75;
                infected = 25;
                recovered = 50;
            }

            var infections = 2 * susceptible * infected / 150;
            var total = infections + infected + (0.5 * recovered);
            time -= Math.Log(1 - random.NextDouble()) / total;
            var choice = random.NextDouble() * total;
            if (choice < infections)
            {
                susceptible--;
                infected++;
            }
            else if (choice < infections + infected)
            {
                infected--;
                recovered++;
            }
            else
            {
                recovered--;
                susceptible++;
            }
        }

        return time;
    }

    /// <summary>The logarithmic direct method for a ring of patches, with a binary tree of sums and no target to check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SimulateRing(int patches, int events)
    {
        var leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2(4 * (uint)patches);
        var tree = new double[2 * leaves];
        var sizes = new double[patches];
        void Change(int patch, double jump)
        {
            var n = sizes[patch] += jump;
            var first = leaves + (4 * patch);
            (tree[first], tree[first + 1], tree[first + 2], tree[first + 3]) = (2 * n, n + (n * n / 30), 0.1 * n, 0.1 * n);
            tree[(first / 2) + 1] = 0.2 * n;
            for (var node = first / 2; node > 0; node /= 2)
            {
                tree[node] = tree[2 * node] + tree[(2 * node) + 1];
            }
        }

        for (var patch = 0; patch < patches; patch++)
        {
            Change(patch, 30);
        }

        var random = new Random();
        var time = 0.0;
        for (var i = 0; i < events; i++)
        {
            time -= Math.Log(1 - random.NextDouble()) / tree[1];
            var choice = random.NextDouble() * tree[1];
            var node = 1;
            while (node < leaves)
            {
                node *= 2;
                choice -= choice >= tree[node] ? tree[node++] : 0;
            }

            var (patch, kind) = Math.DivRem(Math.Min(node - leaves, (4 * patches) - 1), 4);
            Change(patch, kind == 0 ? 1 : -1);
            if (kind >= 2)
            {
                Change((patch + (kind == 2 ? 1 : patches - 1)) % patches, 1);
            }
        }

        return time;
    }

    internal readonly struct Allee : IRates
    {
        public static double Start => 1;

        public static bool HasArrived(double n) => n >= 160;

        public static (double, double, double) At(double n, double e) => (1 + (5 * n * n / (n + 110)), n, 0);
    }

    internal readonly struct ShortAllee : IRates
    {
        public static double Start => 1;

        public static bool HasArrived(double n) => n >= 60;

        public static (double, double, double) At(double n, double e) => (1 + (5 * n * n / (n + 10)), n, 0);
    }

    internal readonly struct Immigration : IRates
    {
        public static double Start => 0;

        public static bool HasArrived(double n) => false;

        public static (double, double, double) At(double n, double e) => (11, 0.1 * n, 0);
    }

    internal readonly struct Sis : IRates
    {
        public static double Start => 70;

        public static bool HasArrived(double n) => n == 0;

        public static (double, double, double) At(double n, double e) => (1.25 * n * (1 - (n / 350)), n, 0);
    }

    internal readonly struct Schloegl : IRates
    {
        public static double Start => 100;

        public static bool HasArrived(double n) => n >= 400;

        public static (double, double, double) At(double n, double e) =>
            ((0.18 * n * (n - 1)) + 2200, (0.00025 * n * (n - 1) * (n - 2)) + (37.5 * n), 0);
    }

    internal readonly struct Groups : IRates
    {
        public static double Start => 0;

        public static bool HasArrived(double n) => n >= 140;

        public static (double, double, double) At(double n, double e) => (5 * n * n / (n + 90), n, 0.25);

        public static void Other(ref double n, ref double e) => n += 3;
    }

    internal readonly struct Switching : IRates
    {
        public static double Start => 0;

        public static bool HasArrived(double n) => n >= 160;

        public static (double, double, double) At(double n, double e) => (1 + (5 * (1 + (0.2 * e)) * n * n / (n + 110)), n, 0.5);

        public static void Other(ref double n, ref double e) => e = -e;
    }
}

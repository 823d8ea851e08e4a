using MathNet.Numerics.LinearAlgebra;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The values of <c>e</c>, the rates between them, and their stationary law.</summary>
internal sealed record SmallEnvironment(string? Text, double[] Values, double[][] Rates, double[] Stationary)
{
    // Enough for the product's 1e-4 in log10 while rates are smooth in e, and its sd is at most 0.3.
    private const int NoiseNodes = 7;

    public static SmallEnvironment Constant { get; } = new(null, [0], [[0]], [1]);

    public static SmallEnvironment Switching(double[] values, double[][] rates)
    {
        static string List<T>(IEnumerable<T> items) => $"[{string.Join(", ", items)}]";
        var count = values.Length;
        var balance = Matrix<double>.Build.Dense(
            count,
            count,
            (to, from) => to == 0 ? 1 : rates[from][to] - (from == to ? rates[from].Sum() : 0)
        );
        var stationary = balance.Solve(Vector<double>.Build.Dense(count, row => row == 0 ? 1 : 0));
        var moves = count == 2 ? $"leave_rates: [{rates[0][1]}, {rates[1][0]}]" : $"rates: {List(rates.Select(List))}";
        return new($"{{values: {List(values)}, {moves}}}", values, rates, [.. stationary]);
    }

    /// <summary>
    /// Ornstein-Uhlenbeck noise on the Gauss-Hermite nodes. The Hermite polynomial of degree m decays at the rate m/time, which
    /// fixes the rates between the nodes. Some are negative, and the error falls faster than any power of the nodes' number.
    /// </summary>
    public static SmallEnvironment Noise(double sd, double time)
    {
        var recurrence = Matrix<double>.Build.Dense(
            NoiseNodes,
            NoiseNodes,
            (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0
        );

        // Golub and Welsch: the eigenvalues are the nodes, and v[m, i] is √weight times the m-th polynomial at the i-th node.
        var eigen = recurrence.Evd(Symmetricity.Symmetric);
        var v = eigen.EigenVectors;
        int[] nodes = [.. Enumerable.Range(0, NoiseNodes)];
        double Rate(int i, int j) => i == j ? 0 : -nodes.Sum(m => m * v[m, i] * v[m, j]) * v[0, j] / v[0, i] / time;
        return new(
            $"{{noise: {{sd: {sd}, time: {time}}}}}",
            [.. eigen.EigenValues.Select(node => sd * node.Real)],
            [.. nodes.Select(i => nodes.Select(j => Rate(i, j)).ToArray())],
            [.. nodes.Select(i => v[0, i] * v[0, i])]
        );
    }
}

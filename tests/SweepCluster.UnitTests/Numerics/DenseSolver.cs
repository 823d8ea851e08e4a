using System.Numerics;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>
/// The backward equations by plain Gaussian elimination, subtractions and all. It works in whole multiples of 2^-600, so it
/// shares nothing with the product's solver and still keeps its digits on rare passages.
/// </summary>
internal sealed class DenseSolver
{
    private const int Bits = 600;

    private readonly BigInteger[][] matrix;
    private readonly double[] leaving;

    /// <param name="rate">From one state to another.</param>
    /// <param name="exit">From a state to outside.</param>
    public DenseSolver(int count, Func<int, int, double> rate, Func<int, double> exit)
    {
        matrix = new BigInteger[count][];
        leaving = new double[count];
        for (var i = 0; i < count; i++)
        {
            matrix[i] = [.. Enumerable.Range(0, count).Select(j => j == i ? 0 : -Fixed(rate(i, j)))];
            matrix[i][i] = matrix[i].Aggregate(Fixed(exit(i)), (sum, entry) => sum - entry);
            leaving[i] = Real(matrix[i][i]);
        }

        for (var k = 0; k < count; k++)
        {
            foreach (var row in matrix[(k + 1)..].Where(row => !row[k].IsZero))
            {
                row[k] = (row[k] << Bits) / matrix[k][k];
                for (var j = k + 1; j < count; j++)
                {
                    row[j] -= (row[k] * matrix[k][j]) >> Bits;
                }
            }
        }
    }

    public double Leaving(int state) => leaving[state];

    /// <summary>From each state, the mean reward until an exit.</summary>
    public double[] Solve(Func<int, double> reward)
    {
        var x = Enumerable.Range(0, matrix.Length).Select(i => Fixed(reward(i))).ToArray();
        for (var i = 0; i < x.Length; i++)
        {
            x[i] -= Dot(matrix[i][..i], x[..i]);
        }

        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] = ((x[i] - Dot(matrix[i][(i + 1)..], x[(i + 1)..])) << Bits) / matrix[i][i];
        }

        return Array.ConvertAll(x, Real);
    }

    private static BigInteger Dot(BigInteger[] left, BigInteger[] right) =>
        left.Zip(right, BigInteger.Multiply).Aggregate(BigInteger.Zero, BigInteger.Add) >> Bits;

    private static BigInteger Fixed(double value) => new BigInteger(Math.ScaleB(value, Bits / 2)) << (Bits / 2);

    private static double Real(BigInteger value) => Math.ScaleB((double)(value >> (Bits / 2)), -Bits / 2);
}

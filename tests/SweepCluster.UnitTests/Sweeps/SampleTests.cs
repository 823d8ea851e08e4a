using CsCheck;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class SampleTests
{
    private const string Box =
        "parameters: {B: {from: 2, to: 6}, N: {from: 90, to: 10, step: -5}, r: {from: 1e-8, to: 1, scale: log}}\n";

    [Fact]
    public void The_unscrambled_sequence_is_that_of_Joe_and_Kuo()
    {
        // Their first points in eighths, which they list in the order of the Gray code.
        int[][] eighths =
        [
            [0, 0, 0],
            [4, 4, 4],
            [6, 2, 2],
            [2, 6, 6],
            [3, 3, 5],
            [7, 7, 1],
            [5, 1, 7],
            [1, 5, 3],
        ];

        Assert.All(eighths, (point, i) =>
            Assert.Equal(
                point,
                Enumerable.Range(0, 3).Select(dimension => (int)(new Sobol(dimension)[(uint)(i ^ (i >> 1))] >> 29))
            )
        );
    }

    [Theory]
    [InlineData("sobol", 256)]
    [InlineData("lhs", 1)]
    [InlineData("lhs", 7)]
    [InlineData("lhs", 1000)]
    public void Every_equal_slice_of_every_range_has_one_point_on_its_own_scale(string kind, int count)
    {
        var points = Values($"{Box}sample: {{{kind}: {count}}}");

        Func<double[], double>[] fractions = [p => (p[0] - 2) / 4, p => (p[1] - 10) / 80, p => (Math.Log10(p[2]) + 8) / 8];
        Assert.All(fractions, fraction =>
            Assert.Equal(Enumerable.Range(0, count), points.Select(point => (int)Math.Floor(fraction(point) * count)).Order())
        );
    }

    [Fact]
    public void Scrambling_keeps_the_balance_of_Sobol_points()
    {
        var sample = new Sample(IsSobol: true, 1024, Seed: 5);
        int Cells(int first, int columns, int second, int rows)
        {
            var x = sample.Coordinate(first);
            var y = sample.Coordinate(second);
            return Enumerable.Range(0, 1024).Select(i => ((int)(x(i) * columns), (int)(y(i) * rows))).Distinct().Count();
        }

        Assert.All(Enumerable.Range(0, 11), bits => Assert.Equal(1024, Cells(0, 1 << bits, 1, 1024 >> bits)));
        Assert.All(Enumerable.Range(1, Sobol.DimensionLimit - 1), last =>
            Assert.Equal((1024, 16), (Cells(0, 1, last, 1024), Cells(last - 1, 4, last, 4)))
        );
    }

    [Fact]
    public void The_axes_of_a_hypercube_are_shuffled_independently()
    {
        // For independent permutations, the correlation times √(n − 1) has mean 0 and variance 1.
        const int Count = 50,
            Seeds = 400;
        var scores = Enumerable
            .Range(0, Seeds)
            .Select(seed =>
            {
                var sample = new Sample(IsSobol: false, Count, seed);
                var x = sample.Coordinate(0);
                var y = sample.Coordinate(1);
                return Enumerable.Range(0, Count).Average(i => 12 * (x(i) - 0.5) * (y(i) - 0.5)) * Math.Sqrt(Count - 1);
            })
            .ToArray();

        Assert.Equal(0, scores.Average(), 4 / Math.Sqrt(Seeds));
        Assert.Equal(1, scores.Average(score => score * score), 4 * Math.Sqrt(2.0 / Seeds));
    }

    [Fact]
    public void A_log_scale_is_accurate_and_stays_within_its_ends() =>
        Gen.Select(LogUniform(1e-300, 1e5), LogUniform(1e-5, 1e300), Gen.Int[0, 8])
            .ForAll(200, each =>
            {
                var from = each.Item1;
                var to = each.Item2;
                var fraction = each.Item3 / 8.0;
                var value = Ranges.Between(from, to, isLog: true)(fraction);
                Assert.Equal(1, value / (Math.Pow(from, 1 - fraction) * Math.Pow(to, fraction)), 1e-12);
                Assert.InRange(value, Math.Min(from, to), Math.Max(from, to));
            });

    [Fact]
    public void The_seed_decides_the_points_and_more_Sobol_points_extend_fewer()
    {
        var few = Values(Box + "sample: {sobol: 8}");

        Assert.Equal(few, Values(Box + "sample: {SOBOL: 20}\nseed: 1")[..8]);
        Assert.Empty(
            few.SelectMany(point => point).Intersect(Values(Box + "sample: {sobol: 8}\nseed: 2").SelectMany(point => point))
        );
        Assert.Equal(
            few,
            Values(
                    "sample: {sobol: 8}\nparameters: {r: {from: 1e-8, to: 1, scale: log},\n"
                        + "  n: {from: 90, to: 10}, B: {from: 2, to: 6}}"
                )
                .Select(point => Enumerable.Reverse(point).ToArray())
        );
    }

    // Stored sweeps are read again by later programs, so a change to these bits needs a new grid version.
    [Theory]
    [InlineData("sobol", "3.2949283882044256 49.618454379960895 4.168993571894942E-07")]
    [InlineData("lhs", "2.171477008499466 18.04631932491005 7.481296889481494E-08")]
    public void A_point_far_into_a_sample_is_found_by_its_index_with_fixed_bits(string kind, string values)
    {
        var grid = SweepParser.Parse($"{Box}sample: {{{kind}: 1e9}}", "x").Grid;

        Assert.Equal(values, string.Join(' ', grid.Points(987_654_321, 987_654_322, Token).Single().Values));
    }

    [Fact]
    public void Lists_and_formulas_apply_at_every_sampled_point()
    {
        var points = Values("parameters: {B: [2, 5], r: {from: 1, to: 1}, N: {from: 10, to: 20}, K: 100*N}\nsample: {lhs: 4}");

        Assert.Equal([2, 5, 2, 5, 2, 5, 2, 5], points.Select(point => point[0]));
        Assert.Equal([2, 2, 2, 2], points.CountBy(point => point[2]).Select(same => same.Value));
        Assert.All(points, point => Assert.Equal((1, 100 * point[2]), (point[1], point[3])));
    }

    private static double[][] Values(string text)
    {
        var grid = SweepParser.Parse(text, "x").Grid;
        return [.. grid.Points(0, grid.Size, Token).Select(point => point.Values)];
    }
}

using CsCheck;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Core;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class VariatesTests
{
    private static readonly double[] Deviations = [-3, -2, -1, -0.3, 0.3, 1, 2, 3];

    [Fact]
    public void The_portable_logarithm_and_exponential_match_the_library() =>
        LogUniform(1e-150, 1e150)
            .ForAll(2000, x =>
            {
                Assert.Equal(Math.Log(x), PortableMath.Log(x), 5e-16 * Math.Max(1, Math.Abs(Math.Log(x))));
                Assert.Equal(1, PortableMath.Exp(Math.Log(x) * 2).ToDouble() / Math.Exp(Math.Log(x) * 2), 2e-15);
            });

    [Fact]
    public void The_exponential_less_one_keeps_its_digits_near_zero() =>
        LogUniform(1e-18, 30)
            .ForAll(2000, size =>
                Assert.All([size, -size], x =>
                    Assert.Equal(1, PortableMath.Expm1(x) / (2 * Math.Sinh(x / 2) * Math.Exp(x / 2)), 2e-15)
                )
            );

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.9)]
    [InlineData(9.99)]
    [InlineData(10)]
    [InlineData(17.5)]
    [InlineData(1234.5)]
    public void Poisson_draws_have_their_law(double mean) =>
        Statistics.AssertLaw(
            Draw(random => random.Poisson(mean)),
            Deviations.Select(z => Math.Max(0, Math.Floor(mean + (z * Math.Sqrt(mean))))).Select(k => (k, Poisson.CDF(mean, k)))
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(3000)]
    public void Gamma_draws_have_their_law(double shape) =>
        Statistics.AssertLaw(
            Draw(random => random.Gamma(shape)),
            Deviations.Select(z => shape * Math.Exp(z / Math.Sqrt(shape) / 1.5)).Select(x => (x, Gamma.CDF(shape, 1, x)))
        );

    [Theory]
    [InlineData(3e9)]
    [InlineData(8e15)]
    [InlineData(1e24)]
    public void Huge_means_give_normal_scatter(double mean)
    {
        var law = Deviations.Select(z => (mean + (z * Math.Sqrt(mean)), Normal.CDF(0, 1, z))).ToArray();

        Statistics.AssertLaw(Draw(random => random.Poisson(mean)), law);
        Statistics.AssertLaw(Draw(random => random.Gamma(mean)), law);
    }

    private static double[] Draw(Func<Variates, double> draw)
    {
        var random = new Variates(Stream(1), 0);
        return [.. Enumerable.Range(0, 400_000).Select(_ => draw(random))];
    }
}

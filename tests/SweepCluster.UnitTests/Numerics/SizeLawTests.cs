using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using static SweepCluster.UnitTests.Numerics.ExactModels;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The output <c>distribution</c>, against laws that are known in closed form.</summary>
public class SizeLawTests
{
    private const double LongRun = double.PositiveInfinity;

    [Theory]
    [InlineData(5, new[] { 1e-6, 0.5, 1e18, LongRun })]
    [InlineData(2000, new[] { 1e6 })]
    public void Immigration_and_death_leave_a_Poisson_law(double rate, double[] times) =>
        AssertPoisson(Create($"{{jump: 1, rate: {rate}}}, {{jump: -1, rate: n}}", ""), times, (t, _) =>
            -rate * SpecialFunctions.Expm1(-Math.Min(t, 100))
        );

    [Fact]
    public void Each_of_two_species_has_its_own_law() =>
        AssertPoisson(
            Create("{reaction: -> a, rate: 2}, {reaction: a -> b, rate: a}, {reaction: b ->, rate: b}", "", "species: [a, b]"),
            [1, LongRun],
            (t, species) => t > 1 ? 2 : 2 - ((species == "a" ? 2 : 4) / Math.E)
        );

    [Fact]
    public void Seasonal_immigration_is_followed_for_a_million_years() =>
        AssertPoisson(
            Create("{jump: 1, rate: 5*(1 + sin(2*pi*t))}, {jump: -1, rate: n}", "", "period: 1"),
            [0.3, 1000000.25],
            (t, _) =>
            {
                var wave = Math.Sin(Math.Tau * t) - (Math.Tau * (Math.Cos(Math.Tau * t) - Math.Exp(-t)));
                return 5 * (1 - Math.Exp(-t) + (wave / (1 + (Math.Tau * Math.Tau))));
            }
        );

    [Fact]
    public void Yearly_releases_add_up()
    {
        var rows = Distribution(Create("{jump: -1, rate: n}", "", "interventions: [{at: [1, 2, 3], set: n + 10}]"), 3, 3.5);

        Assert.Equal(10, rows.First(row => row.Time == 3).Size);
        Assert.Equal(-5.51938374, rows.Single(row => row is { Time: 3.5, Size: 0 }).Log10, 1e-7);
        Assert.Equal(-45 / Math.Log(10), rows.Single(row => row is { Time: 3.5, Size: 30 }).Log10, 1e-7);
    }

    [Fact]
    public void A_harvest_on_a_condition_keeps_the_sizes_below_it()
    {
        var rows = Distribution(Create("{jump: 1, rate: n}", "start: 1", "interventions: [{when: n > 3, set: 2}]"), LongRun);

        Assert.Equal([2, 3], rows.Select(row => row.Size));
        AssertClose([Math.Log10(0.6), Math.Log10(0.4)], rows.Select(row => row.Log10));
    }

    [Fact]
    public void A_run_that_has_ended_keeps_its_size()
    {
        var rows = Distribution(Create("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "start: 1\ntarget: 3"), LongRun);

        Assert.Equal([0, 3], rows.Select(row => row.Size));
        AssertClose([Math.Log10(3.0 / 7), Math.Log10(4.0 / 7)], rows.Select(row => row.Log10));
    }

    [Theory]
    [InlineData("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "grow for ever")]
    [InlineData("{jump: 1, rate: 1/(1 + t)}, {jump: -1, rate: n}", "do not read t")]
    public void A_law_that_never_settles_has_no_long_run(string events, string reason)
    {
        var refusal = Assert.Throws<NoAnswerException>(() => Distribution(Create(events, "start: 1"), LongRun));

        Assert.Contains(reason, refusal.Message);
    }

    private static void AssertPoisson(ProblemAnalysis problem, double[] times, Func<double, string, double> mean)
    {
        var laws = Distribution(problem, times).GroupBy(row => (row.Time, row.Species)).ToArray();

        Assert.Equal(times.Length * problem.Question.Start.Length, laws.Length);
        Assert.All(laws, law =>
        {
            var expected = mean(law.Key.Time, law.Key.Species);
            AssertClose(law.Select(row => Poisson.PMFLn(expected, row.Size) / Math.Log(10)), law.Select(row => row.Log10), 1e-6);
            Assert.Equal(1, law.Sum(row => Math.Pow(10, row.Log10)), 1e-7);
            Assert.True(law.Last().Log10 < -10);
        });
    }
}

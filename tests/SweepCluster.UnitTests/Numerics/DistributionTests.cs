using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Crossings;
using SweepCluster.Numerics.Methods.Ssa;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The whole law of the passage time: both samplers, quantiles and risks.</summary>
public class DistributionTests
{
    private static readonly (double X, double Share)[] Law =
    [
        .. Reference("passage-B5-r1-N20.csv").Select(row => (row["t"], row["probability"])),
    ];

    [Theory]
    [InlineData(1, 20, null, null)]
    [InlineData(0.05, 10, null, null)]
    [InlineData(1, 20, 15L, 0L)]
    public void Both_samplers_have_one_law(double r, double n, long? start, long? target)
    {
        var rates = Allee(5, r, n, target is null ? double.PositiveInfinity : 40, start, target, maxSize: 99)
            .Passage!.TabulateRates();
        var kernel = new StepKernel(StepTable.Bands(rates).Single());
        var simulated = new double[100_000];
        var random = new Variates(Stream(1), 0);
        TableSimulator.Run(kernel, i => Generator.For(Stream(1), i), simulated, LaneWidths.Widest, Token);

        Statistics.AssertSameLaw(
            [.. simulated.Select(time => Math.ScaleB(time, kernel.TimeExponent))],
            [.. simulated.Select(_ => CrossingsMethod.Draw(rates, random).ToDouble())]
        );
    }

    [Theory]
    [InlineData("ssa")]
    [InlineData("crossings")]
    public void Sampled_risks_and_quantiles_agree_with_the_reference(string method)
    {
        const int Samples = 100_000;
        var problem = Allee(5, 1, 20);
        var option = method == "ssa" ? SsaMethod.Samples : CrossingsMethod.Samples;
        double Error(double share) => Statistics.Sigmas * Math.Sqrt(share * (1 - share) / Samples);

        var estimate = Answer(method, problem, 1, [(option, Samples), .. Law.Select(point => (MethodOption.Horizons, point.X))]);

        Assert.Equal(Law.Select(point => point.X), estimate.Risks!.Select(risk => risk.Horizon));
        Assert.All(Law.Zip(estimate.Risks!), each =>
            Assert.Equal(each.First.Share, each.Second.Probability, Error(each.First.Share))
        );
        Assert.All(estimate.Quantiles!.Select(quantile => (First: quantile.Probability, Second: quantile.Log10Time)), each =>
            Assert.Equal(
                each.First,
                Math.Pow(10, new PassageLaw(problem.Passage!.TabulateRates(), Token).Log10Within(Math.Pow(10, each.Second))),
                Error(each.First)
            )
        );
    }

    [Fact]
    public void Exact_risks_match_the_reference() =>
        Assert.All(Law, point =>
            Assert.Equal(
                1,
                Math.Pow(10, new PassageLaw(Allee(5, 1, 20).Passage!.TabulateRates(), Token).Log10Within(point.X)) / point.Share,
                1e-7
            )
        );

    [Theory]
    [InlineData(1, 1e-20)]
    [InlineData(1, 40)]
    [InlineData(30, 0.1)]
    [InlineData(30, 30)]
    [InlineData(2000, 1500)]
    [InlineData(2000, 2050)]
    [InlineData(2000, 1e5)]
    public void Exact_risks_keep_their_digits_in_the_tails_of_an_Erlang_time(int steps, double t)
    {
        var law = new PassageLaw(OwnModels.Problem("{jump: 1, rate: 1}", $"target: {steps}").Passage!.TabulateRates(), Token);
        var tail =
            t > 1e4
                ? 1
                : Enumerable.Range(steps, 2000).Sum(k => Math.Exp((k * Math.Log(t)) - t - SpecialFunctions.GammaLn(k + 1)));

        Assert.Equal(Math.Log10(tail), law.Log10Within(t), 1e-7);
    }

    [Theory]
    [InlineData(2, 0.001, 50, 1)]
    [InlineData(2, 0.001, 50, 50)]
    [InlineData(2, 0.001, 50, 2000)]
    [InlineData(2, 2, 300, 30)]
    public void Tiny_exact_risks_match_uniformization(double b, double r, double n, double t)
    {
        // A sum of positive terms: the chain is stepped at one constant rate, with a Poisson number of steps.
        var rates = Allee(b, r, n).Passage!.TabulateRates();
        var pace = rates.Toward[^1] + rates.Away[^1];
        var masses = new double[rates.Length + 1];
        var within = 0.0;
        masses[rates.Start] = 1;
        for (var step = 0; step < (pace * t) + (12 * Math.Sqrt(pace * t)); step++)
        {
            within += Poisson.PMF(pace * t, step) * masses[^1];
            var below = 0.0;
            var own = 0.0;
            for (var i = 0; i < rates.Length; i++, below = own * rates.Toward[i - 1] / pace)
            {
                own = masses[i];
                var above = i + 1 < rates.Length ? masses[i + 1] * rates.Away[i + 1] / pace : 0;
                masses[i] = below + above + (own * (1 - ((rates.Toward[i] + rates.Away[i]) / pace)));
            }

            masses[^1] += below;
        }

        Assert.InRange(within, 1e-300, 1e-15);
        Assert.Equal(Math.Log10(within), new PassageLaw(Allee(b, r, n).Passage!.TabulateRates(), Token).Log10Within(t), 1e-7);
    }

    [Fact]
    public void A_risk_below_a_double_keeps_its_logarithm()
    {
        var risk = Answer("exact", Allee(2, 2, 5000), 1, (MethodOption.Horizons, 1e10)).Risks!.Single();

        Assert.Equal(0, risk.Probability);
        Assert.Equal(10 - 1410.778128515657, risk.Log10Probability, 1e-7);
    }

    [Theory]
    [InlineData(0, 1000)]
    [InlineData(1, 1000)]
    [InlineData(200, 1000)]
    [InlineData(201, 1000)]
    [InlineData(997, 1000)]
    [InlineData(1000, 1000)]
    public void A_risk_has_the_interval_of_Clopper_and_Pearson(int hits, int samples)
    {
        var risk = Risk.Counted(1, hits, samples);
        var low = hits == 0 ? 0 : Beta.InvCDF(hits, samples - hits + 1, 0.025);
        var high = hits == samples ? 1 : Beta.InvCDF(hits + 1, samples - hits, 0.975);
        var within = hits == 201 ? 0.01 * (high - low) : 1e-9;

        Assert.Equal(low, risk.Low, within);
        Assert.Equal(high, risk.High, within);
    }
}

using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.UnitTests.Numerics;

public class DrawTests
{
    private const int Draws = 20_000;

    // Kolmogorov's distance that a true sample of so many passes once in a million.
    private static readonly double LargestDistance = Math.Sqrt(Math.Log(2e6) / (2 * Draws));

    public static TheoryData<string> Names => [.. Laws.Keys];

    private static Dictionary<string, (DrawLaw Law, IUnivariateDistribution Reference)> Laws { get; } =
        new()
        {
            ["binomial"] = (DrawLaw.Of(DrawKind.Binomial, 70, 0.3), new Binomial(0.3, 70)),
            ["poisson"] = (DrawLaw.Of(DrawKind.Poisson, 23, 0), new Poisson(23)),
            ["negative binomial"] = (DrawLaw.Of(DrawKind.NegativeBinomial, 6, 0.5), new NegativeBinomial(0.5, 0.5 / 6.5)),
            ["uniform"] = (DrawLaw.Of(DrawKind.Uniform, 2, 5), new ContinuousUniform(2, 5)),
            ["normal"] = (DrawLaw.Of(DrawKind.Normal, 2, 3), new Normal(2, 3)),
            ["lognormal"] = (DrawLaw.Of(DrawKind.LogNormal, 0.2, 0.5), new LogNormal(0.2, 0.5)),
            ["lognormal by moments"] = (DrawLaw.Of(DrawKind.LogNormalByMoments, 3, 1), LogNormal.WithMeanVariance(3, 1)),
            ["beta"] = (DrawLaw.Of(DrawKind.Beta, 0.4, 2), new Beta(0.4, 2)),
            ["beta by moments"] = (DrawLaw.Of(DrawKind.BetaByMoments, 0.8, 0.05), new Beta(50.4, 12.6)),
            ["gamma"] = (DrawLaw.Of(DrawKind.Gamma, 0.3, 2), new Gamma(0.3, 0.5)),
            ["gamma by moments"] = (DrawLaw.Of(DrawKind.GammaByMoments, 4, 1), new Gamma(16, 4)),
        };

    [Theory]
    [MemberData(nameof(Names))]
    public void A_draw_follows_its_law(string name)
    {
        var (law, reference) = Laws[name];
        var random = new Variates(Support.Stream(1), 0);
        double[] sorted = [.. Enumerable.Range(0, Draws).Select(_ => law.Draw(random)).Order()];

        var lastOfEachValue = sorted.Index().Where(each => each.Index == Draws - 1 || sorted[each.Index + 1] > each.Item);
        var distance = lastOfEachValue.Max(each =>
            Math.Abs(((each.Index + 1.0) / Draws) - reference.CumulativeDistribution(each.Item))
        );

        Assert.InRange(distance, 0, LargestDistance);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_listed_outcomes_have_the_law_s_moments(string name)
    {
        var (law, reference) = Laws[name];
        var grid = new DrawGrid(0.2, 60);
        var counts = law.Kind.IsCount() ? DrawOutcomes.Counts(law, double.PositiveInfinity, grid, new()) : null;
        var outcomes = counts is null
            ? DrawOutcomes.Nodes(law, grid)
            : [.. Enumerable.Range(0, counts.Length).Select(k => ((double)k, counts[k]))];
        double Expect(Func<double, double> value) => Enumerable.Sum(outcomes, each => value(each.Value) * each.Chance.ToDouble());

        Assert.Equal(1, Expect(_ => 1), 1e-13);
        Assert.Equal(1, Expect(x => x) / reference.Mean, 1e-11);
        Assert.Equal(1, Expect(x => Math.Pow(x - reference.Mean, 2)) / reference.Variance, 1e-11);
    }

    [Fact]
    public void A_far_tail_is_the_sum_of_its_terms()
    {
        var counts = DrawOutcomes.Counts(DrawLaw.Of(DrawKind.Poisson, 2, 0), 400, DrawGrid.Coarsest, new());
        var first = Poisson.PMFLn(2, 400);
        var rest = Enumerable.Range(400, 20).Sum(k => Math.Exp(Poisson.PMFLn(2, k) - first));

        Assert.Equal((first + Math.Log(rest)) / Math.Log(10), counts[400].Log10, 1e-10);
    }

    [Theory]
    [InlineData(1e12, 0.3)]
    [InlineData(1e12, 2e-12)]
    public void A_binomial_of_a_trillion_has_its_mean_and_variance(double trials, double p)
    {
        var random = new Variates(Support.Stream(2), 0);
        var law = DrawLaw.Of(DrawKind.Binomial, trials, p);
        double[] scores =
        [
            .. Enumerable.Range(0, Draws).Select(_ => (law.Draw(random) - (trials * p)) / Math.Sqrt(trials * p * (1 - p))),
        ];

        Assert.Equal(0, scores.Average(), 5 / Math.Sqrt(Draws));
        Assert.Equal(1, scores.Average(score => score * score), 5 * Math.Sqrt(2.5 / Draws));
    }

    [Fact]
    public void Wide_rows_add_as_wide_numbers_do_at_any_offset()
    {
        var random = new Random(3);
        WideNumber Any() => random.Next(5) == 0 ? default : new(random.NextDouble(), random.Next(2) * random.Next(-3000, 3000));
        var (one, other, weight) = (new WideVector(), new WideVector(), new WideNumber(0.7, -2));
        Enumerable.Range(0, 61).ToList().ForEach(i => (one[i], other[i]) = (Any(), Any()));
        WideNumber[] expected = [.. Enumerable.Range(0, 70).Select(i => one[i] + (i < 3 ? default : weight * other[i - 3]))];

        one.Add(weight, other, 3);

        Assert.Equal(expected.Select(each => each.Parts), expected.Select((_, i) => one[i].Parts));
    }
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The one point of a sweep file, with splitting as its method.</summary>
internal sealed class SplitPoint
{
    public SplitPoint(string text, string options = "", long samples = 40)
    {
        var sweep = Parse(text, options, samples);
        Analysis = sweep.Grid.Points(0, 1, Token).Single().Analysis;
        Request = sweep.Methods[^1];
    }

    public ProblemAnalysis Analysis { get; }

    public MethodRequest Request { get; }

    public static SweepDefinition Parse(string text, string options, long samples) =>
        SweepParser.Parse($"{text}\nmethods: {{splitting: {{samples: {samples}, {options}}}}}", "x");

    public static void AssertAgrees(double log10Exact, double log10Estimate, double relativeError)
    {
        Assert.InRange(relativeError, double.Epsilon, 0.25);
        Assert.Equal(0, (log10Estimate - log10Exact) * Math.Log(10) / relativeError, Statistics.Sigmas);
    }

    public Estimate Answer() => Request.Answer(Analysis, Stream(1));

    public Estimate Exact() => new MethodRequest(MethodCatalog.Exact, Request.Settings).Solve(Analysis);

    /// <summary>Holds the mean, or the chance if there is a failure, to the exact one.</summary>
    public void AssertPassageAgrees(Estimate estimate)
    {
        var (value, error) = Analysis.Question.Failure is null
            ? (Quantity.Log10Mean, Quantity.RelativeError)
            : (Quantity.Log10Probability, Quantity.ProbabilityRelativeError);
        Assert.Equal(Status.Ok, estimate.Status);
        AssertAgrees(Exact()[value]!.Value, estimate[value]!.Value, estimate[error]!.Value);
    }

    public void AssertRisksAgree(Estimate estimate)
    {
        Assert.Equal(Request.Horizons, estimate.Risks!.Select(risk => risk.Horizon));
        Assert.All(estimate.Risks!.Zip(Exact().Risks!), pair =>
        {
            var error = Math.Log(pair.First.High / pair.First.Probability) / Risk.NormalQuantile;
            AssertAgrees(pair.Second.Log10Probability, pair.First.Log10Probability, error);
        });
    }
}

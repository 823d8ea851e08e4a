using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Asks <c>exact</c> and <c>distribution</c> about a model that is written as in a sweep file.</summary>
internal static class ExactModels
{
    /// <param name="more">The model's other keys, in flow style.</param>
    public static ProblemAnalysis Create(string events, string question, string? more = null) =>
        SweepParser
            .Parse($"model: {{events: [{events}]{(more is null ? "" : $", {more}")}}}\n{question}\nmethods: []\n{Output}", "x")
            .Grid.Points(0, 1, Support.Token)
            .Single()
            .Analysis;

    public static double[] Risks(ProblemAnalysis problem, params double[] horizons)
    {
        var estimate = Support.Answer("exact", problem, 1, [.. horizons.Select(each => (MethodOption.Horizons, each))]);
        Assert.True(estimate.Risks is not null, estimate.Reason);
        return [.. estimate.Risks.Select(risk => risk.Log10Probability)];
    }

    public static Estimate Quantiles(ProblemAnalysis problem, params double[] shares) =>
        Support.Answer("exact", problem, 1, [.. shares.Select(each => (MethodOption.Quantiles, each))]);

    public static (double Time, string Species, int Size, double Log10)[] Distribution(
        ProblemAnalysis problem,
        params double[] times
    )
    {
        var settings = Support.Settings([.. times.Select(each => (DistributionOutput.Times, each))]);
        return
        [
            .. from series in new MethodRequest(new DistributionOutput(), settings).Compute(problem, default)
            from row in series.X.Zip(series.Y)
            select (DistributionOutput.TimeOf(series.Label), series.Variable, (int)row.First, row.Second),
        ];
    }

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> found, double tolerance = 1e-7) =>
        Assert.Equal(expected, found, (left, right) => left == right || Math.Abs(left - right) < tolerance);

    // A file must ask for something, and with this it needs no target.
    private static string Output => "outputs: {distribution: {times: [1]}}";
}

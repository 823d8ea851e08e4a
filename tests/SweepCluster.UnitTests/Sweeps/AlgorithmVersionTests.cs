using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>
/// Stored results are reused under the same algorithm version, so a version's bits must never change. Where this fails, raise the
/// version and put the new one here with its digest.
/// </summary>
public class AlgorithmVersionTests
{
    private const string Logistic = "{jump: 1, rate: 1.5*n}, {jump: -1, rate: n + n^2/20}";

    // Between them they take each fast path, each elimination and each way through time.
    private static readonly string[] Models =
    [
        "parameters: {B: 5, r: 1, N: 20}",
        $"model: {{events: [{Logistic}]}}\nstart: 5\ntarget: 0",
        $"model: {{events: [{Logistic}, {{jump: {{loss: 0.5}}, rate: 0.2}}]}}\nstart: 5\ntarget: 15\nfailure: 0",
        "model: {events: [{jump: {geometric: 2}, rate: 1 + e}, {jump: -1, rate: n}], environment: {values: [0, 2], leave_rates: [1, 3]}}\ntarget: 12",
        "model: {species: [J, A], events: [{reaction: -> J, rate: 2}, {reaction: J -> A, rate: J}, {reaction: A ->, rate: A}]}\n"
            + "target: A >= 6\nmax_size: {J: 12}",
        "model: {period: 1, events: [{jump: 1, rate: '2 + 2*mod(t, 1)'}, {jump: -1, rate: n}]}\ntarget: 8",
        $"model: {{events: [{Logistic}], interventions: [{{at: [1, 2], set: n + 2}}, {{when: n > 12, set: 4}}]}}\nstart: 3\ntarget: 0",
    ];

    [Theory]
    [InlineData("methods: {exact: {horizons: [3, 1e5], quantiles: 0.5}}", 2, "e7aa4e91e6d5fc8f")]
    [InlineData("methods: {ssa: {samples: 200, horizons: 3}}", 4, "dca5f208d4b033f0")]
    [InlineData("outputs: {ensemble: {runs: 200, times: [1, 3]}}", 6, "caff1107baa4a468")]
    [InlineData("outputs: {trajectories: {runs: 2, max_rows: 20}}", 6, "c47152f567e11d47")]
    [InlineData("outputs: {distribution: {times: [1, 30]}}", 2, "91ebf61ebdb01bd5")]
    public void A_version_keeps_its_bits(string asked, int version, string digest)
    {
        var sweeps = Array.ConvertAll(Models, model => SweepParser.Parse($"{model}\n{asked}", "x"));

        var key = sweeps.Aggregate(default(ContentKey), (sum, sweep) => sum.With("", [.. Numbers(sweep)]));

        Assert.Equal((version, digest), (sweeps[0].Methods[^1].Method.AlgorithmVersion, $"{key.High:x16}"));
    }

    private static double[] Numbers(SweepDefinition sweep)
    {
        var method = sweep.Methods[^1].Method;
        var unit = method is IDirectMethod ? WorkUnit.Direct(0, 1, 0) : new(method.Name, 0, 1);
        var output = new UnitJob(sweep, unit, Token).Run(PriorWork.None);
        double[] numbers =
        [
            .. output.Results.SelectMany(result => Numbers(result.Estimate)),
            .. output.Series.SelectMany(each =>
                each.X.Concat(method is DistributionOutput ? each.Y.Select(Portable) : each.Y).Concat(each.Z ?? [])
            ),
        ];
        Assert.NotEmpty(numbers);
        return numbers;
    }

    private static IEnumerable<double> Numbers(Estimate estimate) =>
        [
            .. new[] { estimate.Log10Mean, estimate.Log10Probability }.OfType<double>().Select(Portable),
            .. estimate.Events is { } events ? [estimate.Cv ?? 0, events] : new[] { Portable(estimate.Cv ?? 0) },
            .. (estimate.Risks ?? []).Select(risk => Portable(risk.Log10Probability)),
            .. (estimate.Quantiles ?? []).Select(quantile => Portable(quantile.Log10Time)),
        ];

    // A logarithm is the platform's, whose last bit may differ. So is what is extrapolated in logarithms, which has no events.
    private static double Portable(double log) => double.Parse($"{log:F12}", CultureInfo.InvariantCulture);
}

using SweepCluster.Cluster.Workers;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Whatever a method or an output can return reaches the views. Planted values stand in for the computed ones.</summary>
public class StoredResultTests
{
    private static readonly Estimate Chance = new Estimate(Status.Ok).With(Quantity.Log10Probability, -1);

    [Fact]
    public async Task Chances_risks_and_quantiles_are_stored_beside_any_status_and_compared_where_they_can_be()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        Estimate[] exact =
        [
            Chance.With(Quantity.Log10Mean, 2),
            Estimate.Skipped(ReasonCode.TooManyStates, "too large") with
            {
                Risks = [Risk.Exact(5, -3)],
                Quantiles = [new(0.3, 7)],
            },
            Estimate.Undefined(ReasonCode.NoTarget, "never").With(Quantity.Log10Probability, double.NegativeInfinity),
            Estimate.Ok(1).With(Quantity.Log10Probability, -600),
        ];
        var simulated = Chance.With(Quantity.Log10Probability, Math.Log10(0.125)).With(Quantity.ProbabilityRelativeError, 0.1);
        PointResult Plant(PointResult result) =>
            result with
            {
                Answer = new(
                    result.Method == "exact" ? exact[result.Point]
                    : result.Point < 3 ? simulated
                    : Estimate.Ok(2)
                ),
            };

        await lab.RunAsync(
            "x",
            "parameters: {B: 5, r: 1, N: [10, 11, 12, 13]}\nmethods: {asymptotic: , ssa: {samples: 10}}",
            Changing(output => output with { Results = [.. output.Results.Select(Plant)] })
        );

        Assert.Equal(
            [("ok", 0.1, -1), ("skipped", null, null), ("undefined", 0, double.NegativeInfinity), ("ok", 0, -600)],
            await lab.QueryAsync<(string, double?, double?)>(
                "select status, probability, log10_probability from sweep.results where method = 'exact' order by n"
            )
        );
        Assert.Equal(
            ["10 asymptotic 1.25 2.00", "10 ssa 1.25 2.00", "13 asymptotic 10", "13 ssa 10"],
            await lab.QueryAsync<string>(
                """
                select concat_ws(' ', n, method, ratio, probability_ratio::numeric(9, 2), probability_z::numeric(9, 2))
                from sweep.surfaces order by 1
                """
            )
        );
        Assert.Equal(
            (11, 5, -3),
            await lab.ScalarAsync<(double, double, double)>("select n, horizon, log10_probability from sweep.risks")
        );
        Assert.Equal(
            (11, 0.3, 7),
            await lab.ScalarAsync<(double, double, double)>("select n, p, log10_time from sweep.quantiles")
        );
    }

    [Fact]
    public async Task A_direct_result_is_reused_whole_and_only_under_the_same_options()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Point = "parameters: {B: 5, r: 1, N: 10}\nmethods: ";
        var planted = Chance with { Risks = [Risk.Exact(5, -3)], Quantiles = [new(0.3, 7), new(0.4, 8)] };

        await lab.RunAsync(
            "first",
            Point + "{exact: {horizons: 5}}",
            Changing(output => output with { Results = [output.Results[0] with { Answer = new(planted) }] })
        );
        await lab.RunAsync("same", Point + "{exact: {horizons: [5.0]}}");
        await lab.RunAsync("other", Point + "{exact: {horizons: [5, 6]}}");
        await lab.RunAsync("none", Point + "exact");

        Assert.Equal(await lab.FingerprintAsync("first"), await lab.FingerprintAsync("same"));
        Assert.Equal(["same"], await lab.QueryAsync<string>("select sweep from sweep.provenance where reused > 0"));
    }

    [Fact]
    public async Task Series_of_every_kind_and_a_parameter_without_a_value_reach_the_views_and_the_export()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        (string Output, Series Series)[] planted =
        [
            ("trajectories", new("1", [0], [4]) { Variable = "A" }),
            ("trajectories", new("1", [0], [0.5]) { Variable = "share" }),
            ("sensitivity", new("mtc", [5], [-2]) { Variable = "B" }),
            ("distribution", new("0.5", [0, 1], [-1, -2]) { Variable = "A" }),
            ("distribution", new("Infinity", [3], [-4]) { Variable = "A" }),
        ];

        await lab.RunAsync(
            "x",
            "parameters: {B: 5, r: 1, N: 10}\nmethods: exact",
            Changing(output =>
                output with
                {
                    Points = [output.Points[0] with { Values = [5, double.NaN, 10] }],
                    Series = [.. planted.Select(each => new PointSeries(0, each.Output, Guid.Empty, each.Series))],
                }
            )
        );

        Assert.True(await lab.ScalarAsync<bool>("select r is null and params -> 'r' = 'null' from sweep.results"));
        Assert.Equal(["x,5,,10,1,0,4,A,4", "x,5,,10,1,0,,share,0.5"], await ExportAsync(lab, "trajectories"));
        Assert.Equal(["x,5,,10,B,mtc,-2,5,"], await ExportAsync(lab, "sensitivities"));
        Assert.Equal(
            ["x,5,,10,0.5,A,0,-1", "x,5,,10,0.5,A,1,-2", "x,5,,10,Infinity,A,3,-4"],
            await ExportAsync(lab, "distributions")
        );
    }

    private static async Task<string[]> ExportAsync(Lab lab, string view)
    {
        await lab.CommandAsync("export", "x", "--view", view, "--out", "rows.csv");
        return (await File.ReadAllLinesAsync(Path.Combine(lab.Folder, "rows.csv"), Lab.Token))[1..];
    }

    private static WorkerOptions Changing(Func<UnitOutput, UnitOutput> change) =>
        new() { Compute = (job, prior) => change(job.Run(prior)) };
}

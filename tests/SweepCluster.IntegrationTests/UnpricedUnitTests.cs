using System.Collections.Concurrent;
using SweepCluster.Cluster.Workers;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Pilots and searches as the work of units.</summary>
public class UnpricedUnitTests
{
    private const string Stages = """
        model:
          species: [A, B]
          events: [{reaction: -> A, rate: r}, {reaction: A -> B, rate: A}, {reaction: B ->, rate: B}]
        max_size: {A: 8, B: 8}
        target: A + B >= 7

        """;

    [Theory]
    [InlineData(Stages + "parameters: {r: [1, 2, 3]}\nmethods: {ssa: {samples: 200}, splitting: {samples: 20, progress: A + B}}")]
    [InlineData(
        Stages + "parameters: {r: {from: 2, to: 3, count: 600}}\nwhere: r < 2.1 or r > 2.9\nmethods: {ssa: {samples: 9}}"
    )]
    [InlineData("parameters: {B: 5, N: [8, 12], r: {solve: mtc <= 10, from: 0.01, to: 5}}\nmethods: {ssa: {samples: 500}}")]
    public async Task Results_are_those_of_units_that_were_priced_beforehand(string text)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await using var priced = await Lab.OnSharedServerAsync();
        var sweep = SweepParser.Parse(text, "x");
        Assert.All(Planner.First(sweep, Lab.Token).Units, unit => Assert.False(unit.IsPriced));

        await lab.RunAsync("x", text, new() { Threads = 3 });
        await priced.FinishAsync(await priced.SubmitAsync("x", text, Planner.Split(sweep, Lab.Token)), new() { Threads = 1 });

        Assert.Equal("done", await lab.ScalarAsync<string>("select state from sweep.sweeps"));
        Assert.Equal(await priced.FingerprintAsync("x"), await lab.FingerprintAsync("x"));
    }

    [Fact]
    public async Task A_piloted_point_is_cut_into_batches_and_its_pilot_is_stored_with_them()
    {
        const string Text = Stages + "parameters: {r: 1}\nmethods: {splitting: {samples: 1e5, progress: A + B}}";
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitAsync("x", Text);
        using var over = new CancellationTokenSource();
        var options = new WorkerOptions
        {
            OnlyRevision = id,
            Compute = (job, prior) =>
            {
                if (job.Unit.Batch is not null)
                {
                    over.Token.WaitHandle.WaitOne();
                    throw new OperationCanceledException();
                }

                return job.Run(prior);
            },
        };

        var working = lab.WorkAsync(options, over.Token);
        await lab.UntilAsync("select bool_and(is_priced) from sweep_store.units");
        var waiter = lab.Start("wait", "x");
        await lab.UntilAsync(() => Task.FromResult(waiter.Errors.Contains("; preparing (")), "a long unit's stage is shown");
        await over.CancelAsync();
        await working;

        Assert.Equal(
            (true, 100_000m, 1),
            await lab.ScalarAsync<(bool, decimal, long)>(
                "select count(*) > 1, sum(end_sample - first_sample), (select count(*) from sweep_store.pilots) "
                    + "from sweep_store.units where first_sample is not null"
            )
        );
        Assert.Equal("queued", await lab.ScalarAsync<string>("select state from sweep.sweeps"));
        Assert.Contains("stopped part-way", (await lab.CommandAsync("status")).Output);
    }

    [Fact]
    public async Task A_simulation_waits_for_the_search_at_its_point()
    {
        const string Text = "parameters: {B: 5, N: 8, r: {solve: mtc <= 10, from: 0.01, to: 5}}\nmethods: ssa";
        await using var lab = await Lab.OnSharedServerAsync();
        var stored = new ConcurrentQueue<(bool IsDirect, long Solutions)>();

        await lab.RunAsync(
            "x",
            Text,
            new()
            {
                Threads = 2,
                CreateJob = (sweep, unit, cancellation) =>
                {
                    var count = lab.ScalarAsync<long>("select count(*) from sweep_store.solutions").GetAwaiter().GetResult();
                    stored.Enqueue((unit.IsDirect, count));
                    return new(sweep, unit, cancellation);
                },
            }
        );

        Assert.Equal([(true, 0), (false, 1)], stored);
    }
}

using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>A model of several species with every kind of question, through worker processes.</summary>
public class SpeciesClusterTests
{
    private const int Samples = 300;

    private const string Text = """
        model:
          species: [J, A]
          define: {total: J + A}
          events:
            - {reaction: A -> A + J, rate: B*A^2/(A + N)}
            - {reaction: J -> A, rate: 2*J}
            - {reaction: J ->, mass_action: 1}
            - {reaction: A ->, mass_action: 1}
        parameters: {B: 4, N: [2, 3, 4]}
        start: {A: 3}
        target: A >= 8
        failure: total == 0
        methods:
          exact: {horizons: [2], quantiles: [0.5]}
          ssa: {samples: 300, horizons: [2]}
        outputs:
          trajectories: {runs: 2, max_rows: 20}
          ensemble: {runs: 50, times: [1, 2]}
          sensitivity: {parameters: [B]}
          distribution: {times: [1]}
          prehistory: {times: [0.5]}
        """;

    [Fact]
    public async Task Its_rows_are_the_same_on_one_thread_on_several_workers_and_when_reused()
    {
        await using var alone = await Lab.OnSharedServerAsync();
        await using var lab = await Lab.OnSharedServerAsync();
        await alone.RunAsync("stages", Text, new() { Threads = 1 });
        await lab.DatabaseAsync();
        await lab.RecordCommitsAsync();
        await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => lab.ReadyAsync(lab.StartWorker(1, ("UNIT_DELAY", 100)))));

        await lab.SubmitAsync("stages", Text, SmallestUnits());
        await lab.CommandAsync("wait", "stages");
        await lab.CommandAsync("submit", lab.Write("again.yaml", Text), "--wait");

        Assert.Equal(2, await lab.ScalarAsync<long>("select count(distinct worker) from commits"));
        Assert.Equal(
            6,
            await alone.ScalarAsync<long>("select count(*) from sweep.results where status = 'ok' and probability < 1")
        );
        Assert.Equal(3, await alone.ScalarAsync<long>("select count(*) from sweep.surfaces where abs(probability_z) < 4"));
        foreach (var view in "risks quantiles trajectories ensembles sensitivities distributions prehistories".Split(' '))
        {
            Assert.Equal(3, await alone.ScalarAsync<long>($"select count(distinct n) from sweep.{view}"));
        }

        var expected = await alone.FingerprintAsync("stages");
        Assert.Equal(expected, await lab.FingerprintAsync("stages"));
        Assert.Equal(expected, await lab.FingerprintAsync("again"));
        Assert.Equal([1f], await lab.QueryAsync<float>("select distinct reused from sweep.provenance where sweep = 'again'"));
    }

    // The planner's units cut to single points, and those of ssa to thirds of the samples.
    private static IEnumerable<WorkUnit> SmallestUnits()
    {
        foreach (var unit in Planner.Split(SweepParser.Parse(Text, "stages"), Lab.Token))
        {
            for (var point = unit.FirstPoint; point < unit.EndPoint; point++)
            {
                var single = unit with { FirstPoint = point, EndPoint = point + 1 };
                var isSampled = unit.Method == "ssa";
                for (var first = 0; first < Samples; first += isSampled ? Samples / 3 : Samples)
                {
                    yield return isSampled ? single with { Batch = new(first, first + (Samples / 3)) } : single;
                }
            }
        }
    }
}

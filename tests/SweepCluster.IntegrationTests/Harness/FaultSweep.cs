using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>The sweep that the fault tests disturb, cut into many small units, and what an undisturbed run makes of it.</summary>
internal static class FaultSweep
{
    public const string Name = "faults";
    public const string Text =
        "parameters: {B: 5, r: [0.1, 0.5, 1], N: [8, 10, 12, 14]}\nmethods: {asymptotic: , ssa: {samples: 400}}";
    public const string UnitsDone = "(select count(*) from sweep_store.units where state = 'done')";

    private static readonly Lazy<Task<List<string>>> Undisturbed = new(async () =>
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.CommandAsync("run", lab.Write($"{Name}.yaml", Text), "--threads", "1");
        return await lab.FingerprintAsync(Name);
    });

    /// <summary>Six direct units of two points, and each point's samples in four batches: 54 in all.</summary>
    public static IEnumerable<WorkUnit> Units =>
        Enumerable
            .Range(0, 6)
            .Select(i => WorkUnit.Direct(2 * i, (2 * i) + 2, 1))
            .Concat(
                Enumerable
                    .Range(0, 48)
                    .Select(i => new WorkUnit("ssa", i / 4, (i / 4) + 1, 1) { Batch = new(i % 4 * 100, ((i % 4) + 1) * 100) })
            );

    public static Task<int> SubmitFaultSweepAsync(this Lab lab) => lab.SubmitAsync(Name, Text, Units);

    public static async Task AssertEndsUndisturbedAsync(this Lab lab)
    {
        await lab.UntilAsync($"select state = 'done' from sweep.sweeps where name = '{Name}'");
        var rows = await lab.FingerprintAsync(Name);
        Assert.Equal((12 * 3) + (12 * 2) + 2 + (12 * 7), rows.Count);
        Assert.Equal(await Undisturbed.Value, rows);
    }
}

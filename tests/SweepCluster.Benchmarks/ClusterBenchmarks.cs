using System.Diagnostics;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Benchmarks;

internal static class ClusterBenchmarks
{
    private const string Simulating = "exists (select from sweep_store.units where state = 'leased' and method = 'ssa')";

    /// <summary>The same sweep on one one-thread worker and then on two, from submission to finished surfaces.</summary>
    public static async Task TwoWorkersAsync(Bench bench)
    {
        var file = bench.Write(
            "scale.yaml",
            "parameters: {B: 5, r: 1, N: [100, 104, 108, 112]}\nmethods: {ssa: {samples: 20000, max_events: 1e12}}"
        );
        async Task<double> AddWorkerAndRunAsync()
        {
            await bench.StartWorkerAsync(threads: 1);
            await bench.RunAsync("submit", file, "--wait");
            var seconds = await bench.ScalarAsync<double>(
                "select extract(epoch from finished_at - submitted_at) from sweep.sweeps"
            );
            await bench.RunAsync("delete", "scale");
            return seconds;
        }

        var one = await AddWorkerAndRunAsync();
        var two = await AddWorkerAndRunAsync();
        Console.WriteLine($"one worker {one:F1} s, two {two:F1} s: {one / two:F2} times as fast");
    }

    /// <summary>Units with no points, so that only leasing, committing and aggregating are left.</summary>
    public static async Task EmptyUnitsAsync(Bench bench)
    {
        const int Workers = 8;
        const int Units = 100_000;
        var workers = new List<Process>();
        while (workers.Count < Workers)
        {
            workers.Add(await bench.StartWorkerAsync(threads: 8));
        }

        double CpuSeconds() => workers.Sum(worker => Process.GetProcessById(worker.Id).TotalProcessorTime.TotalSeconds);

        var sweep = SweepParser.Parse("parameters: {B: 2, r: 1, N: 50}", "empty");
        var plan = Planner.First(sweep, default) with { Units = Enumerable.Repeat(WorkUnit.Direct(0, 0, 1), Units) };
        var id = await new SweepStore(bench.Database).SubmitAsync(sweep, plan, default);

        // The first units also pay for eight processes compiling their code. Units are leased in the order of their numbers.
        var warming = await Bench.TimeAsync(() =>
            bench.UntilAsync($"state = 'done' from sweep_store.units where (revision_id, number) = ({id}, {Units / 2})")
        );
        var cpuAtHalf = CpuSeconds();
        var seconds = await Bench.TimeAsync(() => bench.UntilAsync("state = 'done' from sweep.sweeps"));
        Console.WriteLine(
            $"{Units} empty units on {Workers} workers: {Units / 2 / warming:F0} units/s in the first half, "
                + $"{Units / 2 / seconds:F0} in the second, "
                + $"at {(CpuSeconds() - cpuAtHalf) / (Units / 2) * 1e6:F0} µs of the workers' CPU time each"
        );
    }

    public static async Task RecoveryAsync(Bench bench)
    {
        var holder = await bench.StartWorkerAsync(threads: 1);
        await bench.RunAsync(
            "submit",
            bench.Write("long.yaml", "parameters: {B: 5, r: 1, N: 100}\nmethods: {ssa: {samples: 1e7, max_events: 1e15}}")
        );
        await bench.UntilAsync(Simulating);
        var other = await bench.StartWorkerAsync(threads: 1);
        async Task UntilTwoMoreUnitsAsync()
        {
            const string Done = "count(*) from sweep_store.units where state = 'done'";
            await bench.UntilAsync($"(select {Done}) >= {await bench.ScalarAsync<long>($"select {Done}") + 2}");
        }

        holder.Kill();
        var recovery = await Bench.TimeAsync(UntilTwoMoreUnitsAsync);
        Console.WriteLine($"the sweep grain's worker killed: a newly leased unit is done after {recovery:F1} s");
        other.Kill();
        Console.WriteLine(
            $"all workers killed: a new one is ready after {await Bench.TimeAsync(() => bench.StartWorkerAsync(threads: 1)):F1} s"
        );

        // Each of these units takes many minutes, and the worker's CPU time shows when it stops computing.
        await bench.RunAsync("delete", "long");
        var worker = Process.GetProcessById(
            await bench.ScalarAsync<int>("select process_id from sweep_store.workers")
        );
        await bench.RunAsync(
            "submit",
            bench.Write("endless.yaml", "parameters: {B: 2, r: 1, N: 55}\nmethods: {ssa: {samples: 64, max_events: 1e15}}")
        );
        await bench.UntilAsync(Simulating);
        await Task.Delay(2000);
        var (command, _) = await bench.RunAsync("cancel", "endless");
        var idle = await Bench.TimeAsync(async () =>
        {
            for (
                var before = TimeSpan.MinValue;
                worker.TotalProcessorTime > before + TimeSpan.FromMilliseconds(20);
                worker.Refresh()
            )
            {
                before = worker.TotalProcessorTime;
                await Task.Delay(100);
            }
        });
        Console.WriteLine($"cancel: the command takes {command:F1} s, and the core is free {idle:F1} s after it");
    }
}

using System.CommandLine;
using System.Diagnostics;
using SweepCluster.Cli.Commands;

namespace SweepCluster.TestWorker;

/// <summary>
/// The real <c>worker</c> command with a fault in its units, for the fault tests. UNIT_DELAY makes each take so many
/// milliseconds without using a core. The direct unit that starts at the point THROW_AT throws, and at DIE_AT kills the process.
/// At DIE_BUILDING_AT it kills the process while its points are built.
/// </summary>
internal static class TestWorker
{
    private static Task<int> Main(string[] args)
    {
        var command = WorkerCommand.Create(options =>
            options with
            {
                CreateJob = (sweep, unit, cancellation) =>
                {
                    if (unit.IsDirect && unit.FirstPoint == Setting("DIE_BUILDING_AT"))
                    {
                        Process.GetCurrentProcess().Kill();
                    }

                    return options.CreateJob(sweep, unit, cancellation);
                },
                Compute = (job, prior) =>
                {
                    Thread.Sleep(Setting("UNIT_DELAY") ?? 0);
                    if (job.Unit.IsDirect && job.Unit.FirstPoint == Setting("DIE_AT"))
                    {
                        Process.GetCurrentProcess().Kill();
                    }

                    return job.Unit.IsDirect && job.Unit.FirstPoint == Setting("THROW_AT")
                        ? throw new InvalidOperationException("a planted fault")
                        : job.Run(prior);
                },
            }
        );
        return new RootCommand { command }
            .Parse(args)
            .InvokeAsync(new() { ProcessTerminationTimeout = null });
    }

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : null;
}

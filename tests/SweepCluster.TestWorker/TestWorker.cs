using System.CommandLine;
using System.Diagnostics;
using SweepCluster.Cli.Commands;

namespace SweepCluster.TestWorker;

/// <summary>
/// The real <c>worker</c> command with a fault in its units, for the fault tests. UNIT_DELAY makes each take so many
/// milliseconds without using a core. The direct unit that starts at the point THROW_AT throws, and at DIE_AT kills the process.
/// At DIE_BUILDING_AT it kills the process while its points are built. <c>loop</c> starts a <see cref="CommandLoop"/>.
/// </summary>
internal static class TestWorker
{
    private static int Main(string[] args)
    {
        if (args is not [CommandLoop.Argument])
        {
            return RunWorker(args);
        }

        CommandLoop.Run(command => command is [CommandLoop.WithFaults, .. var rest] ? RunWorker(rest) : RunProgram(command));
        return 0;
    }

    private static int RunProgram(string[] args) => (int)typeof(CommandTree).Assembly.EntryPoint!.Invoke(null, [args])!;

    private static int RunWorker(string[] args)
    {
        // Read once, since a unit may still be asleep when the next command of a loop sets them anew.
        var delay = Setting("UNIT_DELAY") ?? 0;
        var (throwAt, dieAt, dieBuildingAt) = (Setting("THROW_AT"), Setting("DIE_AT"), Setting("DIE_BUILDING_AT"));
        var command = WorkerCommand.Create(options =>
            options with
            {
                CreateJob = (sweep, unit, cancellation) =>
                {
                    if (unit.IsDirect && unit.FirstPoint == dieBuildingAt)
                    {
                        Process.GetCurrentProcess().Kill();
                    }

                    return options.CreateJob(sweep, unit, cancellation);
                },
                Compute = (job, prior) =>
                {
                    Thread.Sleep(delay);
                    if (job.Unit.IsDirect && job.Unit.FirstPoint == dieAt)
                    {
                        Process.GetCurrentProcess().Kill();
                    }

                    return job.Unit.IsDirect && job.Unit.FirstPoint == throwAt
                        ? throw new InvalidOperationException("a planted fault")
                        : job.Run(prior);
                },
            }
        );
        var parsed = new RootCommand { command }.Parse(args);
        return parsed.InvokeAsync(new() { ProcessTerminationTimeout = null }).GetAwaiter().GetResult();
    }

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : null;
}

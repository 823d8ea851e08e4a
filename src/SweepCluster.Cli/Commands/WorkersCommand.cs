using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Commands;

internal static class WorkersCommand
{
    public static Command Create() => Invocation.Handle(new("workers", "List the live workers."), async invocation =>
        {
            var workers = await new WorkerRegistry(await invocation.OpenDatabaseAsync()).ListAsync(invocation.Stopping);
            invocation.Report(workers, () => Print(workers));
            return ExitCode.Success;
        });

    private static void Print(List<WorkerInfo> workers)
    {
        if (workers.Count == 0)
        {
            Terminal.Line("No worker is up. Start one with: sweepcluster worker");
            return;
        }

        Terminal.Table(
            [
                ("host", false),
                ("pid", true),
                ("address", false),
                ("threads", true),
                ("busy", true),
                ("version", false),
                ("since", false),
                ("", false),
            ],
            workers.Select(worker =>
                (string[])
                    [
                        worker.Host,
                        $"{worker.ProcessId}",
                        worker.Address,
                        $"{worker.Threads}",
                        $"{worker.Units}",
                        worker.Version,
                        $"{worker.StartedAt.ToLocalTime():yyyy-MM-dd HH:mm}",
                        worker.Cluster is null ? "inside a run" : "",
                    ]
            )
        );
    }
}

using System.CommandLine;
using System.Net;
using SweepCluster.Cli.Output;
using SweepCluster.Cluster.Membership;
using SweepCluster.Cluster.Monitoring;
using SweepCluster.Cluster.Workers;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Cli.Commands;

internal static class WorkerCommand
{
    private static readonly Option<int?> Port = CommonArguments.WholeNumber(
        "--port",
        "P",
        "Listen on P for other workers and on P+1 for clients. Default: free ports.",
        1,
        65534
    );

    private static readonly Option<string> Advertise = new("--advertise")
    {
        Description =
            "The address at which others reach this worker. "
            + "Default: loopback, or with a remote database the address that reaches it.",
        HelpName = "HOST",
    };

    private static readonly Option<int?> HealthPort = CommonArguments.WholeNumber(
        "--health-port",
        "P",
        "Serve /healthz and /readyz on this port.",
        1,
        65535
    );

    private static readonly Option<string> Otlp = new("--otlp")
    {
        Description = "Send metrics to this OpenTelemetry collector, by OTLP over HTTP.",
        HelpName = "URL",
    };

    /// <param name="adjust">Lets the fault tests plant a fault in the real command.</param>
    public static Command Create(Func<WorkerOptions, WorkerOptions>? adjust = null) =>
        Invocation.Handle(
            new("worker", "Join the cluster that the database names and compute until stopped. SIGTERM drains.")
            {
                CommonArguments.Threads,
                Port,
                Advertise,
                HealthPort,
                Otlp,
            },
            invocation => RunAsync(invocation, adjust)
        );

    private static async Task<ExitCode> RunAsync(Invocation invocation, Func<WorkerOptions, WorkerOptions>? adjust)
    {
        using var metrics = invocation.Get(Otlp) is { } collector ? Metrics.Export(ParseCollector(collector)) : null;
        var database = await invocation.OpenDatabaseAsync(awaitServer: true);
        var options = new WorkerOptions
        {
            Threads = invocation.Get(CommonArguments.Threads) ?? Environment.ProcessorCount,
            Address = await SiloEndpoints.ResolveAsync(invocation.Get(Advertise), database.Address, invocation.Stopping),
            Port = invocation.Get(Port),
        };
        if (options.Address.Equals(IPAddress.Any) || options.Address.Equals(IPAddress.IPv6Any))
        {
            throw new BadInputException(
                InputCode.BadArgument,
                $"nobody can reach a worker at {options.Address}.\nGive --advertise this machine's own address or name."
            );
        }

        var worker = new Worker(database, adjust?.Invoke(options) ?? options, invocation.Loggers);
        worker.Ready += address =>
            invocation.Report(
                new
                {
                    Status = "worker ready",
                    Address = address.ToString(),
                    options.Threads,
                },
                () => Terminal.Line($"worker ready at {address} with {Words.Count(options.Threads, "thread")}")
            );
        await using var health = invocation.Get(HealthPort) is { } port
            ? await HealthServer.StartAsync(
                new(SiloEndpoints.ListenerFor(options.Address), port),
                () => worker.IsReady,
                invocation.Loggers,
                invocation.Stopping
            )
            : null;
        await worker.RunAsync(drain: invocation.Stopping, abort: invocation.Interrupted);
        return invocation.Interrupted.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success;
    }

    private static Uri ParseCollector(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new BadInputException(
                InputCode.BadArgument,
                "--otlp is not an http or https URL.\nWrite, for example, --otlp http://localhost:4318."
            );
}

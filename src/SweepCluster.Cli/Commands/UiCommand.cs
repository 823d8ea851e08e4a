using System.CommandLine;
using System.Net;
using SweepCluster.Cli.Output;
using SweepCluster.Cluster;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Live;

namespace SweepCluster.Cli.Commands;

internal static class UiCommand
{
    private const int DefaultPort = 8350;

    private static readonly Option<int?> Port = CommonArguments.WholeNumber(
        "--port",
        "P",
        $"Default: {DefaultPort}. With 0, any free port.",
        0,
        65535
    );

    private static readonly Option<string> Listen = new("--listen")
    {
        Description = "The address to listen on. There is no login: whoever reaches it sees every sweep.",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private static readonly Option<string[]> AllowHost = new("--allow-host")
    {
        Description = "A host name besides localhost by which browsers may ask for the pages. May be repeated.",
        HelpName = "NAME",
    };

    public static Command Create() =>
        Invocation.Handle(
            new("ui", "Show the sweeps, the workers and the figures live in a browser, until stopped.")
            {
                Port,
                Listen,
                AllowHost,
            },
            RunAsync
        );

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        if (!IPAddress.TryParse(invocation.Get(Listen), out var address))
        {
            throw new BadInputException(
                InputCode.BadArgument,
                $"--listen cannot be '{invocation.Get(Listen)}'.\nGive an IP address, such as 127.0.0.1."
            );
        }

        var database = await invocation.OpenDatabaseAsync(viewsSuffice: true, awaitServer: true);
        using var cache = new ReportCache(database, invocation.Stopping);
        var pages = new LivePages(database, cache, progress =>
            SweepWatcher.Describe(progress, SweepWatcher.PredictSecondsLeft(progress))
        );
        var server = new LiveServer(
            database,
            pages,
            new(address, invocation.Get(Port) ?? DefaultPort),
            invocation.Get(AllowHost) ?? []
        );
        await using var running = await server.StartAsync(host => host.AddBareHosting(invocation.Loggers), invocation.Stopping);
        var url = running.Urls.First() + "/";
        invocation.Report(new { Status = "ui ready", Url = url }, () => Terminal.Line($"ui ready at {url}"));
        if (!IPAddress.IsLoopback(address))
        {
            Terminal.Note("There is no login: whoever can reach this address sees every sweep.");
        }

        await Task.Delay(Timeout.Infinite, invocation.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return invocation.Interrupted.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success;
    }
}

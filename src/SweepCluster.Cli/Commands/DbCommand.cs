using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.Cli.Commands;

internal static class DbCommand
{
    public static Command Create() =>
        new("db", "Keep the embedded database up for psql, R or pandas.")
        {
            Invocation.Handle(new("start", "Start it and leave it running."), async invocation =>
            {
                var address = await KeepAsync(invocation);
                invocation.Report(new { Running = true, Address = address.ToString() }, () =>
                    Terminal.Line(
                        $"The embedded database is up at {address} until 'sweepcluster db stop'.\nConnect with: psql \"$(sweepcluster db url)\""
                    )
                );
                return ExitCode.Success;
            }),
            Invocation.Handle(new("stop", "Stop it once no command is using it."), async invocation =>
            {
                var stopped = await EmbeddedServer.StopAsync(Folder(invocation), Terminal.Note);
                invocation.Report(new { Running = !stopped }, () =>
                    Terminal.Line(
                        stopped
                            ? "The embedded database is stopped."
                            : "The embedded database is in use, and stops when the last command ends."
                    )
                );
                return ExitCode.Success;
            }),
            Invocation.Handle(new("url", "Print its URL, password included, starting it if need be."), async invocation =>
            {
                var url = (await KeepAsync(invocation)).ToUrl();
                invocation.Report(new { url }, () => Terminal.Line(url));
                return ExitCode.Success;
            }),
        };

    private static DataFolder Folder(Invocation invocation) =>
        invocation.NamedServer is { } named
            ? throw new BadInputException(
                $"db manages the embedded database, but --db or SWEEPCLUSTER_DB names the server at {named}.\nLeave them out."
            )
            : DataFolder.FromEnvironment();

    private static async Task<DatabaseAddress> KeepAsync(Invocation invocation)
    {
        await using var server = await EmbeddedServer.JoinAsync(Folder(invocation), Terminal.Note, invocation.Stopping);

        // Opened once, so that the views are there for whoever connects.
        await using var database = await Database.OpenAsync(server.Address, viewsSuffice: false, invocation.Stopping);
        server.KeepRunning();
        return server.Address;
    }
}

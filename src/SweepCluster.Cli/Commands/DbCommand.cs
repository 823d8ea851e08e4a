using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.Cli.Commands;

internal static class DbCommand
{
    private static readonly Argument<string> Login = new("LOGIN") { Description = "A login or a role that the server has." };

    public static Command Create() =>
        new("db", "Keep the embedded database up for psql, R or pandas, or say who may read a database.")
        {
            Invocation.Handle(new("start", "Start the embedded database and leave it running."), async invocation =>
            {
                var address = await KeepAsync(invocation);
                invocation.Report(new { Running = true, Address = address.ToString() }, () =>
                    Terminal.Line(
                        $"The embedded database is up at {address} until 'sweepcluster db stop'.\n"
                            + "Connect with: psql \"$(sweepcluster db url)\""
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
            Invocation.Handle(new("grant", "Let a login read this database's views, and nothing else.") { Login }, GrantAsync),
            Invocation.Handle(new("revoke", "Stop a login from reading this database's views.") { Login }, RevokeAsync),
        };

    private static async Task<ExitCode> GrantAsync(Invocation invocation)
    {
        var login = invocation.Get(Login);
        await new ReadAccess(await invocation.OpenDatabaseAsync()).GrantAsync(login, invocation.Stopping);
        invocation.Report(new { login, CanRead = true }, () =>
            Terminal.Line($"'{login}' can read this database's views, which is enough for sql, export, report and ui.")
        );
        return ExitCode.Success;
    }

    private static async Task<ExitCode> RevokeAsync(Invocation invocation)
    {
        var login = invocation.Get(Login);
        await new ReadAccess(await invocation.OpenDatabaseAsync()).RevokeAsync(login, invocation.Stopping);
        invocation.Report(new { login, CanRead = false }, () => Terminal.Line($"'{login}' cannot read this database's views."));
        return ExitCode.Success;
    }

    private static DataFolder Folder(Invocation invocation) =>
        invocation.NamedServer is { } named
            ? throw new BadInputException(
                InputCode.BadArgument,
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

using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Commands;

internal static class StatusCommand
{
    private static readonly Argument<string?> Name = new("NAME")
    {
        Description = "A sweep's name. Default: list them all.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Watch = new("--watch")
    {
        Description = "First follow the progress and failures until nothing is left to run.",
    };

    public static Command Create() => Invocation.Handle(new("status", "List the sweeps, or show one.") { Name, Watch }, RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var database = await invocation.OpenDatabaseAsync();
        await NoteSharedGrantAsync(database, invocation.Stopping);
        if (invocation.Get(Name) is { } name)
        {
            var id = await invocation.FindSweepAsync(database, name);
            await (invocation.Get(Watch) ? invocation.AwaitSweepAsync(database, id) : invocation.ReportSweepAsync(database, id));
            return ExitCode.Success;
        }

        var store = new ProgressStore(database);
        var sweeps = await store.ListAsync(invocation.Stopping);
        while (
            invocation.Get(Watch)
            && sweeps.Where(sweep => sweep.IsActive).Select(sweep => sweep.Id).ToList() is { Count: > 0 } active
        )
        {
            await new SweepWatcher(database).WatchAsync(active, invocation.Stopping);
            sweeps = await store.ListAsync(invocation.Stopping);
        }

        for (var i = 0; i < sweeps.Count; i++)
        {
            sweeps[i] = await store.CheckDiskAsync(sweeps[i], invocation.Stopping);
        }

        invocation.Report(sweeps.Select(SweepReport.ToJson), () => Print(sweeps));
        return ExitCode.Success;
    }

    private static async Task NoteSharedGrantAsync(Database database, CancellationToken cancellation)
    {
        if (await new ReadAccess(database).FindSharedGrantAsync(cancellation) is { } shared)
        {
            Terminal.Note(
                $"Read access is shared: the role {ReadAccess.SharedRole} opens this database and also {shared.Databases}. "
                    + (shared.Members is null ? "It has no members yet.\n" : $"Its members read them all: {shared.Members}.\n")
                    + "To keep this one to yourselves, run 'sweepcluster db grant LOGIN' for each of your readers, "
                    + $"then 'sweepcluster db revoke {ReadAccess.SharedRole}'."
            );
        }
    }

    private static void Print(List<Progress> sweeps)
    {
        if (sweeps.Count == 0)
        {
            Terminal.Line("No sweeps yet. Write one to start from with: sweepcluster init");
            return;
        }

        Terminal.Table(
            [
                ("name", false),
                ("revision", true),
                ("state", false),
                ("points", true),
                ("progress", true),
                ("submitted", false),
                ("", false),
            ],
            sweeps.Select(sweep =>
                (string[])
                    [
                        sweep.Name,
                        $"{sweep.Revision}",
                        sweep.State,
                        $"{sweep.Points:N0}",
                        $"{Math.Floor(100 * sweep.Fraction)}%",
                        $"{sweep.SubmittedAt.ToLocalTime():yyyy-MM-dd HH:mm}",
                        sweep.IsActive ? SweepWatcher.Describe(sweep, SweepWatcher.PredictSecondsLeft(sweep))
                        : sweep.FailedResults > 0 ? Words.Count(sweep.FailedResults, "failed result")
                        : sweep.Error ?? "",
                    ]
            )
        );
    }
}

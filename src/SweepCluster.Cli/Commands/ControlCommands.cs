using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

/// <summary>The commands that act on one sweep by name.</summary>
internal static class ControlCommands
{
    public static Command Wait() =>
        OnSweep(new("wait", "Follow a sweep to its end. Exits 1 if it failed or was cancelled."), (invocation, database, id) =>
            invocation.AwaitSweepAsync(database, id)
        );

    public static Command Cancel() =>
        OnSweep(
            new("cancel", "Stop a sweep and free its cores. Its results so far are kept."),
            async (invocation, database, id) =>
            {
                var store = new SweepStore(database);
                var name = invocation.Get(CommonArguments.Name);
                var stopped = await store.CancelAsync(id, invocation.Stopping);
                var state = stopped ? "cancelled" : (await store.GetStateAsync(id, invocation.Stopping))?.State;
                invocation.Report(new { name, state }, () =>
                    Terminal.Line(
                        stopped
                            ? $"{name} is cancelled. Go on with: sweepcluster resume {Terminal.ShellWord(name)}"
                            : $"{name} is already {state}."
                    )
                );
                return ExitCode.Success;
            }
        );

    public static Command Resume() =>
        OnSweep(
            new("resume", "Go on with a cancelled sweep, or try the units of a failed one again.") { SubmitCommand.Wait },
            async (invocation, database, id) =>
            {
                var store = new SweepStore(database);
                var progress = await new ProgressStore(database).GetAsync(id, invocation.Stopping);
                var isOutdated = progress is { IsOutdated: true, State: not "done" };
                if (isOutdated && await store.LoadAsync(id, invocation.Stopping) is { } sweep)
                {
                    Terminal.Note($"{sweep.Name} was begun with older algorithms, so it goes on as a new revision.");
                    id = await store.SubmitAsync(sweep, Planner.First(sweep, invocation.Stopping), invocation.Stopping);
                    await invocation.FinishPlanAsync(database, id, sweep, Environment.ProcessorCount);
                }
                else
                {
                    await store.ResumeAsync(id, invocation.Stopping);
                }

                return await SubmitCommand.HandOverAsync(invocation, database, id);
            }
        );

    public static Command Delete() =>
        OnSweep(
            new("delete", "Delete a sweep with all its revisions. Other sweeps stay whole."),
            async (invocation, database, _) =>
            {
                var name = invocation.Get(CommonArguments.Name);
                var revisions = await new SweepStore(database).DeleteAsync(name, invocation.Stopping);
                invocation.Report(new { name, DeletedRevisions = revisions }, () =>
                    Terminal.Line($"{name} is deleted ({Words.Count(revisions, "revision")}).")
                );
                return ExitCode.Success;
            }
        );

    private static Command OnSweep(Command command, Func<Invocation, Database, int, Task<ExitCode>> action)
    {
        command.Add(CommonArguments.Name);
        return Invocation.Handle(command, async invocation =>
        {
            var database = await invocation.OpenDatabaseAsync();
            return await action(
                invocation,
                database,
                await invocation.FindSweepAsync(database, invocation.Get(CommonArguments.Name))
            );
        });
    }
}

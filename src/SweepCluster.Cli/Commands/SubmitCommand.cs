using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Cluster;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

internal static class SubmitCommand
{
    public static Option<bool> Wait { get; } =
        new("--wait") { Description = "Follow the sweep to its end and show the results." };

    public static Command Create() =>
        Invocation.Handle(
            new("submit", "Hand a sweep to the cluster. With no worker up, it is queued.")
            {
                CommonArguments.File,
                CommonArguments.Set,
                Wait,
            },
            async invocation =>
            {
                var (sweep, first) = invocation.LoadSweep(Planner.First);
                invocation.Activity.Show("opening the database");
                var database = await invocation.OpenDatabaseAsync();
                invocation.Activity.Show("checking the points and storing their units");
                var id = await new SweepStore(database).SubmitAsync(sweep, first, invocation.Stopping);
                await invocation.FinishPlanAsync(database, id, sweep, Environment.ProcessorCount);
                invocation.Activity.Hide();
                return await HandOverAsync(invocation, database, id, sweep.Notes);
            }
        );

    /// <summary>Tells the cluster of a stored sweep, says what became of it, and waits if asked to.</summary>
    public static async Task<ExitCode> HandOverAsync(
        Invocation invocation,
        Database database,
        int id,
        IReadOnlyList<SweepNote>? notes = null
    )
    {
        Task<T> RetryAsync<T>(Func<Task<T>> step) => database.Retry.RunAsync(step, RetryRule.Transient, invocation.Stopping);
        var progress = await RetryAsync(() => new ProgressStore(database).GetAsync(id, invocation.Stopping))
            ?? throw new StorageException(InputCode.SweepChanged.Text(), "the sweep has been deleted.");
        Handover? handover = progress.IsActive
            ? await RetryAsync(() => ClusterClient.HandOverAsync(database, id, invocation.Loggers, invocation.Stopping))
            : null;
        var message =
            $"{progress.Name} (revision {progress.Revision}, {Words.Count(progress.Points, "point")}) "
            + handover switch
            {
                null => "is already done.",
                Handover.Accepted =>
                    $"is with the cluster. Follow it with: sweepcluster wait {Terminal.ShellWord(progress.Name)}",
                Handover.NoWorker => "is queued: no worker of this version is up. Start one with: sweepcluster worker",
                _ => "is queued. No worker answered from here, but they take it from the database within seconds.",
            };
        if (invocation.Get(Wait))
        {
            Terminal.Note(message);
            return await invocation.AwaitSweepAsync(database, id, notes);
        }

        invocation.Report(
            new Dictionary<string, object?>(SweepReport.ToJson(progress))
            {
                ["accepted"] = handover == Handover.Accepted,
                ["notes"] = notes.Texts(),
                ["note_codes"] = notes.Codes(),
            },
            () => Terminal.Line(message)
        );
        return ExitCode.Success;
    }
}

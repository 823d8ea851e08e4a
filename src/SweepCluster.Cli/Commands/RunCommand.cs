using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Cluster.Workers;
using SweepCluster.Numerics.Methods;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

internal static class RunCommand
{
    public static Command Create() =>
        Invocation.Handle(
            new("run", "Compute a sweep in this process, or what is left of it, and show the results.")
            {
                CommonArguments.File,
                CommonArguments.Set,
                CommonArguments.Threads,
            },
            RunAsync
        );

    /// <summary>Works on a stored revision in this process, showing its progress, until it ends.</summary>
    public static async Task ComputeAsync(Invocation invocation, Database database, WorkerOptions options)
    {
        // The watcher's lines stop while the database does not answer. Its bar stays in view.
        invocation.Activity.Show(() =>
            Terminal.CanAnimate ? null
            : database.Retry.IsDiskFull ? DatabaseFaults.DiskFullText
            : "working"
        );
        using var over = CancellationTokenSource.CreateLinkedTokenSource(invocation.Stopping);
        var working = Task.Run(() =>
            new Worker(database, options, invocation.Loggers).RunAsync(CancellationToken.None, over.Token)
        );
        var watching = new SweepWatcher(database, hasOwnWorker: true).WatchAsync([options.OnlyRevision!.Value], over.Token);
        await Task.WhenAny(working, watching);
        invocation.Activity.Hide();
        await over.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await working;
        if (invocation.Stopping.IsCancellationRequested)
        {
            Terminal.Note("Interrupted. Finished units are stored; run the same file again to compute the rest.");
        }

        await watching;
    }

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var (sweep, first) = invocation.LoadSweep(Planner.First);
        invocation.Activity.Show("opening the database");
        var database = await invocation.OpenDatabaseAsync();
        invocation.Activity.Show("storing the units");
        var store = new SweepStore(database);
        var id = await store.SubmitAsync(sweep, first, invocation.Stopping);
        if (await store.GetStateAsync(id, invocation.Stopping) is { IsActive: true })
        {
            var options = new WorkerOptions
            {
                Threads = invocation.Get(CommonArguments.Threads) ?? Environment.ProcessorCount,
                OnlyRevision = id,
            };
            var planning = PlanAsync(invocation, database, id, sweep, options.Threads);
            if (first.End == sweep.GridSize)
            {
                await planning;
            }

            await ComputeAsync(invocation, database, options);
            await planning;
        }
        else
        {
            Terminal.Progress($"{sweep.Name} is already done; nothing to compute.");
        }

        invocation.Activity.Show("reading the results");
        var code = await invocation.ReportSweepAsync(database, id, sweep.Notes);
        if (!invocation.WantsJson)
        {
            SuggestNextSteps(sweep);
        }

        return code;
    }

    private static async Task PlanAsync(Invocation invocation, Database database, int id, SweepDefinition sweep, int threads)
    {
        await invocation.FinishPlanAsync(database, id, sweep, Math.Max(1, threads / 2));
        var store = new ProgressStore(database);
        var stopping = invocation.Stopping;
        var plan = await database.Retry.RunAsync(() => store.GetAsync(id, stopping), RetryRule.Transient, stopping);
        if (plan is { IsPlanned: true })
        {
            var how = plan.IsLowerBound ? "at least" : "about";
            var time = plan.UnitsUnpriced > 0 ? "" : $" {how} {Words.Duration(Math.Max(0.1, plan.Seconds))} of CPU time,";
            var points = Words.Count(plan.Points, "point");
            Terminal.Progress($"{sweep.Name}: {points},{time} on {Words.Count(threads, "thread")}");
        }
    }

    private static void SuggestNextSteps(SweepDefinition sweep)
    {
        var query = $"select {SuggestRows(sweep.Outline)} where sweep = '{sweep.Name.Replace("'", "''")}'";
        var quoted = query.AsSpan().ContainsAny("\"$`\\!") ? Terminal.ShellWord(query) : $"\"{query}\"";
        Terminal.Note("\nTry next:");
        var from = quoted.IndexOf(" from ", StringComparison.Ordinal);
        Terminal.Suggest($"sweepcluster sql {quoted[..from]}", quoted[(from + 1)..]);
        Terminal.Suggest($"sweepcluster report {Terminal.ShellWord(sweep.Name)} --out report");
    }

    private static string SuggestRows(SweepOutline sweep)
    {
        var point = sweep.Names.Order().SequenceEqual(["B", "N", "r"]) ? "b, r, n" : "params";
        var methods = sweep.Methods.Intersect(MethodCatalog.All.Select(method => method.Name)).ToList();
        if (sweep.Draws is not null && methods.Count > 0 && sweep.HasTarget)
        {
            return "params, quantity, horizon, mean, low, high from sweep.summaries";
        }

        if (sweep.Fitted.Any())
        {
            return "parameter, estimate, ci_low, ci_high from sweep.fits";
        }

        if (sweep.HasData && methods.Count > 0)
        {
            return "params, log_likelihood from sweep.results";
        }

        if (sweep.Methods.Contains("sensitivity"))
        {
            var horizon = sweep.ValuesOf(MethodOption.Horizons.Name).Any() ? " horizon," : "";
            return $"{point}, parameter, quantity,{horizon} elasticity from sweep.sensitivities";
        }

        if (methods.Count == 0)
        {
            return $"* from {SweepReport.ViewOf(sweep.Methods.First())}";
        }

        if (sweep.ValuesOf(MethodOption.Horizons.Name).Any())
        {
            return $"{point}, method, horizon, probability from sweep.risks";
        }

        if (sweep.Failure is not null)
        {
            return $"{point}, method, probability, mtc from sweep.results";
        }

        // Surfaces compare methods, so with exact alone there are none.
        return methods.Count == 1 ? $"{point}, status, mtc from sweep.results" : $"{point}, method, ratio, z from sweep.surfaces";
    }
}

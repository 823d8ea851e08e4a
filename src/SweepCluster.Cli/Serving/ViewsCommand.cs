using System.CommandLine;
using SweepCluster.Cli.Commands;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Exports;

namespace SweepCluster.Cli.Serving;

/// <summary>For a caller of <c>serve</c>: the rows of a sweep's views, with the columns of <c>export</c>.</summary>
internal static class ViewsCommand
{
    // A name that is run again shows its new rows, so a caller takes those of a small sweep at once.
    private const int MostPointsAtOnce = 2000;
    private const int MostRowsAtOnce = 50_000;

    private static readonly Option<string> View = new("--view") { Description = "Default: those that are small." };

    /// <summary>Makes a command fail if the sweep's name has been given to another revision.</summary>
    public static Option<int?> Revision { get; } =
        CommonArguments.WholeNumber("--revision", "N", "Fail unless this is the sweep's latest revision.", 1, int.MaxValue);

    public static Command Create() => Invocation.Handle(new("views") { CommonArguments.Name, View, Revision }, RunAsync);

    public static void CheckRevision(Invocation invocation, string name, int latest)
    {
        if (invocation.Get(Revision) is { } wanted && wanted != latest)
        {
            throw new BadInputException(
                InputCode.SweepChanged,
                $"{name} has been run again with other values, and only its latest revision can be read.\n"
                    + "Run it again as it was, which computes nothing twice, or give each variant a name of its own."
            );
        }
    }

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var database = await invocation.OpenDatabaseAsync(viewsSuffice: true);
        await using var snapshot = await Snapshot.TakeAsync(database, invocation.Stopping);
        var sweep = await snapshot.SweepAsync(invocation.Get(CommonArguments.Name));
        CheckRevision(invocation, sweep.Name, sweep.Revision);
        var asked = invocation.Get(View);
        var names =
            asked is not null ? [asked]
            : sweep is { IsComplete: true, Points: <= MostPointsAtOnce } ? ViewNames.Of(sweep.Outline)
            : [];
        var exporter = await Exporter.OpenAsync(snapshot, sweep);
        var views = new Dictionary<string, ColumnTable>();
        foreach (var name in names)
        {
            var most = asked is null ? MostRowsAtOnce : int.MaxValue;
            await exporter.ReadAsync(name, most + 1L, (columns, rows) => Task.FromResult(views[name] = new(columns, [.. rows])));
            _ = views[name].Rows.Count > most && views.Remove(name);
        }

        var answer = new
        {
            sweep.Name,
            sweep.Revision,
            sweep.State,
            sweep.Points,
            Names = exporter.Views,
            views,
        };
        invocation.Report(answer, () => { });
        return ExitCode.Success;
    }
}

using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Exports;

namespace SweepCluster.Cli.Commands;

internal static class ExportCommand
{
    private const string DefaultView = "results";

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The file to write: .csv, .json or .parquet.",
        HelpName = "FILE",
        Required = true,
    };

    private static readonly Option<string> View = new("--view")
    {
        Description = "A view of the schema sweep, such as surfaces, risks, sensitivities or distributions.",
        HelpName = "VIEW",
        DefaultValueFactory = _ => DefaultView,
    };

    public static Command Create() =>
        Invocation.Handle(
            new("export", "Write a sweep's rows to a file, with a column for each parameter.")
            {
                CommonArguments.Name,
                Out,
                View,
            },
            RunAsync
        );

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var path = invocation.Get(Out)!;
        var view = invocation.Get(View)!;

        // A wrong extension is reported before a database is started.
        _ = Exporter.FormatOf(path);
        await using var snapshot = await Snapshot.TakeAsync(
            await invocation.OpenDatabaseAsync(viewsSuffice: true),
            invocation.Stopping
        );
        var sweep = await snapshot.SweepAsync(invocation.Get(CommonArguments.Name));
        var rows = await (await Exporter.OpenAsync(snapshot, sweep)).ExportAsync(view, path);
        if (view == DefaultView && ViewNames.BesideResults(sweep.Outline).ToList() is { Count: > 0 } others)
        {
            var hints = others.Select(other => $"the {other} with --view {other}");
            Terminal.Note($"The file has only the mean times and the chances of success. Export {string.Join(", ", hints)}.");
        }

        if (!sweep.IsComplete)
        {
            Terminal.Note($"{sweep.Name} is {sweep.State}: the file holds only what has been computed so far.");
        }

        invocation.Report(
            new
            {
                File = path,
                View = view,
                Rows = rows,
                sweep.State,
            },
            () => Terminal.Line($"Wrote {Words.Count(rows, "row")} of {view} to {path}")
        );
        return ExitCode.Success;
    }
}

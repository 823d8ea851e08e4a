using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Cli.Serving;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports;
using SweepCluster.Reports.Pages;

namespace SweepCluster.Cli.Commands;

internal static class ReportCommand
{
    private static readonly Option<string[]> At = new("--at")
    {
        Description = "Draw only the points with this value, as in N=50. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    private static readonly Option<string> Axes = new("--axes")
    {
        Description = "The parameter on the x axis for curves, or two for heat maps. Default: the two with the most values.",
        HelpName = "X[,Y]",
    };

    public static Option<string> Out { get; } =
        new("--out")
        {
            Description = "The folder to write to. It is made if need be.",
            HelpName = "DIR",
            Required = true,
        };

    public static Command Create() =>
        Invocation.Handle(
            new("report", "Draw a sweep: index.html, and its figures as SVG and PNG.")
            {
                CommonArguments.Name,
                Out,
                At,
                Axes,
                ViewsCommand.Revision,
            },
            RunAsync
        );

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var axes = invocation.Get(Axes)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var folder = invocation.Get(Out)!;
        var only = invocation.Get(At) ?? [];
        if (axes.Length > 2)
        {
            throw new BadInputException(
                InputCode.BadArgument,
                "a figure has two axes.\nName one or two parameters, as in --axes r,N."
            );
        }

        var database = await invocation.OpenDatabaseAsync(viewsSuffice: true);
        var report = await Report.ReadAsync(database, invocation.Get(CommonArguments.Name), only, invocation.Stopping);
        ViewsCommand.CheckRevision(invocation, report.Results.Sweep.Name, report.Results.Sweep.Revision);
        var files = await ReportWriter.WriteAsync(report, axes, folder, invocation.Stopping);
        if (report.Results.Sweep is { IsComplete: false } sweep)
        {
            Terminal.Note($"{sweep.Name} is {sweep.State}: the report has only what has been computed so far.");
        }

        invocation.Report(
            new
            {
                Folder = folder,
                Files = files,
                report.Results.Sweep.State,
            },
            () =>
                Terminal.Line(
                    $"Wrote {Path.Combine(folder, files[0])} and {Words.Count(files.Count / 2, "figure")} as SVG and PNG"
                )
        );
        return ExitCode.Success;
    }
}

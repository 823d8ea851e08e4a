using System.CommandLine;

namespace SweepCluster.Cli.Commands;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandTree
{
    public static RootCommand Root { get; } =
        new("Times and chances of colonization and extinction over parameter grids, on one machine or a cluster.")
        {
            InitCommand.Create(),
            RunCommand.Create(),
            PlanCommand.Create(),
            PointCommand.Create(),
            WorkerCommand.Create(),
            SubmitCommand.Create(),
            StatusCommand.Create(),
            ControlCommands.Wait(),
            ControlCommands.Cancel(),
            ControlCommands.Resume(),
            ControlCommands.Delete(),
            WorkersCommand.Create(),
            SqlCommand.Create(),
            ExportCommand.Create(),
            ReportCommand.Create(),
            UiCommand.Create(),
            PaperCommand.Create(),
            DbCommand.Create(),
            SchemaCommand.Create(),
            Serving.ServeCommand.Create(),
            Invocation.Db,
            Invocation.Json,
            Invocation.Verbose,
        };

    // An argument that starts with @ is a sweep's name or a file's, not a list of further arguments.
    public static ParseResult Parse(string[] arguments) =>
        Root.Parse(arguments.Length > 0 ? arguments : ["--help"], new() { ResponseFileTokenReplacer = null });
}

using System.CommandLine;
using SweepCluster.Cli;
using SweepCluster.Cli.Commands;
using SweepCluster.Cli.Output;

var root = new RootCommand("Mean times to colonization over parameter grids, computed on a cluster and queried with SQL.")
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
    DbCommand.Create(),
    Invocation.Db,
    Invocation.Json,
    Invocation.Verbose,
};

// An argument that starts with @ is a sweep's name or a file's, not a list of further arguments.
var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
    Terminal.Error($"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee 'sweepcluster {command}--help'.");
    return (int)ExitCode.BadInput;
}

return await parsed.InvokeAsync(new() { ProcessTerminationTimeout = null });

using SweepCluster.Cli;
using SweepCluster.Cli.Commands;
using SweepCluster.Cli.Output;

var parsed = CommandTree.Parse(args);
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command == CommandTree.Root ? "" : parsed.CommandResult.Command.Name + " ";
    Terminal.Error($"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee 'sweepcluster {command}--help'.");
    return (int)ExitCode.BadInput;
}

return await parsed.InvokeAsync(new() { ProcessTerminationTimeout = null });

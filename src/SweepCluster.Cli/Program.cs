using SweepCluster.Cli;
using SweepCluster.Cli.Commands;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;

var parsed = CommandTree.Parse(args);
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command == CommandTree.Root ? "" : parsed.CommandResult.Command.Name + " ";
    var message = $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee 'sweepcluster {command}--help'.";

    // The flag has no value to read if it is itself at fault.
    var json = parsed.GetResult(Invocation.Json) is { } flag && !flag.Errors.Any() && parsed.GetValue(Invocation.Json);
    return (int)ErrorPrinter.Print(new BadInputException(InputCode.BadArgument, message), verbose: false, json);
}

return await parsed.InvokeAsync(new() { ProcessTerminationTimeout = null });

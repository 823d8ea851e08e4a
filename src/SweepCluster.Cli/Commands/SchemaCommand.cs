using System.CommandLine;
using SweepCluster.Cli.Output;

namespace SweepCluster.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create() =>
        Invocation.Handle(
            new("schema", "Print the JSON Schema of sweep files, for an editor's hints and checks."),
            async invocation =>
            {
                await using var schema = typeof(SchemaCommand).Assembly.GetManifestResourceStream("sweep.schema.json")!;
                await using var output = Terminal.OpenOutput();
                await schema.CopyToAsync(output, invocation.Stopping);
                return ExitCode.Success;
            }
        );
}

using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Exports;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Commands;

internal static class SqlCommand
{
    private static readonly Argument<string> Query = new("QUERY")
    {
        Description = "One SQL statement. The views are in the schema sweep.",
    };

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "Default: table.",
    }.AcceptOnlyFromAmong("table", "csv", "json");

    public static Command Create() =>
        Invocation.Handle(new("sql", "Run a read-only query.") { Query, Format }, async invocation =>
        {
            if (string.IsNullOrWhiteSpace(invocation.Get(Query)))
            {
                throw new BadInputException(
                    InputCode.BadArgument,
                    "the query is empty.\nTry: sweepcluster sql \"select name, state from sweep.sweeps\""
                );
            }

            await ReadOnlyQuery.RunAsync(
                await invocation.OpenDatabaseAsync(viewsSuffice: true),
                invocation.Get(Query),
                (invocation.Get(Format) ?? (invocation.WantsJson ? "json" : "table")) switch
                {
                    _ when invocation.Call is { } call => (columns, rows) => call.Answer(new ColumnTable(columns, [.. rows])),
                    "csv" => QueryPrinter.Csv,
                    "json" => QueryPrinter.Json,
                    _ => QueryPrinter.Table,
                },
                invocation.Stopping
            );
            return ExitCode.Success;
        });
}

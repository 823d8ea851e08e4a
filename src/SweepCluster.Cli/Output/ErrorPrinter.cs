using Npgsql;
using SweepCluster.Cluster;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>Turns any exception into a message and an exit code.</summary>
internal static class ErrorPrinter
{
    public static ExitCode Print(Exception error, bool verbose)
    {
        var (message, code) = error switch
        {
            BadInputException or StorageException { IsBadInput: true } => (error.Message, ExitCode.BadInput),
            StorageException or ClusterException => (error.Message, ExitCode.Failure),
            NpgsqlException => (
                $"the database failed: {DatabaseFaults.Explain(error)}. What was stored is safe; run the command again.",
                ExitCode.Failure
            ),
            _ => ($"{error.Message}{(verbose ? "" : "\nAdd --verbose for the details.")}", ExitCode.Failure),
        };
        Terminal.Error(verbose ? $"{message}\n{error}" : message);
        return code;
    }
}

using Npgsql;
using SweepCluster.Cluster;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>Turns any exception into a message and an exit code.</summary>
internal static class ErrorPrinter
{
    public static ExitCode Print(Exception error, bool verbose)
    {
        var isBadInput = error is BadInputException or StorageException { IsBadInput: true };
        var message = error switch
        {
            BadInputException or StorageException or ClusterException => error.Message,
            NpgsqlException =>
                $"the database failed: {DatabaseFaults.Explain(error)}. What was stored is safe; run the command again.",
            _ => verbose ? error.Message : $"{error.Message}\nAdd --verbose for the details.",
        };
        Terminal.Error(verbose ? $"{message}\n{error}" : message);
        return isBadInput ? ExitCode.BadInput : ExitCode.Failure;
    }
}

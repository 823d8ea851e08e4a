using Npgsql;
using SweepCluster.Cli.Serving;
using SweepCluster.Cluster;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>Turns any exception into a message and an exit code, and for scripts into a JSON object.</summary>
internal static class ErrorPrinter
{
    public static ExitCode Print(Exception error, bool verbose, bool json)
    {
        var (code, message) = error switch
        {
            BadInputException input => (input.Code, error.Message),
            StorageException storage => (storage.Code, error.Message),
            ClusterException cluster => (cluster.Code, error.Message),
            NpgsqlException => (
                InputCode.DatabaseFailed.Text(),
                $"the database failed: {DatabaseFaults.Explain(error)}. What was stored is safe; run the command again."
            ),
            _ => (InputCode.UnexpectedError.Text(), verbose ? error.Message : $"{error.Message}\nAdd --verbose for the details."),
        };
        var isBadInput = error is BadInputException or StorageException { IsBadInput: true };
        var place = error as BadInputException;
        var details = new
        {
            code,
            Message = Terminal.WithoutPasswords(message),
            place?.Line,
            File = place?.File is { } file ? Terminal.WithoutPasswords(file) : null,
            isBadInput,
        };
        if (Call.Current is { } call)
        {
            call.Fail(details);
        }
        else
        {
            Terminal.Error(verbose ? $"{message}\n{error}" : message);

            // After a report or some rows, a second document would make stdout unreadable.
            if (json && !Terminal.HasOutput)
            {
                Terminal.Json(new { Error = details });
            }
        }

        return isBadInput ? ExitCode.BadInput : ExitCode.Failure;
    }
}

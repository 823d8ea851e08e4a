using System.Net.Sockets;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>A connection was lost within a transaction, which may itself be the cause. So it is not simply waited out.</summary>
internal sealed class InterruptedTransactionException(NpgsqlException cause) : NpgsqlException(cause.Message, cause);

/// <summary>Tells what kind of fault an exception from the server or a pooler is, and which setting lies behind it.</summary>
public static class DatabaseFaults
{
    /// <summary>What to tell of a sweep that waits for room.</summary>
    public const string DiskFullText = "the database's disk is full; the work goes on when there is room";

    private const string IdleInTransactionTimeout = "25P03";
    private const string TransactionTimeout = "25P04";
    private const string IdleSessionTimeout = "57P05";

    // PgBouncer gives all its errors one code. These words mark the ones that waiting does not cure.
    private static readonly string[] PoolerRejections = ["authentication", "no such", "unsupported", "not allowed", "required"];

    /// <summary>Whether another attempt may succeed: there is an outage, or the statement lost a race or was cut off.</summary>
    public static bool IsTransient(Exception? error) =>
        error switch
        {
            StorageException => IsTransient(error.InnerException),
            InterruptedTransactionException => true,
            PostgresException { SqlState: PostgresErrorCodes.QueryCanceled } => true,
            PostgresException { SqlState: IdleInTransactionTimeout or TransactionTimeout } => true,
            PostgresException { IsTransient: true } => true,
            _ => IsConnectionFault(error),
        };

    /// <summary>Whether the server is down, starting or full, whatever is asked of it.</summary>
    public static bool IsOutage(Exception? error) =>
        error switch
        {
            StorageException => IsOutage(error.InnerException),
            InterruptedTransactionException => false,
            PostgresException { SqlState: PostgresErrorCodes.DiskFull } => true,
            _ => IsConnectionFault(error),
        };

    /// <summary>Whether a connection could not be made, or was lost.</summary>
    public static bool IsConnectionFault(Exception? error)
    {
        if (error is not PostgresException fault)
        {
            return error is NpgsqlException or SocketException;
        }

        if (fault.SqlState == PostgresErrorCodes.ProtocolViolation)
        {
            return fault.Routine is null && !PoolerRejections.Any(words => Mentions(fault, words));
        }

        return IsConnectionLimit(fault)
            || fault.SqlState.StartsWith("08", StringComparison.Ordinal)
            || fault.SqlState.StartsWith("57P", StringComparison.Ordinal);
    }

    public static bool IsConnectionLimit(Exception error) =>
        error is PostgresException fault
        && (fault.SqlState == PostgresErrorCodes.TooManyConnections || Mentions(fault, "max_client_conn"));

    public static bool IsDiskFull(Exception? error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.DiskFull }
        || (error is not null && IsDiskFull(error.InnerException));

    public static bool IsTimeout(Exception error) => error is NpgsqlException { InnerException: TimeoutException };

    /// <summary>The cause, without a full stop.</summary>
    public static string Describe(Exception error) =>
        error switch
        {
            InterruptedTransactionException { InnerException: { } cause } => Describe(cause),
            PostgresException fault => fault.MessageText,
            NpgsqlException { InnerException: { } cause } => cause.Message.TrimEnd('.'),
            _ => error.Message.TrimEnd('.'),
        };

    /// <summary>The cause and the setting to change if there is one, without a full stop.</summary>
    public static string Explain(Exception error) =>
        Advise(error) is { } advice ? $"{Describe(error)}. {advice}" : Describe(error);

    /// <summary>What to do about a limit of the server or a pooler, without a full stop; null for any other fault.</summary>
    public static string? Advise(Exception error)
    {
        if (error is InterruptedTransactionException { InnerException: { } cause })
        {
            return Advise(cause);
        }

        if (error is not PostgresException fault)
        {
            return IsTimeout(error) ? "Check that the server is reachable or, behind a pooler, raise default_pool_size" : null;
        }

        return fault.SqlState switch
        {
            PostgresErrorCodes.TooManyConnections => $"Close other sessions, or raise {ConnectionLimitOf(fault)}",
            PostgresErrorCodes.QueryCanceled when !Mentions(fault, "user request") => "Raise statement_timeout for this login",
            PostgresErrorCodes.DiskFull => "The database's disk is full: free some space on it",
            PostgresErrorCodes.LockNotAvailable => "Raise lock_timeout for this login",
            IdleInTransactionTimeout => "Raise idle_in_transaction_session_timeout for this login",
            TransactionTimeout => "Raise transaction_timeout for this login",
            IdleSessionTimeout => "Raise idle_session_timeout for this login",
            _ when Mentions(fault, "max_client_conn") => "Close other sessions, or raise the pooler's max_client_conn",
            _ when Mentions(fault, "query_wait_timeout") => "Raise the pooler's default_pool_size",
            _ when Mentions(fault, "query timeout") => "Raise the pooler's query_timeout",
            _ when Mentions(fault, "idle transaction timeout") => "Raise the pooler's idle_transaction_timeout",
            _ when Mentions(fault, "unsupported startup") => "The pooler refuses it: take it out of the address and PGOPTIONS",
            _ => null,
        };
    }

    private static string ConnectionLimitOf(PostgresException fault) =>
        Mentions(fault, "for role") ? "the role's connection limit"
        : Mentions(fault, "for database") ? "the database's connection limit"
        : "max_connections";

    private static bool Mentions(PostgresException fault, string words) =>
        fault.MessageText.Contains(words, StringComparison.OrdinalIgnoreCase);
}

using System.Data;
using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage;

/// <summary>How a column's text is to be understood.</summary>
public enum ColumnKind
{
    Text,
    Integer,
    Number,
    Boolean,
    Json,
    Time,
}

public sealed record QueryColumn(string Name, ColumnKind Kind)
{
    public bool IsNumeric => Kind is ColumnKind.Integer or ColumnKind.Number;
}

/// <summary>
/// Runs a user's SQL, which cannot write: it is one statement in a read-only transaction that is never committed.
/// </summary>
public static class ReadOnlyQuery
{
    /// <summary>Hands the rows to <paramref name="show"/> as they arrive, each value as PostgreSQL prints it.</summary>
    public static async Task RunAsync(
        Database database,
        string query,
        Action<IReadOnlyList<QueryColumn>, IEnumerable<string?[]>> show,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.Bulk.OpenConnectionAsync(cancellation);
        await connection.RunAsync("user-queries/begin-reading", cancellation: cancellation);
        try
        {
            // With a positional parameter Npgsql sends the text untouched, and the server refuses a second statement in it.
            await using var command = new NpgsqlCommand(query, connection) { AllResultTypesAreUnknown = true };
            command.Parameters.Add(new() { Value = 0 });
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            show(Columns(reader), Rows(reader, cancellation));
        }
        catch (PostgresException error) when (!DatabaseFaults.IsTransient(error))
        {
            var advice =
                error.SqlState == PostgresErrorCodes.ReadOnlySqlTransaction ? "The sql command only reads."
                : error.Routine == "exec_parse_message" ? "Give one statement at a time."
                : error.Hint ?? "The views are in the schema sweep: results, surfaces, agreement, sweeps and others.";
            throw new StorageException(InputCode.BadQuery.Text(), $"{error.MessageText}. {advice}", error, isBadInput: true);
        }
        finally
        {
            await EndReadingAsync(connection);

            // Closing leaves nothing that the statement set for a later one.
            database.Bulk.Clear();
        }
    }

    public static QueryColumn[] Columns(NpgsqlDataReader reader) =>
        [
            .. Enumerable
                .Range(0, reader.FieldCount)
                .Select(i => new QueryColumn(reader.GetName(i), KindOf(reader.GetDataTypeOID(i)))),
        ];

    public static IEnumerable<string?[]> Rows(NpgsqlDataReader reader, CancellationToken cancellation)
    {
        while (reader.ReadAsync(cancellation).GetAwaiter().GetResult())
        {
            var row = new string?[reader.FieldCount];
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = reader.IsDBNull(i) ? null : reader.GetString(i);
            }

            yield return row;
        }
    }

    private static async Task EndReadingAsync(NpgsqlConnection connection)
    {
        try
        {
            if (connection.State == ConnectionState.Open)
            {
                await connection.RunAsync("user-queries/end-reading", cancellation: CancellationToken.None);
            }
        }
        catch (NpgsqlException error) when (DatabaseFaults.IsTransient(error))
        {
            // The session is lost, and its locks with it.
        }
    }

    private static ColumnKind KindOf(uint type) =>
        type switch
        {
            16 => ColumnKind.Boolean,
            20 or 21 or 23 => ColumnKind.Integer,
            700 or 701 or 1700 => ColumnKind.Number,
            114 or 3802 => ColumnKind.Json,
            1184 => ColumnKind.Time,
            _ => ColumnKind.Text,
        };
}

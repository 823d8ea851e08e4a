using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>
/// Writes PostgreSQL's binary COPY format; Npgsql's importer spends more on a point's fields than it takes to solve the point.
/// It blocks, so use it on a dedicated thread, and within a transaction, which undoes a partial copy.
/// </summary>
internal sealed class CopyBuffer : IDisposable
{
    private const int Capacity = 1 << 16;
    private const int DoubleType = 701;

    private readonly NpgsqlRawCopyStream stream;
    private readonly short columns;
    private byte[] bytes = new byte[Capacity];
    private int used;

    public CopyBuffer(NpgsqlConnection connection, string statement)
    {
        stream = connection.BeginRawBinaryCopy(statement);
        columns = (short)(statement.AsSpan().Count(',') + 1);
        ReadOnlySpan<byte> header = [.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, .. new byte[8]];
        header.CopyTo(Take(header.Length));
    }

    public static void Copy<T>(NpgsqlConnection connection, string statement, IEnumerable<T> rows, Action<CopyBuffer, T> write)
    {
        if (!rows.Any())
        {
            return;
        }

        using var buffer = new CopyBuffer(connection, statement);
        foreach (var row in rows)
        {
            buffer.StartRow();
            write(buffer, row);
        }

        buffer.Complete();
    }

    public void StartRow() => BinaryPrimitives.WriteInt16BigEndian(Take(2), columns);

    public void Write(bool value) => Field(1)[0] = value ? (byte)1 : (byte)0;

    public void WriteReal(float value) => BinaryPrimitives.WriteSingleBigEndian(Field(4), value);

    public void Write(int value) => BinaryPrimitives.WriteInt32BigEndian(Field(4), value);

    public void Write(long? value) => BinaryPrimitives.TryWriteInt64BigEndian(Field(value is null ? null : 8), value ?? 0);

    public void Write(double? value) => BinaryPrimitives.TryWriteDoubleBigEndian(Field(value is null ? null : 8), value ?? 0);

    public void Write(Guid? value) =>
        value.GetValueOrDefault().TryWriteBytes(Field(value is null ? null : 16), bigEndian: true, out _);

    public void Write(string? value) =>
        Encoding.UTF8.TryGetBytes(value, Field(value is null ? null : Encoding.UTF8.GetByteCount(value)), out _);

    public void Write(ReadOnlySpan<byte> value) => value.CopyTo(Field(value.Length));

    public void WriteArray(IEnumerable<double>? values)
    {
        if (values is null)
        {
            Field(null);
            return;
        }

        Write([.. values.Select(value => (double?)value)]);
    }

    public void Write(ReadOnlySpan<double?> values)
    {
        var length = 20;
        foreach (var value in values)
        {
            length += value is null ? 4 : 12;
        }

        // The field's length; then one dimension, whether there are nulls, the type, the count and the first subscript.
        ReadOnlySpan<int> header = [length, 1, length < 20 + (12 * values.Length) ? 1 : 0, DoubleType, values.Length, 1];
        foreach (var word in header)
        {
            BinaryPrimitives.WriteInt32BigEndian(Take(4), word);
        }

        foreach (var value in values)
        {
            Write(value);
        }
    }

    public void Complete()
    {
        BinaryPrimitives.WriteInt16BigEndian(Take(2), -1);
        Flush(0);
    }

    public void Dispose() => stream.Dispose();

    // A null field has the length −1 and no room, so nothing gets written to it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Field(int? length)
    {
        BinaryPrimitives.WriteInt32BigEndian(Take(4), length ?? -1);
        return Take(length ?? 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Take(int length)
    {
        if (used + length > bytes.Length)
        {
            Flush(length);
        }

        used += length;
        return bytes.AsSpan(used - length, length);
    }

    private void Flush(int roomNeeded)
    {
        stream.Write(bytes, 0, used);
        used = 0;
        if (roomNeeded > bytes.Length)
        {
            bytes = new byte[roomNeeded];
        }
    }
}

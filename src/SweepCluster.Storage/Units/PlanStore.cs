using Npgsql;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>
/// Plans a revision and stores its units piece by piece, so that workers lease them while the rest is planned. Whoever submits
/// the sweep does it, and the sweep's grain takes over if that process stops.
/// </summary>
public sealed class PlanStore(Database database)
{
    private static readonly TimeSpan BetweenClaims = TimeSpan.FromSeconds(2);

    /// <summary>Returns whether nobody else is planning the revision.</summary>
    public Task<bool> TryClaimAsync(int revision, CancellationToken cancellation) => ClaimAsync(revision, false, cancellation);

    /// <summary>Plans what is left. It stops early if the sweep has ended, or another process has stored a piece first.</summary>
    /// <exception cref="SweepFileException">The revision has failed, and the one before is the latest again.</exception>
    public async Task PlanAsync(int revision, SweepDefinition sweep, int threads, CancellationToken cancellation)
    {
        var position = await database.Control.GetAsync<Position>("plans/position", new { revision }, cancellation);
        if (position is null)
        {
            return;
        }

        var total = new PlanSummary(sweep) { Points = position.PlannedPoints, Units = position.Units };
        using var pieces = Planner.Pieces(sweep, total, position.PlannedEnd, threads, cancellation).GetEnumerator();
        try
        {
            var isStored = true;
            while (isStored && await HoldClaimAsync(revision, DedicatedThread.Run(pieces.MoveNext), cancellation))
            {
                isStored = await database.Bulk.InTransactionAsync(
                    connection => StoreAsync(connection, revision, sweep, pieces.Current, cancellation),
                    cancellation
                );
            }
        }
        catch (SweepFileException fault)
        {
            var error = $"{(fault.Line > 0 ? $"line {fault.Line}: " : "")}{fault.Message}. {fault.Fix}";
            await database.Bulk.RunAsync(
                "plans/reject",
                new
                {
                    revision,
                    name = sweep.Name,
                    error,
                },
                cancellation
            );
            throw;
        }
    }

    /// <summary>Stores a piece if it is the next. The last one proves the revision sound, and cancels earlier ones.</summary>
    internal static async Task<bool> StoreAsync(
        NpgsqlConnection connection,
        int revision,
        SweepDefinition sweep,
        PlanPiece piece,
        CancellationToken cancellation
    )
    {
        var range = new
        {
            revision,
            first = piece.First,
            end = piece.End,
            points = piece.Summary.Points,
            size = sweep.GridSize,
        };
        if (await connection.RunAsync("plans/advance", range, cancellation) == 0)
        {
            return false;
        }

        await AppendAsync(connection, revision, piece.Units, cancellation);
        if (piece.End == sweep.GridSize)
        {
            await connection.RunAsync("plans/cancel-earlier", new { revision }, cancellation);
        }

        return true;
    }

    /// <summary>Adds units to a revision whose row the transaction has locked.</summary>
    internal static async Task AppendAsync(
        NpgsqlConnection connection,
        int revision,
        IEnumerable<WorkUnit> units,
        CancellationToken cancellation
    )
    {
        var number = await connection.GetAsync<int>("plans/next-number", new { revision }, cancellation);

        void Write(CopyBuffer row, WorkUnit unit)
        {
            row.Write(revision);
            row.Write(number++);
            row.Write(unit.Method);
            row.Write(unit.FirstPoint);
            row.Write(unit.EndPoint);
            row.Write(unit.Batch?.First);
            row.Write(unit.Batch?.End);
            row.Write(unit.Seconds);
            row.Write(unit.IsDirect);
            row.Write(unit.Bytes);
            row.Write(unit.IsPriced);
            row.Write(unit.IsLowerBound);
            row.Write(unit.AwaitsSolutions);
            row.Write((long?)unit.SearchPlace);
        }

        await DedicatedThread.Run(() => CopyBuffer.Copy(connection, Sql.Get("plans/copy"), units, Write));
    }

    private async Task<bool> ClaimAsync(int revision, bool isHeld, CancellationToken cancellation) =>
        await database.Control.RunAsync("plans/claim", new { revision, isHeld }, cancellation) > 0;

    // A claim that cannot be renewed may lapse, which is harmless.
    private async Task<bool> HoldClaimAsync(int revision, Task<bool> planning, CancellationToken cancellation)
    {
        while (await Task.WhenAny(planning, Task.Delay(BetweenClaims, CancellationToken.None)) != planning)
        {
            await ((Task)ClaimAsync(revision, true, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return await planning;
    }

    private sealed record Position(long PlannedEnd, long PlannedPoints, int Units);
}

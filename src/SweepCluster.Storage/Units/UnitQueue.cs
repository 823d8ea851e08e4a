using SweepCluster.Numerics.Sampling;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>A unit that a worker holds until it commits it, lets it go or dies.</summary>
/// <param name="FailedAttempts">The earlier attempts that threw or whose worker died.</param>
/// <param name="Error">The cause of the latest failure.</param>
internal sealed record LeasedUnit(
    int Number,
    string Method,
    long FirstPoint,
    long EndPoint,
    long? FirstSample,
    long? EndSample,
    double Seconds,
    int FailedAttempts,
    string? Error
)
{
    public const int MaxAttempts = 4;

    /// <summary>Storing the failed rows of a unit that is given up builds its points too, and gets two attempts.</summary>
    public const int MaxAttemptsToBuildPoints = MaxAttempts + 2;

    public bool IsGivenUp => FailedAttempts >= MaxAttempts;

    /// <summary>A batch that is given up needs none: its point fails when its batches are merged.</summary>
    public bool BuildsPoints => FailedAttempts < (FirstSample is null ? MaxAttemptsToBuildPoints : MaxAttempts);

    /// <summary>It may be what kills workers, so it takes no other unit down with it.</summary>
    public bool RunsAlone => FailedAttempts >= 2 && BuildsPoints;

    public static string GivenUpReason(string? error) =>
        $"given up after {MaxAttempts} tries: {error}; resume the sweep to try again";

    public WorkUnit ToUnit() =>
        new(
            Method,
            FirstPoint,
            EndPoint,
            FirstSample is { } first && EndSample is { } end ? new SampleRange(first, end) : null,
            Seconds
        );
}

/// <summary>The work units of every sweep, and who holds which.</summary>
internal sealed class UnitQueue(Database database)
{
    /// <summary>Stores all of a revision's units or none. Returns false if another process is at it.</summary>
    public Task<bool> PlanAsync(int revision, IEnumerable<WorkUnit> units, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                if (!await connection.GetAsync<bool>("units/try-lock-plan", new { revision }, cancellation))
                {
                    return false;
                }

                if (await connection.GetAsync<bool?>("units/is-planned", new { revision }, cancellation) is false)
                {
                    await DedicatedThread.Run(() => connection.Copy("units/copy", units.Index(), (row, each) =>
                        {
                            row.Write(revision);
                            row.Write(each.Index);
                            row.Write(each.Item.Method);
                            row.Write(each.Item.FirstPoint);
                            row.Write(each.Item.EndPoint);
                            row.WriteOptional(each.Item.Batch?.First);
                            row.WriteOptional(each.Item.Batch?.End);
                            row.Write(each.Item.Seconds);
                        }));
                    await connection.RunAsync("units/mark-planned", new { revision }, cancellation);
                }

                return true;
            },
            cancellation
        );

    public Task<List<LeasedUnit>> LeaseAsync(int revision, int worker, int count, CancellationToken cancellation) =>
        database.Queue.ListAsync<LeasedUnit>(
            "units/lease",
            new
            {
                revision,
                worker,
                count,
            },
            cancellation
        );

    /// <summary>Puts back, without counting an attempt, the units that are leased to the worker and that it does not hold.</summary>
    public Task ReleaseOthersAsync(
        int worker,
        IReadOnlyCollection<(int Revision, int Number)> held,
        CancellationToken cancellation
    ) =>
        database.Control.RunAsync(
            "units/release-others",
            new
            {
                worker,
                revisions = held.Select(unit => unit.Revision).ToArray(),
                numbers = held.Select(unit => unit.Number).ToArray(),
            },
            cancellation
        );

    public Task<int> RecordFailureAsync(int revision, int number, int worker, string error, CancellationToken cancellation) =>
        database.Control.RunAsync(
            "units/record-failure",
            new
            {
                revision,
                number,
                worker,
                error,
            },
            cancellation
        );

    /// <summary>Puts back, as failed attempts, the units of workers that are gone. Returns how many.</summary>
    public Task<int> ReclaimAsync(int revision, CancellationToken cancellation) =>
        database.Control.RunAsync("units/reclaim", new { revision }, cancellation);
}

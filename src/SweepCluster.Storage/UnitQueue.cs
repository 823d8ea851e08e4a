using SweepCluster.Numerics.Sampling;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>A unit that a worker holds until it commits it, lets it go or dies.</summary>
/// <param name="Strikes">The earlier tries that threw or whose worker died.</param>
/// <param name="Error">The cause of the latest strike.</param>
internal sealed record LeasedUnit(
    int Number,
    string Method,
    long FirstPoint,
    long EndPoint,
    long? FirstSample,
    long? EndSample,
    double Seconds,
    int Strikes,
    string? Error
)
{
    public const int StrikeLimit = 4;

    /// <summary>It may be what kills workers, so it runs alone and takes no other unit down with it.</summary>
    public bool IsSuspect => Strikes >= 2;

    public bool IsHopeless => Strikes >= StrikeLimit;

    public static string GivenUpReason(string? error) =>
        $"given up after {StrikeLimit} tries: {error}; resume the sweep to try again";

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
        database.Control.ListAsync<LeasedUnit>(
            "units/lease",
            new
            {
                revision,
                worker,
                count,
            },
            cancellation
        );

    /// <summary>Puts back, without blame, whatever is leased to the worker and not among those that it holds.</summary>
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

    public Task<int> StrikeAsync(int revision, int number, int worker, string error, CancellationToken cancellation) =>
        database.Control.RunAsync(
            "units/strike",
            new
            {
                revision,
                number,
                worker,
                error,
            },
            cancellation
        );

    /// <summary>Puts back, with a strike, the units of workers that are gone. Returns how many.</summary>
    public Task<int> ReclaimAsync(int revision, CancellationToken cancellation) =>
        database.Control.RunAsync("units/reclaim", new { revision }, cancellation);
}

using System.Text.Json.Serialization;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>How far a sweep has come. Seconds are predicted CPU time.</summary>
/// <param name="Threads">The threads of the live workers that may work on it.</param>
/// <param name="IsOutdated">Whether it needs algorithm versions older than this program's.</param>
/// <param name="UnitsUnpriced">While there are any, <paramref name="Seconds"/> is extrapolated and more units may come.</param>
/// <param name="HasPrice">Whether every method has a priced point to extrapolate from.</param>
/// <param name="Stage">What the unit that has run for longest is doing; null if none has run for a second.</param>
/// <param name="StageSeconds">For how long that unit has run.</param>
/// <param name="IsLowerBound">Whether the price of a unit that is left is only the least that it takes.</param>
public sealed record Progress(
    int Id,
    string Name,
    int Revision,
    string State,
    string? Error,
    long Points,
    DateTime SubmittedAt,
    DateTime? FinishedAt,
    long Units,
    long UnitsDone,
    double Seconds,
    double SecondsDone,
    long FailedResults,
    long Threads,
    bool IsPlanned,
    bool IsOutdated,
    long UnitsUnpriced = 0,
    bool HasPrice = true,
    string? Stage = null,
    double StageSeconds = 0,
    bool IsLowerBound = false
)
{
    /// <summary>Whether the database has no room, which also keeps workers from joining.</summary>
    public bool IsDiskFull { get; init; }

    public bool IsActive => State is "queued" or "running";

    public double Fraction => IsPlanned && HasPrice && Seconds > 0 ? SecondsDone / Seconds : 0;
}

/// <summary>A unit whose latest attempt failed.</summary>
public sealed record UnitError(int Number, string Method, int FailedAttempts, bool IsGivenUp, string Error);

/// <summary>
/// The points at which a method ended with one status, how many have a reason, and the first of those. Points whose solved
/// condition is always true, and those where it never is, have outcomes of their own.
/// </summary>
public sealed record Outcome(
    string Method,
    string Status,
    long Points,
    long Reused,
    double Events,
    long WithReason,
    string? Reason,
    [property: JsonIgnore] string? CodeTexts
)
{
    /// <summary>Of the first reason's statements.</summary>
    public string[] Codes => CodeTexts?.Split(' ') ?? [];

    public string? Code => Codes.FirstOrDefault();
}

public sealed record Agreement(string Method, long Points, double MedianAbsLog10Ratio, double WorstAbsLog10Ratio, double? RmsZ);

public sealed record BriefResult(
    long Point,
    string Params,
    long? Start,
    long? Target,
    string Method,
    string Status,
    double? Log10Mtc,
    double? RelStderr,
    double? Log10Probability,
    double? ProbabilityRelStderr,
    double? LogLikelihood
);

/// <summary>What the commands show of a sweep.</summary>
public sealed class ProgressStore(Database database)
{
    // A probe leaves dead rows in the catalog.
    private const int MillisecondsBetweenProbes = 15_000;

    private long nextProbe;
    private bool wasDiskFull;

    /// <summary>Null if the sweep has been deleted.</summary>
    public Task<Progress?> GetAsync(int id, CancellationToken cancellation) =>
        database.Queue.GetAsync<Progress>("progress/get", new { id, algorithms = SweepStore.OwnAlgorithms }, cancellation);

    /// <summary>Of the latest revision of every name, oldest first.</summary>
    public Task<List<Progress>> ListAsync(CancellationToken cancellation) =>
        database.Bulk.ListAsync<Progress>("progress/list", new { algorithms = SweepStore.OwnAlgorithms }, cancellation);

    /// <summary>
    /// Marks a sweep that is held up by a full disk. Workers cannot store that, so this may try a write itself.
    /// </summary>
    public async Task<Progress> CheckDiskAsync(Progress progress, CancellationToken cancellation)
    {
        var isFull = database.Retry.IsDiskFull;
        if (!isFull && progress is { IsActive: true, Threads: 0 })
        {
            if (Environment.TickCount64 >= nextProbe)
            {
                wasDiskFull = await ProbeDiskAsync(cancellation);
                nextProbe = Environment.TickCount64 + MillisecondsBetweenProbes;
            }

            isFull = wasDiskFull;
        }

        return progress with
        {
            IsDiskFull = isFull && progress.IsActive,
        };
    }

    public Task<List<UnitError>> UnitErrorsAsync(int id, CancellationToken cancellation) =>
        database.Queue.ListAsync<UnitError>("progress/unit-errors", new { id }, cancellation);

    public Task<List<Outcome>> OutcomesAsync(int id, CancellationToken cancellation) =>
        database.Bulk.ListAsync<Outcome>("progress/outcomes", new { id }, cancellation);

    public Task<List<Agreement>> AgreementAsync(int id, CancellationToken cancellation) =>
        database.Control.ListAsync<Agreement>("progress/agreement", new { id }, cancellation);

    /// <summary>The results of the first <paramref name="limit"/> points.</summary>
    public Task<List<BriefResult>> FirstResultsAsync(int id, int limit, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefResult>("progress/first-results", new { id, limit }, cancellation);

    // A login that may not make temporary tables, or a standby, tells nothing.
    private async Task<bool> ProbeDiskAsync(CancellationToken cancellation)
    {
        try
        {
            await database.Control.RunAsync("progress/write-page", cancellation: cancellation);
            return false;
        }
        catch (PostgresException error)
        {
            return DatabaseFaults.IsDiskFull(error);
        }
    }
}

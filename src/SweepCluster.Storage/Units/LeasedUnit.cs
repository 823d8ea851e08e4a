using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>A unit that a worker holds until it commits it, lets it go or dies.</summary>
/// <param name="FailedAttempts">The earlier attempts that threw or whose worker died.</param>
/// <param name="Error">The cause of the latest failure.</param>
public sealed record LeasedUnit(
    int Number,
    string Method,
    long FirstPoint,
    long EndPoint,
    long? FirstSample,
    long? EndSample,
    double Seconds,
    bool IsDirect,
    long Bytes,
    int FailedAttempts,
    string? Error,
    bool IsPriced = true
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

    public static string GivenUpReason(int attempts, string cause)
    {
        var outcome =
            attempts == 0 ? "not computed"
            : attempts < MaxAttempts ? "given up"
            : $"given up after {MaxAttempts} tries";
        return $"{outcome}: {cause}; resume the sweep to try again";
    }

    public WorkUnit ToUnit()
    {
        (long, long)? batch = FirstSample is null ? null : (FirstSample.Value, EndSample!.Value);
        return new(Method, FirstPoint, EndPoint, Seconds)
        {
            Batch = batch,
            IsDirect = IsDirect,
            Bytes = Bytes,
            IsPriced = IsPriced,
        };
    }
}

/// <summary>A unit that is ready to commit.</summary>
/// <param name="Cause">Why it is given up; null if it is done.</param>
public sealed record FinishedUnit(LeasedUnit Unit, UnitOutput Output, string? Cause = null);

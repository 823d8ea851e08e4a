using Microsoft.Extensions.Logging;

namespace SweepCluster.Cluster;

/// <summary>Every line that a worker logs, apart from those of <see cref="Storage.Retry"/>.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "Unit {Unit} of revision {Revision} threw: {Cause}")]
    public static partial void UnitThrew(this ILogger logger, int unit, int revision, string cause, Exception error);

    [LoggerMessage(LogLevel.Information, "Unit {Unit} of revision {Revision} waits for {Gigabytes:0.0#} GB of memory")]
    public static partial void UnitWaitsForMemory(this ILogger logger, int unit, int revision, double gigabytes);

    [LoggerMessage(LogLevel.Information, "Took back {Count} units of '{Sweep}' from workers that are gone")]
    public static partial void UnitsReclaimed(this ILogger logger, int count, string sweep);

    [LoggerMessage(LogLevel.Warning, "Revision {Revision} has failed: {Cause}")]
    public static partial void SweepFailed(this ILogger logger, int revision, string cause, Exception error);

    [LoggerMessage(LogLevel.Warning, "Joining the cluster again: {Cause}")]
    public static partial void Rejoining(this ILogger logger, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Still joining: every other worker must be reachable from here, and this one at {Address}. See --advertise and --port"
    )]
    public static partial void SlowToJoin(this ILogger logger, string address);

    [LoggerMessage(LogLevel.Information, "Draining: finishing the running units and taking no more")]
    public static partial void Draining(this ILogger logger);
}

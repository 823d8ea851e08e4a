using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace SweepCluster.Storage;

/// <summary>Which errors of a step lead to another attempt.</summary>
/// <param name="WaitsOut">Those that are not the step's fault. They are retried for <see cref="MaxWait"/>.</param>
/// <param name="Counts">Those among the others that get <see cref="Retry.MaxAttempts"/> attempts. The rest get one.</param>
public sealed record RetryRule(Func<Exception, bool> WaitsOut, Func<Exception, bool>? Counts = null)
{
    /// <summary>Waits out a database outage, and counts the database's other transient faults.</summary>
    public static RetryRule Transient { get; } = new(DatabaseFaults.IsOutage, DatabaseFaults.IsTransient);

    /// <summary>Waits out a database outage, and counts every other error.</summary>
    public static RetryRule AnyError { get; } = new(DatabaseFaults.IsOutage, _ => true);

    public TimeSpan MaxWait { get; init; } = TimeSpan.MaxValue;
}

/// <summary>
/// A process's one way to try a step again. No retry is silent: each cause is logged at once, and once a minute while it lasts.
/// </summary>
public sealed partial class Retry(ILogger logger, TimeProvider time)
{
    public const int MaxAttempts = 4;

    // Several times the longest wait between attempts.
    private static readonly TimeSpan DiskFullMemory = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMinutes(1);
    private static readonly ResiliencePropertyKey<Func<Exception, bool>> ShouldRetry = new(nameof(ShouldRetry));

    private readonly Dictionary<string, long> reportedAt = [];
    private readonly Lock gate = new();
    private long? diskFullAt;

    /// <summary>Whether a step has just failed for lack of room on the database's disk.</summary>
    public bool IsDiskFull
    {
        get
        {
            lock (gate)
            {
                return diskFullAt is { } at && time.GetElapsedTime(at) < DiskFullMemory;
            }
        }
    }

    // Made at the first failure. Compiling Polly would add a tenth to the time of every short command.
    private ResiliencePipeline Pipeline => field ??= CreatePipeline(time);

    /// <param name="cancellation">Ends the retries. The first attempt is made in any case.</param>
    public async Task<T> RunAsync<T>(Func<Task<T>> step, RetryRule rule, CancellationToken cancellation)
    {
        var started = time.GetTimestamp();
        try
        {
            return await step();
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return await RepeatAsync(error, started, step, rule, cancellation);
        }
    }

    /// <summary>Logs an error unless its cause was logged within the last minute. Steps on a timer call it too.</summary>
    public void Report(Exception error)
    {
        var isOutage = DatabaseFaults.IsOutage(error);
        var cause = DatabaseFaults.Explain(isOutage && error is StorageException ? error.InnerException! : error);
        lock (gate)
        {
            diskFullAt = DatabaseFaults.IsDiskFull(error) ? time.GetTimestamp() : diskFullAt;
            foreach (var old in reportedAt.Where(report => time.GetElapsedTime(report.Value) >= ReportInterval).ToList())
            {
                reportedAt.Remove(old.Key);
            }

            if (!reportedAt.TryAdd(cause, time.GetTimestamp()))
            {
                return;
            }
        }

        if (isOutage)
        {
            LogWaiting(cause, error);
        }
        else
        {
            LogRetrying(cause, error);
        }
    }

    /// <summary>Logs the end of an outage, so that the next one is logged at once.</summary>
    public void ReportRecovery()
    {
        lock (gate)
        {
            reportedAt.Clear();
        }

        LogRecovered();
    }

    private static ResiliencePipeline CreatePipeline(TimeProvider time)
    {
        var options = new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Linear,
            Delay = TimeSpan.FromMilliseconds(250),
            MaxDelay = TimeSpan.FromSeconds(1),
            ShouldHandle = attempt =>
            {
                var shouldRetry = attempt.Context.Properties.GetValue(ShouldRetry, _ => false);
                return new(attempt.Outcome.Exception is { } error && shouldRetry(error));
            },
        };
        return new ResiliencePipelineBuilder { TimeProvider = time }
            .AddRetry(options)
            .Build();
    }

    private async Task<T> RepeatAsync<T>(
        Exception first,
        long started,
        Func<Task<T>> step,
        RetryRule rule,
        CancellationToken cancellation
    )
    {
        var failures = 0;
        bool Decide(Exception error)
        {
            var isAllowed = rule.WaitsOut(error)
                ? time.GetElapsedTime(started) < rule.MaxWait
                : rule.Counts?.Invoke(error) == true && ++failures < MaxAttempts;
            if (!isAllowed || cancellation.IsCancellationRequested)
            {
                return false;
            }

            Report(error);
            return true;
        }

        // The pipeline is given the first failure too, so that it decides on it and waits after it as after any other.
        var attempts = 0;
        Task<T> Attempt() => attempts++ == 0 ? Task.FromException<T>(first) : step();
        var context = ResilienceContextPool.Shared.Get(cancellation);
        context.Properties.Set(ShouldRetry, Decide);
        try
        {
            return await Pipeline.ExecuteAsync(_ => new ValueTask<T>(Attempt()), context);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Cause}")]
    private partial void LogWaiting(string cause, Exception error);

    [LoggerMessage(LogLevel.Warning, "Trying again after an error: {Cause}")]
    private partial void LogRetrying(string cause, Exception error);

    [LoggerMessage(LogLevel.Information, "The database answers again")]
    private partial void LogRecovered();
}

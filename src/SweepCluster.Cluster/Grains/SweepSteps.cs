using Microsoft.Extensions.Logging;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>Runs a sweep's planning and aggregation. A step that fails every attempt fails the sweep, with the cause.</summary>
internal sealed class SweepSteps(Database database, ILogger logger)
{
    /// <summary>Returns what the step returns, or false if the sweep has been failed.</summary>
    /// <param name="failure">What to say of the sweep, before the cause.</param>
    public async Task<bool> RunAsync(int revision, Func<Task<bool>> step, string failure, CancellationToken cancellation)
    {
        try
        {
            return await database.Retry.RunAsync(step, RetryRule.AnyError, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var cause = $"{failure}: {DatabaseFaults.Explain(error)}";
            await new SweepStore(database).FailAsync(revision, cause, cancellation);
            logger.SweepFailed(revision, cause, error);
            return false;
        }
    }
}

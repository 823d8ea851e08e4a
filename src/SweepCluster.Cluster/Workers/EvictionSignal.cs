namespace SweepCluster.Cluster.Workers;

/// <summary>
/// The news that this silo is dead to the others. It replaces Orleans' own handler, which would crash the process.
/// </summary>
internal sealed class EvictionSignal : IFatalErrorHandler, IDisposable
{
    private readonly CancellationTokenSource raised = new();
    private string? reason;

    public string? Reason => reason;

    public CancellationToken Token => raised.Token;

    public void Raise(string why)
    {
        if (Interlocked.CompareExchange(ref reason, why, null) is null)
        {
            _ = raised.CancelAsync();
        }
    }

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        Raise(exception?.Message ?? "the other workers could not reach this one and voted it dead");

    public void Dispose()
    {
        // A silo that is being torn down may still report; the first reason stands, so the source is not touched again.
        Interlocked.CompareExchange(ref reason, "it has left", null);
        raised.Dispose();
    }
}

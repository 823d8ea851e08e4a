using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// Adds up the predicted time of the searches and solutions at one point, and stops those that are too long for planning. An
/// analysis keeps only finished work, so what was stopped can be asked for again.
/// </summary>
internal sealed class WorkMeter(CancellationToken cancellation)
{
    /// <summary>What one check or one price may spend: about a million jumps found, and their states put in order.</summary>
    public const double QuickSeconds = 0.4;

    // Once that has run out, the point's other prices would mostly repeat the same search.
    private const double SecondsAfterRunningOut = 0.1;

    private double limit = double.PositiveInfinity;

    public double Spent { get; private set; }

    /// <summary>
    /// Work that would take <see cref="Spent"/> past this is left for later, even within <see cref="Quickly"/>.
    /// </summary>
    public double Allowance { get; set; } = double.PositiveInfinity;

    /// <summary>Whether some work has been stopped for not being quick.</summary>
    public bool HasRunOut { get; private set; }

    /// <summary>The result of some work if that is quick, and otherwise what is made of its being stopped.</summary>
    public T Quickly<T>(Func<T> work, Func<TooLongException, T> otherwise)
    {
        var outer = limit;
        limit = Math.Min(outer, Spent + (HasRunOut ? SecondsAfterRunningOut : QuickSeconds));
        try
        {
            return work();
        }
        catch (TooLongException stop)
        {
            HasRunOut = true;
            return otherwise(stop);
        }
        finally
        {
            limit = outer;
        }
    }

    /// <summary>Counts work that had a limit of its own, and leaves as much for other work as there was.</summary>
    public void Count(double seconds)
    {
        Spent += seconds;
        limit += seconds;
    }

    /// <summary>Counts work that is about to be done.</summary>
    /// <exception cref="TooLongException">It is not quick, and must be.</exception>
    /// <exception cref="WorkDeferredException">It is over the <see cref="Allowance"/>.</exception>
    public void Spend(double seconds)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent +=
            Spent + seconds > Allowance ? throw new WorkDeferredException()
            : Spent + seconds > limit ? throw new TooLongException(Math.Max(seconds, QuickSeconds))
            : seconds;
    }
}

/// <summary>Some work is too long for planning. That says nothing of its answer.</summary>
internal sealed class TooLongException(double leastSeconds, double bytes = 0) : Exception
{
    public double LeastSeconds => leastSeconds;

    /// <summary>The memory that it is likely to need, if that is much.</summary>
    public double Bytes => bytes;
}

using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Grids;

/// <summary>
/// A search for values that many points share: a fit, or a solved parameter that holds for all the draws. On a cluster each is a
/// unit, which the points wait for and then look up by its key. Anywhere else it is made when a point first needs it.
/// </summary>
internal abstract class SharedSearch
{
    // The units of all of them are stored with the first piece of a plan.
    private const int SearchLimit = 100_000;

    private static readonly JsonSerializerOptions Format = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    private readonly ConcurrentDictionary<Guid, object> known = new();
    private readonly ConcurrentDictionary<Guid, SemaphoreSlim> turns = new();

    /// <summary>Names its units, which units.sql knows too.</summary>
    public abstract string Name { get; }

    /// <summary>What it does, as "fit b, d".</summary>
    public abstract string Title { get; }

    /// <summary>The mean predicted time of those that have been made here; null if none has.</summary>
    public double? Seconds => known.Values.Average(result => (double?)SecondsOf(result));

    protected abstract Type ResultType { get; }

    /// <summary>Equal wherever the same is searched for, in any sweep.</summary>
    public abstract Guid KeyOf(long index);

    /// <summary>A grid index for each different search.</summary>
    /// <exception cref="SweepFileException">They are too many.</exception>
    public List<long> ListIndices() =>
        Candidates().DistinctBy(KeyOf).Take(SearchLimit + 1).ToList() is { Count: <= SearchLimit } indices
            ? indices
            : throw new SweepFileException(
                InputCode.OverLimit,
                null,
                $"the searches to {Title} are over the limit of 1e5",
                "Give the other parameters fewer values, or split the sweep."
            );

    public bool Knows(Guid key) => known.ContainsKey(key);

    public void Restore(Guid key, byte[] stored) => known[key] = JsonSerializer.Deserialize(stored, ResultType, Format)!;

    public byte[] Save(long index, CancellationToken cancellation) =>
        JsonSerializer.SerializeToUtf8Bytes(Find(index, cancellation), ResultType, Format);

    /// <summary>Puts the values that it found among a combination's. Returns null, or else why it found none.</summary>
    public abstract Estimate? Apply(long index, double[] values, CancellationToken cancellation);

    /// <summary>The positions of the parameters that it gives values to.</summary>
    public abstract IReadOnlyList<int> Positions { get; }

    protected abstract IEnumerable<long> Candidates();

    protected abstract object Search(long index, CancellationToken cancellation);

    protected abstract double SecondsOf(object result);

    protected object Find(long index, CancellationToken cancellation)
    {
        var key = KeyOf(index);
        if (known.TryGetValue(key, out var result))
        {
            return result;
        }

        var turn = turns.GetOrAdd(key, _ => new(1));
        turn.Wait(cancellation);
        try
        {
            return known.GetOrAdd(key, _ => Search(index, cancellation));
        }
        finally
        {
            turn.Release();
        }
    }
}

using System.Text.Json;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>A <see cref="LeasedUnit"/> on the wire, which keeps Orleans out of the storage layer.</summary>
[GenerateSerializer]
[Immutable]
[Alias("leased-unit")]
internal readonly record struct LeasedUnitSurrogate(string Json);

[RegisterConverter]
internal sealed class LeasedUnitConverter : IConverter<LeasedUnit, LeasedUnitSurrogate>
{
    public LeasedUnit ConvertFromSurrogate(in LeasedUnitSurrogate surrogate) =>
        JsonSerializer.Deserialize<LeasedUnit>(surrogate.Json)!;

    public LeasedUnitSurrogate ConvertToSurrogate(in LeasedUnit value) => new(JsonSerializer.Serialize(value));
}

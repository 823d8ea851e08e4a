using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>A <see cref="LeasedUnit"/> on the wire, which keeps Orleans out of the storage layer.</summary>
[GenerateSerializer]
[Immutable]
[Alias("leased-unit")]
internal readonly record struct LeasedUnitSurrogate(
    int Number,
    string Method,
    long FirstPoint,
    long EndPoint,
    long? FirstSample,
    long? EndSample,
    double Seconds,
    int Strikes,
    string? Error
);

[RegisterConverter]
internal sealed class LeasedUnitConverter : IConverter<LeasedUnit, LeasedUnitSurrogate>
{
    public LeasedUnit ConvertFromSurrogate(in LeasedUnitSurrogate surrogate)
    {
        var (number, method, firstPoint, endPoint, firstSample, endSample, seconds, strikes, error) = surrogate;
        return new(number, method, firstPoint, endPoint, firstSample, endSample, seconds, strikes, error);
    }

    public LeasedUnitSurrogate ConvertToSurrogate(in LeasedUnit value) =>
        new(
            value.Number,
            value.Method,
            value.FirstPoint,
            value.EndPoint,
            value.FirstSample,
            value.EndSample,
            value.Seconds,
            value.Strikes,
            value.Error
        );
}

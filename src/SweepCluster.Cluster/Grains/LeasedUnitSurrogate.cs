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
    int FailedAttempts,
    string? Error
);

[RegisterConverter]
internal sealed class LeasedUnitConverter : IConverter<LeasedUnit, LeasedUnitSurrogate>
{
    public LeasedUnit ConvertFromSurrogate(in LeasedUnitSurrogate surrogate) =>
        new(
            surrogate.Number,
            surrogate.Method,
            surrogate.FirstPoint,
            surrogate.EndPoint,
            surrogate.FirstSample,
            surrogate.EndSample,
            surrogate.Seconds,
            surrogate.FailedAttempts,
            surrogate.Error
        );

    public LeasedUnitSurrogate ConvertToSurrogate(in LeasedUnit value) =>
        new(
            value.Number,
            value.Method,
            value.FirstPoint,
            value.EndPoint,
            value.FirstSample,
            value.EndSample,
            value.Seconds,
            value.FailedAttempts,
            value.Error
        );
}

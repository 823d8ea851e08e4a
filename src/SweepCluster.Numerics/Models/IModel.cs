namespace SweepCluster.Numerics.Models;

/// <summary>A population that changes by single births and deaths, with all its parameters fixed.</summary>
internal interface IModel
{
    /// <summary>Equal for models with equal rates.</summary>
    ContentKey Key { get; }

    /// <summary>Tabulates λ(n) and μ(n) for n = <paramref name="firstSize"/> and the sizes that follow.</summary>
    void TabulateRates(long firstSize, Span<double> births, Span<double> deaths);
}

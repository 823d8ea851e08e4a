namespace SweepCluster.Numerics.Models;

/// <summary>A population size and the events that change it, with all parameters fixed.</summary>
internal interface IModel
{
    /// <summary>Equal for models with equal rates.</summary>
    ContentKey Key { get; }

    IReadOnlyList<ModelEvent> Events { get; }

    /// <summary>Null in a constant environment.</summary>
    Switching? Environment { get; }

    /// <summary>Tabulates λ(n) and μ(n) from <paramref name="firstSize"/> on, where every jump is a single step.</summary>
    void TabulateRates(long firstSize, Span<double> births, Span<double> deaths);
}

/// <summary>An environment with two phases, which it leaves at constant rates. It starts from its stationary law.</summary>
/// <param name="Values">The value of e in each phase.</param>
internal sealed record Switching(double[] Values, double[] LeaveRates)
{
    public bool IsValid => Values.All(double.IsFinite) && LeaveRates.All(rate => rate >= 0) && double.IsNormal(LeaveRates.Sum());

    public double ShareOf(int phase) => LeaveRates[1 - phase] / (LeaveRates[0] + LeaveRates[1]);
}

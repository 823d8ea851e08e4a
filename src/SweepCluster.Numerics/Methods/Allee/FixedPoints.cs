using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>The sizes at which births balance deaths; each is null where the model has no such state.</summary>
/// <param name="PreColonization">n₁, the stable size that immigration keeps up.</param>
/// <param name="Threshold">n₂, the unstable Allee threshold.</param>
/// <param name="Colonized">n₃, the stable size of the established population; only with finite K.</param>
internal readonly record struct FixedPoints(double? PreColonization, double? Threshold, double? Colonized)
{
    public static FixedPoints Of(AlleeModel model)
    {
        // (λ − μ)(n + N) = c₃n³ + c₂n² + c₁n + c₀. It starts at c₀ ≥ 0, and its turning points bracket the roots.
        var c3 = -model.B / model.K;
        var c2 = model.B - 1 - (model.B * model.N / model.K);
        var c1 = model.R - model.N;
        var c0 = model.R * model.N;
        double Drift(double n) => (((((c3 * n) + c2) * n) + c1) * n) + c0;
        double FirstRoot(double before) => model.R == 0 ? 0 : Roots.LastPositive(Drift, 0, before);

        var spread = Math.Sqrt((c2 * c2) - (3 * c3 * c1));
        if (c2 > 0 && c1 < 0 && spread > 0)
        {
            var dip = -c1 / (c2 + spread);
            var peak = c3 < 0 ? (c2 + spread) / (-3 * c3) : double.MaxValue;
            if (Drift(dip) < 0 && Drift(peak) > 0)
            {
                var colonized = c3 < 0 ? Roots.LastPositive(Drift, peak, double.MaxValue) : (double?)null;
                return new(FirstRoot(dip), Roots.LastPositive(n => -Drift(n), dip, peak), colonized);
            }
        }

        if (!(Drift(double.MaxValue) < 0))
        {
            return default;
        }

        var only = FirstRoot(double.MaxValue);
        return model.B > 1 && only > model.N / (model.B - 1) ? new(null, null, only) : new(only, null, null);
    }
}

using SweepCluster.Numerics.Methods.Asymptotic;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Ssa;

namespace SweepCluster.Numerics.Methods;

/// <summary>Every method, in the order in which tables show them.</summary>
internal static class MethodCatalog
{
    /// <summary>The reference against which the surfaces compare the others.</summary>
    public static ExactMethod Exact { get; } = new();

    public static IReadOnlyList<IMethod> All { get; } =
    [
        Exact,
        new PaperMethod("asymptotic", PaperFormula.Asymptotic),
        new PaperMethod("limit_low", PaperFormula.LowLimit),
        new PaperMethod("limit_mid", PaperFormula.MidLimit),
        new PaperMethod("limit_high", PaperFormula.HighLimit),
        new SsaMethod(),
    ];

    public static IMethod Named(string name) => All.First(method => method.Name == name);
}

using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Methods.Continuum;
using SweepCluster.Numerics.Methods.Crossings;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Numerics.Methods.Ensemble;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Prehistory;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Numerics.Methods.Sensitivity;
using SweepCluster.Numerics.Methods.Splitting;
using SweepCluster.Numerics.Methods.Ssa;
using SweepCluster.Numerics.Methods.Trajectories;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods;

/// <summary>Every method and output, in the order in which tables show them.</summary>
internal static class MethodCatalog
{
    public static ExactMethod Exact { get; } = new();

    /// <summary>The method with which the surfaces compare the others. It comes first in <see cref="All"/>.</summary>
    public static IDirectMethod Reference => Exact;

    public static IReadOnlyList<IMethod> All { get; } =
    [
        Exact,
        new PaperMethod("asymptotic", PaperFormula.Asymptotic),
        new PaperMethod("limit_low", PaperFormula.LowLimit),
        new PaperMethod("limit_mid", PaperFormula.MidLimit),
        new PaperMethod("limit_high", PaperFormula.HighLimit),
        new ContinuumMethod("matched", 3, Matching.LogMean, 3.5e-7),
        new ContinuumMethod("wkb", 3, Wkb.LogMean, 1e-7, secondsPerPoint: 3.5e-4),
        new ContinuumMethod("diffusion", 2, Diffusion.LogMean, 1e-6),
        new SsaMethod(),
        new CrossingsMethod(),
        new SplittingMethod(),
    ];

    public static IReadOnlyList<IOutput> Outputs { get; } =
    [
        new QsdOutput(),
        new TrajectoriesOutput(),
        new EnsembleOutput(),
        new SensitivityOutput(),
        new DistributionOutput(),
        new PrehistoryOutput(),
    ];

    /// <summary>The methods, or the outputs, that can do a problem with these features, in words.</summary>
    public static string NameAble(Features features, bool amongOutputs) =>
        string.Join(
            " or ",
            (amongOutputs ? Outputs : All)
                .Where(method => (features & ~method.Supports) == 0)
                .Select(method => method.Name)
                .Take(3)
        );

    public static IMethod Named(string name) => All.First(method => method.Name == name);
}

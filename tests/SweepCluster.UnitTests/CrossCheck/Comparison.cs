using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>How one method or output is asked for and held to the reference. A new one is a row in <see cref="All"/>.</summary>
/// <param name="Options">Its options in the sweep file.</param>
/// <param name="Kinds">The kinds of number that the quick run must have compared.</param>
internal sealed record Comparison(
    string Name,
    Func<SmallModel, string> Options,
    Action<ReferenceSolver, Answer, Judge> Compare,
    params string[] Kinds
)
{
    public static Comparison[] All { get; } =
    [
        new("exact", ExactChecks.Options, ExactChecks.Passage, "mean", "cv", "chance", "risk", "quantile"),
        new("qsd", _ => "", ExactChecks.QuasiStationary, "size"),
        new("distribution", ExactChecks.DistributionOptions, ExactChecks.Distribution, "size", "long-run")
        {
            NeedsTarget = false,
        },
        new("sensitivity", _ => "parameters: [gain]", ExactChecks.Sensitivity, "mtc", "probability", "risk") { Share = 0.3 },
        new("ssa", _ => RunChecks.SsaOptions, RunChecks.Ssa, "mean", "square", "chance", "risk", "quantile"),
        new("crossings", _ => RunChecks.CrossingsOptions, RunChecks.Crossings, "mean", "square", "risk", "quantile"),
        new("splitting", _ => RunChecks.SplittingOptions, RunChecks.Splitting, "mean", "chance", "risk") { Share = 0.4 },
        new("ensemble", _ => RunChecks.EnsembleOptions, RunChecks.Ensemble, "mean", "variance", "quantile")
        {
            NeedsTarget = false,
        },
        new("trajectories", _ => PathChecks.Options, PathChecks.Trajectories, "step", "define") { NeedsTarget = false },
        .. "asymptotic limit_low limit_mid limit_high matched wkb diffusion"
            .Split(' ')
            .Select(name => new Comparison(name, _ => "", Approximation, "mean")),
        new("prehistory", _ => LongRunChecks.PrehistoryOptions, LongRunChecks.Prehistory, "size", "variance"),
    ];

    public bool NeedsTarget { get; init; } = true;

    /// <summary>Of the models at which it is asked for; under 1 if it is slow.</summary>
    public double Share { get; init; } = 1;

    // Nothing bounds their error at these sizes.
    private static void Approximation(ReferenceSolver reference, Answer answer, Judge judge)
    {
        if (answer.Estimate is { Status: Status.Ok, Log10Mean: var mean })
        {
            judge.Check("mean", double.IsFinite(mean ?? double.NaN), "is not finite");
        }
    }
}

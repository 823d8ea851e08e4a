using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Exports;

/// <summary>Which views hold what a sweep asks for.</summary>
public static class ViewNames
{
    public static string OfOutput(string output) =>
        output switch
        {
            "ensemble" or "distribution" => $"{output}s",
            "prehistory" => "prehistories",
            "sensitivity" => "sensitivities",
            _ => output,
        };

    /// <summary>Those that hold answers which <c>results</c> does not have.</summary>
    public static IEnumerable<string> BesideResults(SweepOutline sweep) =>
        [
            .. If(sweep.ValuesOf(MethodOption.Horizons.Name).Any(), "risks"),
            .. If(sweep.ValuesOf(MethodOption.Quantiles.Name).Any(each => each.Method == MethodCatalog.Exact.Name), "quantiles"),
            .. sweep.Methods.Intersect(MethodCatalog.Outputs.Select(output => output.Name)).Select(OfOutput),
            .. If(sweep.Solved is not null, "solutions"),
            .. If(sweep.Fitted.Any(), "fits"),
            .. If(sweep.Draws is not null, "summaries"),
        ];

    /// <summary>All that may have rows.</summary>
    public static IEnumerable<string> Of(SweepOutline sweep) =>
        BesideResults(sweep)
            .Union(["results", "provenance"])
            .Union(If(sweep.SamplingMethods.Any(), "quantiles"))
            .Union(If(sweep.Methods.Count() > 1, "surfaces", "agreement"))
            .Union(If(sweep.Methods.Contains("ensemble"), "ensemble_quantiles"))
            .Union(If(sweep.Fitted.Any(), "profiles", "fitted_counts"))
            .Union(If(sweep.Draws is not null, "importance"));

    private static string[] If(bool holds, params string[] names) => holds ? names : [];
}

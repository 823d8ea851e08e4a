using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>A solved parameter at one point, as it is stored.</summary>
/// <param name="Key">Names all that decides it.</param>
/// <param name="Value">Null unless the status is ok.</param>
public sealed record PointSolution(
    long Point,
    Guid Key,
    string Parameter,
    string Condition,
    double? Value,
    string Status,
    string? Code,
    string? Reason
)
{
    /// <summary>Null if the search did not end, and so must be tried again.</summary>
    internal Solution? Reusable =>
        Value is { } value ? new(value)
        : Status == Numerics.Core.Status.Undefined.Word() ? new(double.NaN, Estimate.Undefined(ReasonCodes.Parse(Code!), Reason!))
        : null;

    internal static PointSolution Of(Point listed, Guid key, SolvedParameter parameter, Solution solution) =>
        solution.Refusal is { } refusal
            ? new(
                listed.Index,
                key,
                parameter.Name,
                parameter.Condition,
                null,
                refusal.Status.Word(),
                refusal.CodeTexts.First(),
                refusal.Reason
            )
            : new(
                listed.Index,
                key,
                parameter.Name,
                parameter.Condition,
                solution.Value,
                Numerics.Core.Status.Ok.Word(),
                null,
                null
            );
}

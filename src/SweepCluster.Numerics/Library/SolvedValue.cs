using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;

namespace SweepCluster.Numerics;

/// <summary>The value at which a condition turns, or the reason for having none.</summary>
public sealed class SolvedValue
{
    private readonly Solution solution;

    internal SolvedValue(Solution solution) => this.solution = solution;

    /// <summary><c>ok</c>, <c>undefined</c> if there is no turn in the range, <c>skipped</c> or <c>failed</c>.</summary>
    public string Status => (solution.Refusal?.Status ?? Core.Status.Ok).Word();

    /// <summary>Why there is no value, and what to change.</summary>
    public string? Reason => solution.Refusal?.Reason;

    /// <inheritdoc cref="PassageTime.Code"/>
    public string? Code => solution.Refusal?.CodeTexts.FirstOrDefault();

    /// <summary>Null unless the status is <c>ok</c>.</summary>
    public double? Value => solution.Refusal is null ? solution.Value : null;
}

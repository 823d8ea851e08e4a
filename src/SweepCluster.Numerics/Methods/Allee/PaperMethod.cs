using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>
/// One of the paper's closed forms. It is evaluated wherever it is defined, also where its assumptions (r ≪ N, a high
/// threshold, infinite K) fail: showing where they fail is what the surfaces are for.
/// </summary>
internal sealed class PaperMethod(string name, Func<AlleeModel, double> logMean) : IDirectMethod
{
    public string Name => name;

    public int AlgorithmVersion => 1;

    public Features Supports => Features.None;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean];

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => 0;

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings) => 3e-7;

    public Estimate? FindRefusal(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.RequirePassage() switch
        {
            { IsUpward: false } => Estimate.Skipped(
                ReasonCode.OutsideTheory,
                "the paper's formulas give colonization times, and the target is below the start"
            ),
            { Model: AlleeModel { B: <= 1 } } => Estimate.Skipped(ReasonCode.OutsideTheory, "the paper's formulas need B > 1"),
            { Model: AlleeModel model } when model.R > 4 * model.N * model.B => Estimate.Skipped(
                ReasonCode.OutsideTheory,
                "the paper's formulas need r far below N, and have no meaning past r = 4NB"
            ),
            _ => null,
        };

    public Estimate Solve(ProblemAnalysis analysis, MethodSettings settings) =>
        Estimate.Ok(logMean((AlleeModel)analysis.Model) / Math.Log(10));
}

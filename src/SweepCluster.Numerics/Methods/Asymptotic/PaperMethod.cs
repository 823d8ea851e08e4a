using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Asymptotic;

/// <summary>
/// One of the paper's closed forms. It is evaluated wherever it is defined, also where its assumptions (r ≪ N, a high
/// threshold, infinite K) fail: showing where they fail is what the surfaces are for.
/// </summary>
internal sealed class PaperMethod(string name, Func<AlleeModel, double> logMean) : IDirectMethod
{
    public string Name => name;

    public int AlgorithmVersion => 1;

    public double PredictSeconds(Passage passage, MethodSettings settings) => 3e-7;

    public Estimate? Decline(Passage passage) =>
        passage switch
        {
            { Model: not AlleeModel } => Estimate.Skipped("the paper's formulas are for the allee model only"),
            { IsUpward: false } => Estimate.Skipped(
                "the paper's formulas give colonization times, and the target is below the start"
            ),
            { Model: AlleeModel { B: <= 1 } } => Estimate.Skipped("the paper's formulas need B > 1"),
            { Model: AlleeModel model } when model.R > 4 * model.N * model.B => Estimate.Skipped(
                "the paper's formulas need r far below N, and have no meaning past r = 4NB"
            ),
            _ => null,
        };

    public Estimate Solve(Passage passage, MethodSettings settings) =>
        Decline(passage) ?? Estimate.Ok(logMean((AlleeModel)passage.Model) / Math.Log(10));
}

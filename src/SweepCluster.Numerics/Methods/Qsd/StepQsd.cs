using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Exact;

namespace SweepCluster.Numerics.Methods.Qsd;

/// <summary><c>qsd</c> for a model with a step: the law just after one.</summary>
internal static class StepQsd
{
    /// <exception cref="NoAnswerException">There is no passage, or no chain can follow the step.</exception>
    public static void Check(ProblemAnalysis analysis)
    {
        if ((analysis.NoAnswer ?? ChainLimits.FindRefusal(analysis.Model, "ensemble")) is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }
    }

    /// <exception cref="NoAnswerException">There is none, or it is out of reach.</exception>
    public static Series[] Compute(ProblemAnalysis analysis)
    {
        Check(analysis);
        var budget = new OperationBudget(analysis.Cancellation);
        var rows = DrawRefinement.Solve(analysis, each => new ExactSteps(each, budget).FindQuasiStationaryLaw());
        Series[] series =
        [
            .. from row in rows
            where row.Key.Kind == ResultKind.Size
            orderby row.Key.Species, row.Key.Size
            group row by row.Key.Species into sizes
            select new Series(
                "exact",
                [.. sizes.Select(row => (double)row.Key.Size)],
                [.. sizes.Select(row => Math.Min(0, row.Value))]
            )
            {
                Variable = analysis.Model.Definition.Species[sizes.Key],
            },
        ];
        return IOutput.WithNote(series, rows.Note);
    }
}

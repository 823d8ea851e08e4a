using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary><c>exact</c>: the reference. It suits every point whose states can be listed.</summary>
internal sealed class ExactMethod : IDirectMethod
{
    // A species without a bound is solved within several before one is found that does not matter.
    private const double SolvesPerUnboundedSpecies = 6;

    public string Name => "exact";

    public int AlgorithmVersion => 1;

    public Features Supports => Features.Homogeneous;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean, Quantity.Cv, Quantity.Events, Quantity.Log10Probability];

    public IReadOnlyList<MethodOption> Options => [MethodOption.Horizons];

    public double PredictSeconds(Problem problem, MethodSettings settings)
    {
        if (problem.Passage is { } passage)
        {
            var horizons = passage.IsSingleStep ? settings.List(MethodOption.Horizons).Length : 0;
            return StateSpace.PredictSeconds(passage) + (passage.Length * horizons * PassageLaw.SecondsPerState);
        }

        var states = problem.FirstStates;
        return states.PredictSeconds() * (1 + (SolvesPerUnboundedSpecies * states.IsCut.Count(isCut => isCut)));
    }

    public double PredictBytes(Problem problem) =>
        problem.Passage is { IsSingleStep: true } || !problem.IsHomogeneous
            ? 0
            : NoAnswerException.Catch(() => problem.FirstStates.Bytes * (problem.FirstStates.IsCut.Contains(true) ? 8 : 1), _ => 0);

    public Estimate? FindRefusal(Problem problem, MethodSettings settings) =>
        problem.Passage is { } passage ? StateSpace.FindRefusal(passage.Length, passage.Transitions) : problem.NoMean ?? problem.FirstStates.Refusal;

    public Estimate Solve(Problem problem, MethodSettings settings)
    {
        var moments = problem.States.Moments;
        var estimate = moments.ToEstimate();
        if (estimate.Status != Status.Ok)
        {
            return estimate;
        }

        return WithRisks(estimate, problem, settings.List(MethodOption.Horizons))
            .With(Quantity.Log10Probability, problem.Question.Failure is null ? null : Math.Min(0, moments.Probability.Log10))
            .WithNote(CeilingEffect.Describe(problem));
    }

    public Estimate?[] SolveTogether(IReadOnlyList<Problem?> problems, MethodSettings settings) =>
        settings.List(MethodOption.Horizons).Length + settings.List(MethodOption.Quantiles).Length > 0
            ? new Estimate?[problems.Count]
            : Array.ConvertAll(StateSpace.SolveTogether([.. problems.Select(problem => problem?.Passage)]), moments => moments?.ToEstimate());

    // The mean stands even where the risks cannot be given.
    private static Estimate WithRisks(Estimate mean, Problem problem, double[] horizons) =>
        horizons.Length == 0
            ? mean
            : NoAnswerException.Catch(
                () =>
                {
                    var law = new PassageLaw(problem.RequirePassage());
                    return mean with { Risks = Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, law.Log10Within(horizon))) };
                },
                outcome => mean with { Reason = $"no exact risks: {outcome.Reason}" }
            );
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Qsd;

/// <summary><c>qsd</c>: the law of the size among populations whose passage has not ended after a long time.</summary>
internal sealed class QsdOutput : IOutput
{
    private const long StateLimit = IOutput.RowLimit / 4;
    private const double Confirmed = 1e-4;
    private const double Settled = 1e-11;
    private const double SecondsPerTransition = 4e-7;

    // Steps times transitions: some seconds.
    private const double WorkLimit = 3e8;

    public string Name => "qsd";

    public int AlgorithmVersion => 3;

    public Features Supports => Features.Homogeneous;

    public double PredictSeconds(ProblemAnalysis analysis, MethodSettings settings) =>
        (Checked(analysis, analysis.FirstStates).Transitions * SecondsPerTransition)
        + (analysis.Passage is null ? 3 * analysis.FirstStates.PredictSeconds() : 0);

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        MethodCatalog.Exact.PredictBytes(analysis, MethodSettings.Defaults);

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var states = Checked(analysis, analysis.States);
        return
        [
            .. Marginals(analysis, states),
            .. from curve in analysis.Passage is { } passage ? PaperCurves.For(passage) : []
            let sizes = Enumerable
                .Range(curve.FirstSize, (int)analysis.Problem.Target! - curve.FirstSize)
                .Select(size => (double)size)
                .ToArray()
            let logs = Array.ConvertAll(sizes, size => curve.Log((int)size) / Math.Log(10))
            where logs.All(double.IsFinite)
            select new Series(curve.Name, sizes, logs),
        ];
    }

    // Near a bound that is no part of the model the law is distorted, so only the sizes that a wider bound confirms are kept.
    // Single steps are in detailed balance there, and need no such check.
    private static IEnumerable<Series> Marginals(ProblemAnalysis analysis, StateSpace states)
    {
        var (chain, masses) = LeadingEigenvector(analysis, states);
        var isDistorted = states.IsCut.Contains(true) && states.Passage is not { IsSingleStep: true };
        var wider = isDistorted
            ? Checked(
                analysis,
                new(
                    analysis,
                    states.Bounds.Widened(bound =>
                        states.IsCut[bound] ? analysis.PassageBounds.Starting.LargestStep(states.Bounds, bound) : 0
                    )
                )
            )
            : states;
        var (widerChain, widerMasses) = isDistorted ? LeadingEigenvector(analysis, wider) : (chain, masses);
        foreach (var (species, name) in analysis.Model.Definition.Species.Index().Where(each => states.Bounds.Tracks(each.Index)))
        {
            var rows = widerChain.Marginal(species, widerMasses);
            if (isDistorted)
            {
                var first = chain.Marginal(species, masses).ToDictionary();
                rows = Array.FindAll(rows, row => row.Mass.IsWithin(Confirmed, first.GetValueOrDefault(row.Size)));
            }

            yield return new("exact", [.. rows.Select(row => (double)row.Size)], [.. rows.Select(row => row.Mass.Log10)])
            {
                Variable = name,
            };
        }
    }

    private static StateSpace Checked(ProblemAnalysis analysis, StateSpace states) =>
        (analysis.NoMean ?? states.NoMean) is { } noMean ? throw new NoAnswerException(noMean)
        : states is { Count: <= StateLimit, Transitions: <= 20 * StateLimit } ? states
        : throw NoAnswerException.Skip(
            ReasonCode.TooManyStates,
            "the sizes are over the limit of 5e5 for qsd, or their jumps over 1e7; give a nearer target"
        );

    // Inverse iteration: the time spent in each state, from the latest guess, is the next guess. The error shrinks by the ratio
    // of the relaxation time to the passage time at each step, and every state is watched, however improbable.
    private static (Chain Chain, WideNumber[] Masses) LeadingEigenvector(ProblemAnalysis analysis, StateSpace states)
    {
        // A run that can no longer succeed is still open until it fails.
        var chain =
            analysis.Question.Failure is not null && states.Chain.LeavesOutStates
                ? new(analysis, Chain.Complete(new(analysis, states.Bounds)), KeptStates.LeadingToExit)
                : states.Chain;
        var mostSteps = Math.Clamp(WorkLimit / Math.Max(states.Transitions, chain.Transitions), 5, 20_000);
        var elimination = IElimination.Of(chain);
        var masses = chain.Initial();
        for (var step = 0; step < mostSteps; step++)
        {
            chain.Cancellation.ThrowIfCancellationRequested();
            var before = masses;
            var times = elimination.Occupy(masses);
            var total = times.Sum();
            masses = Array.ConvertAll(times, time => time / total);
            if (chain.States.All(state => Math.Abs((before[state] / masses[state]).ToDouble() - 1) < Settled))
            {
                return (chain, masses);
            }
        }

        throw NoAnswerException.Skip(
            ReasonCode.NoSteadyLaw,
            "the sizes settle into no quasi-stationary law: some are left for good, or the target comes as fast as they relax"
        );
    }
}

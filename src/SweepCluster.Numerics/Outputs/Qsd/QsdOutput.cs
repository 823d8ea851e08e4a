using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Elimination;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Asymptotic;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Outputs.Qsd;

/// <summary><c>qsd</c>: the law of the size among populations that have not reached the target after a long time.</summary>
internal sealed class QsdOutput : IOutput
{
    private const long StateLimit = IOutput.RowLimit / 4;
    private const double Settled = 1e-11;
    private const double SecondsPerTransition = 4e-7;

    // Steps times transitions: some seconds.
    private const double WorkLimit = 3e8;

    public string Name => "qsd";

    public int AlgorithmVersion => 1;

    public Features Supports => Features.Homogeneous;

    public double PredictSeconds(Problem problem, MethodSettings settings) =>
        (Checked(problem, problem.FirstStates).Transitions * SecondsPerTransition) + (problem.Passage is null ? 3 * problem.FirstStates.PredictSeconds() : 0);

    public double PredictBytes(Problem problem) => MethodCatalog.Exact.PredictBytes(problem);

    public Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream)
    {
        var states = Checked(problem, problem.States);
        var masses = LeadingEigenvector(states.Chain, Math.Clamp(WorkLimit / states.Transitions, 5, 20_000));
        return
        [
            .. from species in problem.Model.Definition.Species.Index()
            where states.Bounds[species.Index] != StateSearch.Untracked
            let marginal = states.Chain.Marginal(species.Index, masses)
            let sizes = Array.ConvertAll(marginal, each => (double)each.Size)
            select new Series("exact", sizes, Array.ConvertAll(marginal, each => each.Mass.Log10)) { Variable = species.Item },
            .. from curve in problem.Passage is { } passage ? PaperCurves.For(passage) : []
            let sizes = Enumerable.Range(curve.FirstSize, (int)problem.Target! - curve.FirstSize).Select(size => (double)size).ToArray()
            let logs = Array.ConvertAll(sizes, size => curve.Log((int)size) / Math.Log(10))
            where logs.All(double.IsFinite)
            select new Series(curve.Name, sizes, logs),
        ];
    }

    private static StateSpace Checked(Problem problem, StateSpace states) =>
        (problem.NoMean ?? states.NoMean) is { } noMean ? throw new NoAnswerException(noMean)
        : states is { Count: <= StateLimit, Transitions: <= 20 * StateLimit } ? states
        : throw NoAnswerException.Skip(
            "the sizes are over the limit of 5e5 for qsd, or their jumps over 1e7; give a nearer target"
        );

    // Inverse iteration: the time spent in each state, from the latest guess, is the next guess. The error shrinks by the ratio
    // of the relaxation time to the passage time at each step, and every state is watched, however improbable.
    private static WideNumber[] LeadingEigenvector(Chain chain, double mostSteps)
    {
        var (elimination, masses) = (IElimination.Of(chain), chain.Initial());
        for (var step = 0; step < mostSteps; step++)
        {
            chain.Cancellation.ThrowIfCancellationRequested();
            var (before, times) = (masses, elimination.Occupy(masses));
            var total = times.Sum(time => time);
            masses = Array.ConvertAll(times, time => time / total);
            if (chain.States.All(state => Math.Abs((before[state] / masses[state]).ToDouble() - 1) < Settled))
            {
                return masses;
            }
        }

        throw NoAnswerException.Skip(
            "the sizes settle into no quasi-stationary law: some are left for good, or the target comes as fast as they relax"
        );
    }
}

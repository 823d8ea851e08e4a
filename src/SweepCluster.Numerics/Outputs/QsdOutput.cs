using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Asymptotic;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Outputs;

/// <summary><c>qsd</c>: the law of the size among populations that have not reached the target after a long time.</summary>
internal sealed class QsdOutput : IOutput
{
    private const long RungLimit = IOutput.RowLimit / 4;
    private const double Settled = 1e-11;
    private const double SecondsPerTransition = 4e-7;

    // Steps times transitions: some seconds.
    private const double WorkLimit = 3e8;

    public string Name => "qsd";

    public int AlgorithmVersion => 1;

    public double PredictSeconds(Problem problem, MethodSettings settings) => Checked(problem).Transitions * SecondsPerTransition;

    public Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream, CancellationToken cancellation)
    {
        var passage = Checked(problem);
        var chain = Chain.Of(passage);
        var masses = LeadingEigenvector(chain, Math.Clamp(WorkLimit / passage.Transitions, 5, 20_000), cancellation);
        var bySize = chain
            .Reached.GroupBy(chain.SizeOf)
            .Select(states => (Size: (double)states.Key, Mass: states.Sum(state => masses[state])))
            .ToArray();
        return
        [
            new("exact", Array.ConvertAll(bySize, each => each.Size), Array.ConvertAll(bySize, each => each.Mass.Log10)),
            .. from curve in PaperCurves.For(passage)
            let sizes = Enumerable
                .Range(curve.FirstSize, (int)passage.Target - curve.FirstSize)
                .Select(size => (double)size)
                .ToArray()
            let logs = Array.ConvertAll(sizes, size => curve.Log((int)size) / Math.Log(10))
            where logs.All(double.IsFinite)
            select new Series(curve.Name, sizes, logs),
        ];
    }

    private static Passage Checked(Problem problem) =>
        !problem.IsPosed ? throw new NoAnswerException(problem.Obstacle)
        : problem.Passage is { Rungs: <= RungLimit, Transitions: <= 20 * RungLimit } ? problem.Passage
        : throw NoAnswerException.Skip(
            "the sizes are over the limit of 5e5 for qsd, or their jumps over 1e7; give a nearer target"
        );

    // Inverse iteration: the time spent in each state, from the latest guess, is the next guess. The error shrinks by the ratio
    // of the relaxation time to the passage time at each step, and every state is watched, however improbable.
    private static WideNumber[] LeadingEigenvector(Chain chain, double mostSteps, CancellationToken cancellation)
    {
        var (elimination, masses) = (Elimination.Of(chain), chain.Initial());
        for (var step = 0; step < mostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (before, times) = (masses, elimination.Occupy(masses));
            var total = times.Sum(time => time);
            masses = Array.ConvertAll(times, time => time / total);
            if (chain.Reached.All(state => Math.Abs((before[state] / masses[state]).ToDouble() - 1) < Settled))
            {
                return masses;
            }
        }

        throw NoAnswerException.Skip(
            "the sizes settle into no quasi-stationary law: some are left for good, or the target comes as fast as they relax"
        );
    }
}

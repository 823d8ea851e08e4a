using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Guided;

/// <summary>The chance of success of a chain that can be solved: the probability that the trials carry to the target.</summary>
internal sealed class GuidedChance(ProblemAnalysis analysis, LaneWidth width)
    : GuidedEstimator(analysis, GuidedDesign.ForChance(analysis.States.Chain), width)
{
    public override Tally Sample(ContentKey stream, SampleRange range)
    {
        var run = StartRun();
        IEnumerable<WideNumber[]> Replicates()
        {
            for (var number = range.First; number < range.End; number++)
            {
                var own = stream.With("chance", number);
                yield return [run.Run(Chain.Initial(), startsCycle: false, (state, _) => Design.Trials[state], own).ToTarget];
            }
        }

        var totals = ReplicateMoments.Sum(1, Replicates());
        return new(range.Count, run.Events, totals, [((long)TallyFlag.Chance, range.Count)], []);
    }
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>The general path of <c>ssa</c>: it tallies the runs of a <see cref="BatchSimulator"/>.</summary>
/// <param name="exact">The exact moments, if they are cheap.</param>
/// <param name="storedSd">The <see cref="SpreadPilot.Sd"/>, if that is known already.</param>
internal sealed class RunSampler(
    ProblemAnalysis analysis,
    double[] horizons,
    PassageMoments? exact,
    LaneWidth width,
    double? storedSd = null
) : IRunObserver
{
    private TimeTally tally = new(horizons);
    private Refusal? refusal;
    private bool seeksMean;

    /// <summary>If the runs take more steps than allowed, the tally says so, and holds the risks if those can be had.</summary>
    /// <param name="noMean">Why the runs are to stop at the last horizon; null if they are not.</param>
    public Tally Sample(ContentKey stream, SampleRange range, double mostSteps, Estimate? noMean)
    {
        refusal = Refusal.Of(noMean);
        seeksMean = noMean is null;
        try
        {
            var pilotSd = seeksMean && exact is null ? storedSd ?? SpreadPilot.Of(analysis).Sd : 0;
            tally = new(horizons, exact) { CanFail = analysis.Question.Failure is not null, PilotSd = pilotSd };
            var batch = new BatchSimulator(
                analysis.Problem,
                stream,
                seeksMean ? double.PositiveInfinity : horizons[^1],
                this,
                width,
                analysis.Cancellation
            );
            batch.Work.StepLimit = mostSteps;
            batch.Run(range);
            return tally.Build(batch.Work.Events) with { Refusal = refusal };
        }
        catch (OverBudgetException error) when (seeksMean && horizons.Length > 0)
        {
            return Sample(stream, range, mostSteps, error.Outcome);
        }
        catch (NoAnswerException error)
        {
            return Tally.Refused(range.Count, error.Outcome);
        }
    }

    public void Finish(long run, PathSimulator path)
    {
        if (path.Progress.MetCeiling && exact is null)
        {
            tally.CountCeiling();
        }

        if (path.Status == RunStatus.Success)
        {
            tally.Add(new(path.Time));
            return;
        }

        tally.AddUnsuccessful();
        if (seeksMean && analysis.Question.Failure is null)
        {
            refusal = Refusal.First(refusal, Refusal.Of(SsaDesign.DescribeTrap(analysis, path.State.DescribeSizes())));
        }
    }
}

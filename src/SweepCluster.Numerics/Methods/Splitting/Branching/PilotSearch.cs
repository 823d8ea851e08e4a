using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Runs the pilots of a point. Where two formulas could serve as the progress, each has a short pilot. If neither settles, the
/// more promising one gets the rest of the budget.
/// </summary>
/// <param name="given">The progress of the sweep file, if any.</param>
internal sealed class PilotSearch(ProblemAnalysis analysis, Formula? given)
{
    private const double ShortPilotSteps = 2e6;

    // A poor progress misses the main route, and so finds too few successes. A smaller ratio than this may be chance.
    private const double ClearRatio = 4;

    /// <summary>Of all pilots so far.</summary>
    public double Seconds { get; private set; }

    /// <param name="stepLimit">For all tries together. It ends the search, and never changes which design is found.</param>
    /// <exception cref="NoAnswerException">There is no design within the limit, no answer, or the model is at fault.</exception>
    public BranchingEstimator Find(Func<Pilot, BranchingEstimator> design, double stepLimit)
    {
        var candidates = given is null ? DefaultProgress.CandidatesFor(analysis.Problem) : [given];
        BranchingEstimator Run(Pilot pilot)
        {
            try
            {
                return design(pilot);
            }
            finally
            {
                Seconds += pilot.Seconds;
            }
        }

        var tried = new List<Pilot>();
        foreach (var progress in candidates.Length > 1 ? candidates : [])
        {
            var pilot = new Pilot(analysis, progress, endsNearZero: true, Math.Min(ShortPilotSteps, stepLimit));
            try
            {
                return Run(pilot);
            }
            catch (PilotLimitException) when (stepLimit > ShortPilotSteps)
            {
                stepLimit -= pilot.Steps;
                tried.Add(pilot);
            }
        }

        var best = tried is [var first, var second] && IsBetter(second, first) ? candidates[1] : candidates[0];
        return Run(new(analysis, best, endsNearZero: given is null, stepLimit));
    }

    private static bool IsBetter(Pilot one, Pilot other) =>
        one.SuccessRate > ClearRatio * other.SuccessRate
        || (other.SuccessRate <= ClearRatio * one.SuccessRate && one.StepsTimesVariance < other.StepsTimesVariance);
}

/// <summary>A pilot has used up its steps.</summary>
internal sealed class PilotLimitException(string reason) : NoAnswerException(Estimate.Skipped(ReasonCode.PilotGaveUp, reason));

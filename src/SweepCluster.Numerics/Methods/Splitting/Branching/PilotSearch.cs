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

    /// <summary>Every formula by which a design may sort the states, always in the same order.</summary>
    public IEnumerable<Formula> RouteFormulas => Candidates.SelectMany(RoutesOf).Select(route => route.Progress);

    private Formula[] Candidates => field ??= given is null ? DefaultProgress.CandidatesFor(analysis.Problem) : [given];

    /// <param name="stepLimit">For all tries together. It ends the search, and never changes which design is found.</param>
    /// <exception cref="NoAnswerException">There is no design within the limit, no answer, or the model is at fault.</exception>
    public BranchingEstimator Find(Func<Pilot, BranchingEstimator> design, double stepLimit)
    {
        var candidates = Candidates;
        BranchingEstimator Run(Pilot pilot)
        {
            try
            {
                return design(pilot);
            }
            finally
            {
                analysis.Meter.Count(pilot.Seconds);
            }
        }

        var tried = new List<Pilot>();
        foreach (var progress in candidates.Length > 1 ? candidates : [])
        {
            var pilot = CreatePilot(progress, Math.Min(ShortPilotSteps, stepLimit));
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
        return Run(CreatePilot(best, stepLimit));
    }

    private static bool IsBetter(Pilot one, Pilot other) =>
        one.SuccessRate > ClearRatio * other.SuccessRate
        || (other.SuccessRate <= ClearRatio * one.SuccessRate && one.StepsTimesVariance < other.StepsTimesVariance);

    private Pilot CreatePilot(Formula progress, double stepLimit) => new(analysis, progress, RoutesOf(progress), stepLimit);

    private Route[] RoutesOf(Formula progress) =>
        analysis.Remember((typeof(Routes), progress), () =>
            given is null ? Routes.OfDefault(analysis.Problem, progress) : Routes.OfGiven(analysis.Problem, progress)
        );
}

/// <summary>A pilot has used up its steps, or would need more than it has.</summary>
internal sealed class PilotLimitException(string reason, ReasonCode code = ReasonCode.PilotGaveUp)
    : NoAnswerException(Estimate.Skipped(code, reason));

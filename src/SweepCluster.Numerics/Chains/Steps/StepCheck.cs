using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>Looks for the faults of steps and draws along a few short runs in which no event happens, as any run may begin.</summary>
internal static class StepCheck
{
    private const int Runs = 4;
    private const int Moments = 12;

    /// <exception cref="ModelException">An update makes no sense at a state that one of them meets.</exception>
    public static void Run(Problem problem)
    {
        var model = problem.Model;
        var schedule = new InterventionSchedule(model, () => false);
        var dynamics = new ModelDynamics(problem, schedule.Conditional) { Random = new(default, 0) };
        var state = dynamics.State;
        try
        {
            for (var run = 0; run < Runs && !schedule.HasTimedConditions; run++)
            {
                dynamics.MoveToStart();
                state.Environment = model.Environment is { } phases ? phases.Values[EnvironmentChain.MostCommonPhase(phases)] : 0;
                var (dates, steps) = (0, 0L);
                for (var moment = 0; moment < Moments && double.IsFinite(state.Time); moment++)
                {
                    if (dynamics.Settle(schedule.Dates, ref dates, ref steps) != RunStatus.Open)
                    {
                        break;
                    }

                    state.Time = Math.Min(schedule.Dates.TimeAfter(dates), dynamics.TimeOfStepAfter(steps));
                }
            }
        }
        catch (ModelException error) when (error.Code == ReasonCode.Explosion)
        {
            // What is asked may be over by then.
        }
    }
}

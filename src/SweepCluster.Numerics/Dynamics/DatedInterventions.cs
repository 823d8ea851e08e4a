using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>The interventions that come at set times: those with dates, and those whose conditions read t and no state.</summary>
internal static class DatedInterventions
{
    private const int DateLimit = 200_000;
    private const double CostPerSearchStep = 1000;

    /// <summary>Whether any intervention depends on the time.</summary>
    public static bool AreUsedBy(ModelDefinition definition) =>
        definition.Interventions.Any(each => each.Condition?.Uses.Contains(definition.TimePosition) != false);

    /// <summary>Those up to a time, in the order in which they take effect.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static (double Time, Intervention Intervention)[] Until(Problem problem, double last, OperationBudget budget)
    {
        var schedule = new InterventionSchedule(problem.Model, () => budget.Spend(CostPerSearchStep));
        var dates = new List<(double Time, Intervention Intervention)>();
        var state = new ModelState(problem.Model);
        var held = Array.ConvertAll(schedule.Triggered, each => each.HoldsBeforeStart);
        var position = problem.Model.Definition.TimePosition;
        var timed = schedule.Triggered.Index().Where(each => each.Item.Condition!.Uses.Contains(position)).ToArray();
        for (var time = 0.0; schedule.HasTimedConditions && time <= last; time = schedule.FindChange(state, held, last))
        {
            state.Time = time;
            foreach (var (i, each) in timed)
            {
                var holds = state.Holds(each.Condition!, each.Line);
                if (holds && !held[i])
                {
                    dates.Add((time, each));
                }

                held[i] = holds;
            }

            if (dates.Count > DateLimit)
            {
                throw NoAnswerException.Skip(
                    ReasonCode.TooMuchWork,
                    "the interventions are over the limit of 2e5; give earlier times, or use ssa"
                );
            }
        }

        // As in a simulation, a condition comes before a date at the same time.
        for (var passed = 0; schedule.DateAfter(passed) <= last; passed++)
        {
            dates.Add((schedule.DateAfter(passed), schedule.InterventionAfter(passed)));
        }

        return [.. dates.OrderBy(date => date.Time)];
    }
}

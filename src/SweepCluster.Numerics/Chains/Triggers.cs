using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The interventions whose conditions read the state and not t. Which of them hold follows from the state, so a chain needs
/// no memory for them. A set of them is a number with a bit for each.
/// </summary>
internal sealed class Triggers(Question question, Intervention[] interventions)
{
    public const int Limit = 40;

    private const int RoundLimit = 1000;

    public long BeforeStart { get; } = interventions.Select((each, i) => each.HoldsBeforeStart ? 1L << i : 0).Sum();

    /// <summary>Null if there are none.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static Triggers? Of(Problem problem)
    {
        var definition = problem.Model.Definition;
        if (definition.Interventions.Count == 0)
        {
            return null;
        }

        var time = definition.TimePosition;
        Intervention[] found = [.. definition.Interventions.Where(each => each.Condition?.Uses.Contains(time) == false)];
        if (found.Length > Limit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.NeedsSimulation,
                $"the interventions with a condition are over the limit of {Limit}; use ssa"
            );
        }

        return found.Length == 0 ? null : new(problem.Question, found);
    }

    /// <summary>Copies the sizes of the species that have a place in the state.</summary>
    public static void CopySizes(ModelState state, long[] bounds, Span<long> row)
    {
        for (var i = 0; i < bounds.Length; i++)
        {
            row[i] = bounds[i] == StateSearch.Untracked ? row[i] : (long)state.Sizes[i];
        }
    }

    /// <summary>Sets the sizes, to their ceilings at most.</summary>
    public static void Apply(Intervention intervention, ModelState state, Question question)
    {
        state.Apply(intervention);
        for (var i = 0; i < state.Sizes.Length; i++)
        {
            state.Sizes[i] = Math.Min(state.Sizes[i], question.Ceiling(i));
        }
    }

    public long Holding(ModelState state)
    {
        var holding = 0L;
        for (var i = 0; i < interventions.Length; i++)
        {
            holding |= Holds(i, state) ? 1L << i : 0;
        }

        return holding;
    }

    /// <summary>Applies those that have turned true, in order, until none does.</summary>
    /// <param name="held">Those that held before the state changed.</param>
    /// <exception cref="ModelException">They set each other off without end.</exception>
    public void Fire(ModelState state, long held)
    {
        for (var round = 0; ; round++)
        {
            Intervention? fired = null;
            for (var i = 0; i < interventions.Length; i++)
            {
                var bit = 1L << i;
                var holds = Holds(i, state);
                if (holds && (held & bit) == 0)
                {
                    fired = interventions[i];
                    Apply(fired, state, question);
                }

                held = holds ? held | bit : held & ~bit;
            }

            if (fired is null)
            {
                return;
            }

            if (round == RoundLimit)
            {
                var cause = $"{fired.Name} is set off again and again at {state.Describe()}";
                throw new ModelException(
                    ReasonCode.EndlessCascade,
                    fired.Line,
                    cause,
                    "Keep the interventions from setting each other off."
                );
            }
        }
    }

    private bool Holds(int place, ModelState state) => state.Holds(interventions[place].Condition!, interventions[place].Line);
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The interventions whose conditions read the state and not t. Between moments, which of them hold follows from the state, so a
/// chain needs no memory for them. A set of them is a number with a bit for each.
/// </summary>
internal static class StateConditions
{
    public const int Limit = 40;

    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static Intervention[] Of(ModelDefinition definition)
    {
        Intervention[] found =
        [
            .. definition.Interventions.Where(each => each.Condition?.Uses.Contains(definition.TimePosition) == false),
        ];
        return found.Length <= Limit
            ? found
            : throw NoAnswerException.Skip(
                ReasonCode.NeedsSimulation,
                $"the interventions with a condition are over the limit of {Limit}; use ssa"
            );
    }

    public static long BeforeStart(Intervention[] conditional) =>
        conditional.Select((each, i) => each.HoldsBeforeStart ? 1L << i : 0).Sum();

    public static long Holding(Intervention[] conditional, ModelState state)
    {
        var holding = 0L;
        for (var i = 0; i < conditional.Length; i++)
        {
            holding |= state.Holds(conditional[i]) ? 1L << i : 0;
        }

        return holding;
    }

    public static void Unpack(long set, bool[] held)
    {
        for (var i = 0; i < held.Length; i++)
        {
            held[i] = (set & (1L << i)) != 0;
        }
    }
}

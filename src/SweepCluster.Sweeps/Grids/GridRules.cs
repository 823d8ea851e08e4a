using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>Which combinations are points, and the passage that is asked for at each.</summary>
internal sealed record GridRules(Rule? Where, ProblemBuilder Question)
{
    public Rule? Target => Question.Target;

    public Rule? Failure => Question.Failure;

    public IEnumerable<Rule> All => Question.Rules.Prepend(Where).OfType<Rule>();
}

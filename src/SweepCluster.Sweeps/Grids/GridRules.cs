using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>Which combinations are points, and the passage that is asked for at each.</summary>
internal sealed record GridRules(Rule? Where, ProblemBuilder Question)
{
    /// <summary>False if no method wants the exact mean, so that checking and naming a point must not seek it.</summary>
    public bool SeeksMoments { get; init; } = true;

    /// <summary>Null if the file has no counts.</summary>
    public SweepData? Data { get; init; }

    public Rule? Target => Question.Target;

    public Rule? Failure => Question.Failure;

    public IEnumerable<Rule> All => Question.Rules.Prepend(Where).OfType<Rule>();
}

namespace SweepCluster.Numerics.Models;

/// <summary>
/// The way from a start to a target, which the population is certain to reach. A single-step passage is a ladder: rung 0 is
/// the wall, and rung <see cref="Rungs"/> the target.
/// </summary>
/// <param name="Wall">The size farthest from the target that can be reached: the lowest on the way up, the highest down.</param>
internal sealed record Passage(IModel Model, long Start, long Target, long Wall = 0)
{
    /// <summary>Whether every jump is ±1 and the environment is constant.</summary>
    public bool IsSingleStep { get; init; } = true;

    /// <summary>The ways to leave a state, summed over the states: a measure of the work of solving it.</summary>
    public long Transitions
    {
        get => field > 0 ? field : 2 * Rungs;
        init;
    }

    /// <summary>Whether the wall is a ceiling that stops jumps which the rates would allow.</summary>
    public bool IsCapped { get; init; }

    public bool IsUpward => Target > Start;

    public long Rungs => Math.Abs(Target - Wall);

    public long StartRung => Math.Abs(Start - Wall);

    public ContentKey Key => Model.Key.With(IsCapped ? "capped passage" : "passage", Start, Target, Wall);

    /// <summary>The size at a rung, which need not be whole.</summary>
    public double SizeAt(double rung) => IsUpward ? Wall + rung : Wall - rung;

    /// <summary>Tabulates the rates of single steps toward the target and away from it, from a rung on.</summary>
    public void TabulateRates(long firstRung, Span<double> toward, Span<double> away)
    {
        if (IsUpward)
        {
            Model.TabulateRates(Wall + firstRung, toward, away);
        }
        else
        {
            Model.TabulateRates(Wall - firstRung - toward.Length + 1, away, toward);
            toward.Reverse();
            away.Reverse();
        }

        if (firstRung == 0)
        {
            away[0] = 0;
        }
    }
}

namespace SweepCluster.Numerics.Models;

/// <summary>
/// The way from a start to a target, which the population is certain to reach. Methods see it as a ladder: rung 0 is the
/// reflecting end (size 0 on the way up, <paramref name="MaxSize"/> on the way down) and rung <see cref="Rungs"/> the target.
/// </summary>
/// <param name="MaxSize">The size that births cannot pass. It matters only if the target is below the start.</param>
internal sealed record Passage(IModel Model, long Start, long Target, long MaxSize = 0)
{
    public bool IsUpward => Target > Start;

    public long Rungs => IsUpward ? Target : MaxSize - Target;

    public long StartRung => IsUpward ? Start : MaxSize - Start;

    public ContentKey Key => Model.Key.With("passage", Start, Target, IsUpward ? 0 : MaxSize);

    /// <summary>Tabulates the rates of steps toward the target and away from it, from a rung on.</summary>
    public void TabulateRates(long firstRung, Span<double> toward, Span<double> away)
    {
        if (IsUpward)
        {
            Model.TabulateRates(firstRung, toward, away);
        }
        else
        {
            Model.TabulateRates(MaxSize - firstRung - toward.Length + 1, away, toward);
            toward.Reverse();
            away.Reverse();
        }

        if (firstRung == 0)
        {
            away[0] = 0;
        }
    }
}

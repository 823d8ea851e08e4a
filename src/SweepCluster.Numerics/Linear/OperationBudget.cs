using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear;

/// <summary>
/// Counts the work of one answer, in multiply-adds of about a nanosecond, so that its limit is the same on any machine.
/// </summary>
internal sealed class OperationBudget(CancellationToken cancellation)
{
    public const double Limit = 1.5e11;
    public const double SecondsPerUnit = 1e-9;

    /// <summary>Of finding a transition of a chain and putting it into a matrix.</summary>
    public const double CostPerTransitionFound = 400;

    public double Spent { get; private set; }

    /// <summary>A search that tries many answers may give each less than the limit.</summary>
    public double Allowance { get; init; } = Limit;

    /// <summary>Is told the seconds of each piece of work, and may throw to end it sooner.</summary>
    public Action<double>? OnSpending { get; init; }

    /// <summary>A budget for work that is worth only so many seconds.</summary>
    public static OperationBudget Quick(double seconds, CancellationToken cancellation) =>
        new(cancellation)
        {
            OnSpending = more =>
                seconds -=
                    more <= seconds
                        ? more
                        : throw NoAnswerException.Skip(ReasonCode.TooMuchWork, "the work is too much for a quick exact solution"),
        };

    /// <exception cref="NoAnswerException">So much more would pass the limit.</exception>
    public void Require(double units)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!(Spent + units <= Allowance))
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooMuchWork,
                "the work is over the limit of 1.5e11 operations; use fewer sizes or earlier times, or ssa or splitting"
            );
        }
    }

    /// <inheritdoc cref="Require"/>
    public void Spend(double units)
    {
        Require(units);
        OnSpending?.Invoke(units * SecondsPerUnit);
        Spent += units;
    }
}

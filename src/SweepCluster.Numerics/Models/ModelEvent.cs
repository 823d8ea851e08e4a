using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Models;

/// <summary>What an event does to one species.</summary>
/// <param name="Size">
/// A fixed jump or the probability of a loss, which may read the state; or the mean of a group, which reads parameters only.
/// </param>
internal sealed record Change(int Species, JumpKind Kind, Formula Size);

/// <summary>Something that happens at a rate and changes some species, each at most once and independently.</summary>
/// <param name="Line">Where the user wrote it.</param>
/// <param name="Name">What messages call it.</param>
internal sealed record ModelEvent(int Line, string Name, Formula Rate, Change[] Changes)
{
    /// <summary>What to tell the user if the rate is negative.</summary>
    public string NegativeRateFix { get; init; } = "Keep it from going below 0, as with max(0, ...).";

    public IEnumerable<Formula> Formulas => Changes.Select(change => change.Size).Append(Rate);
}

/// <summary>A species' new size, which is rounded. All of an intervention's are worked out before any is set.</summary>
internal sealed record Assignment(int Species, Formula Size);

/// <summary>A range of times whose ends, step or count are formulas of the parameters.</summary>
/// <param name="Form">Equal for ranges that give the same times for the same values of their parts.</param>
/// <param name="TimesOf">From the values of the parts. It throws a <see cref="ModelException"/> if they make no range.</param>
internal sealed record TimeRange(string Form, Formula[] Parts, Func<double[], double[]> TimesOf);

/// <summary>A change from outside, at given times or each time that a condition becomes true.</summary>
/// <param name="Times">In rising order; empty if there is a condition.</param>
internal sealed record Intervention(int Line, string Name, double[] Times, Formula? Condition, Assignment[] Assignments)
{
    /// <summary>If not, a condition that holds at time 0 has just become true.</summary>
    public bool HoldsBeforeStart { get; init; } = true;

    /// <summary>Whether it still fires if one that comes before it in the same moment makes its condition false again.</summary>
    public bool IsPersistent { get; init; }

    /// <summary>Whether its sizes are worked out when it becomes due, and not when its turn comes.</summary>
    public bool UsesValuesFromTriggerTime { get; init; }

    /// <summary>A formula of the parameters without which it has none of its <see cref="TimeFormulas"/>.</summary>
    public Formula? OnlyIf { get; init; }

    /// <summary>
    /// Further times, as formulas of the parameters. A bound model has none: it has their values among its times.
    /// </summary>
    public Formula[] TimeFormulas { get; init; } = [];

    /// <inheritdoc cref="TimeFormulas"/>
    public TimeRange[] TimeRanges { get; init; } = [];

    public IEnumerable<Formula> Formulas =>
        Assignments
            .Select(each => each.Size)
            .Append(Condition)
            .OfType<Formula>()
            .Concat(TimeFormulas)
            .Concat(TimeRanges.SelectMany(range => range.Parts));

    /// <exception cref="ModelException">A time is not allowed.</exception>
    public Intervention WithTimesAt(double[] parameters)
    {
        var times =
            OnlyIf?.Evaluate(parameters) == 0
                ? []
                : Array.ConvertAll(TimeFormulas, formula => formula.Evaluate(parameters) + 0.0);
        var ranges = TimeRanges.SelectMany(range =>
            range.TimesOf(Array.ConvertAll(range.Parts, part => part.Evaluate(parameters)))
        );
        return times.All(time => time is >= 0 and <= double.MaxValue)
            ? this with
            {
                Times = [.. Times.Union(times).Union(ranges).Order()],
                TimeFormulas = [],
                TimeRanges = [],
            }
            : throw new ModelException(
                ReasonCode.BadParameter,
                Line,
                $"{Name} is at {NumberText.List(times)}",
                "Give finite times, 0 or more."
            );
    }
}

/// <summary>The model makes no sense with these parameters, or at a state that can be reached.</summary>
/// <param name="line">Of the part at fault.</param>
internal sealed class ModelException(ReasonCode code, int line, string cause, string fix)
    : NoAnswerException(Estimate.Failed(code, $"{cause}. {fix}"))
{
    public ReasonCode Code => code;

    public int Line => line;

    public string Cause => cause;

    public string Fix => fix;
}

namespace SweepCluster.Numerics.Models;

/// <summary>A function of the size n and the environment's value e.</summary>
internal delegate double StateFunction(double size, double environment);

/// <summary>Something that happens at a rate and changes the size.</summary>
/// <param name="Number">Its place among the events as the user wrote them, from 1.</param>
/// <param name="Name">What messages call it.</param>
internal sealed record ModelEvent(int Number, string Name, StateFunction Rate, Jump Jump)
{
    /// <summary>The rate and, unless it is zero or the event brings a group, the jump.</summary>
    /// <param name="environment">Null in a constant environment.</param>
    /// <exception cref="ModelException">Either makes no sense at this size.</exception>
    public (double Rate, long Jump) At(long size, double? environment)
    {
        var rate = Rate(size, environment ?? 0);
        if (!(rate >= 0 && double.IsFinite(rate)))
        {
            var fix =
                rate < 0
                    ? "Keep it from going below 0, as with max(0, ...)."
                    : "Make it a finite number there, as with if(n > 0, ..., 0).";
            throw Fault($"has the rate {NumberText.Rounded(rate, 6)}", size, environment, fix);
        }

        if (rate == 0 || Jump is not FixedJump { Size: var sizeOf })
        {
            return (rate, 0);
        }

        // Within rounding of a whole number, as 0.1*30 is, counts as whole.
        var jump = sizeOf(size, environment ?? 0);
        var whole = Math.Round(jump);
        if (!(Math.Abs(jump - whole) <= 1e-9 && whole <= Problem.SizeLimit))
        {
            var what = $"has the jump {NumberText.Exact(jump)}, not a whole number within the limit of 1e15,";
            throw Fault(what, size, environment, "Make it whole, as with round(...).");
        }

        return size + whole >= 0
            ? (rate, (long)whole)
            : throw Fault(
                $"jumps by {NumberText.Exact(whole)}, to below 0,",
                size,
                environment,
                "Make its rate 0 there, or shorten the jump, as with max(-n, ...)."
            );
    }

    public ModelException Fault(string what, long size, double? environment, string fix) =>
        new(Number, $"{Name} {what} at n = {size}{(environment is { } e ? $", e = {NumberText.Exact(e)}" : "")}", fix);
}

/// <summary>An event makes no sense at a size that can be reached.</summary>
internal sealed class ModelException(int eventNumber, string cause, string fix)
    : NoAnswerException(Estimate.Failed($"{cause}. {fix}"))
{
    public int EventNumber => eventNumber;

    public string Cause => cause;

    public string Fix => fix;
}

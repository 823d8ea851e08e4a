namespace SweepCluster.Numerics.Core;

/// <summary>A method has found, deep in its work, that it has no answer at this point.</summary>
internal class NoAnswerException(Estimate outcome) : Exception(outcome.Reason)
{
    public Estimate Outcome => outcome;

    public static NoAnswerException Skip(ReasonCode code, string reason) => new(Estimate.Skipped(code, reason));

    /// <summary>The answer, or what <paramref name="refusal"/> makes of the reason for having none.</summary>
    public static T Catch<T>(Func<T> answer, Func<Estimate, T> refusal)
    {
        try
        {
            return answer();
        }
        catch (NoAnswerException error)
        {
            return refusal(error.Outcome);
        }
    }
}

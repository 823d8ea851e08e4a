using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Outputs;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Methods;

/// <summary>
/// A method or an output with the options that it was given. Here having no answer becomes a result like any other.
/// </summary>
internal sealed record MethodRequest(IMethod Method, MethodSettings Settings)
{
    public double[] Horizons => Settings.List(MethodOption.Horizons);

    // Without Try's closure, since this runs for every point of the largest grids.
    public Estimate Solve(Problem problem)
    {
        try
        {
            return problem.IsPosed ? ((IDirectMethod)Method).Solve(problem.Passage, Settings) : problem.Obstacle;
        }
        catch (NoAnswerException error)
        {
            return error.Outcome;
        }
    }

    /// <summary>The effort of a sampling method, or of an output, which counts as one sample.</summary>
    public SamplingPlan Plan(Problem problem) =>
        Try(
            () =>
                Method is IOutput output ? new(1, 1, output.PredictSeconds(problem, Settings))
                : problem.IsPosed ? ((ISamplingMethod)Method).Plan(problem.Passage, Settings)
                : SamplingPlan.Refuse(problem.Obstacle),
            SamplingPlan.Refuse
        );

    /// <summary>The mean by any method, all on this thread.</summary>
    public Estimate Answer(Problem problem, ContentKey stream, CancellationToken cancellation) =>
        Method is not ISamplingMethod method ? Solve(problem)
        : Plan(problem) is var plan && plan.Refusal is { } refusal ? refusal
        : method.Summarise(method.Sample(problem.Passage!, Horizons, stream, new(0, plan.Samples), cancellation));

    public static T Try<T>(Func<T> answer, Func<Estimate, T> refusal)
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

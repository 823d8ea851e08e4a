using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Solving;

/// <summary>The value of a solved parameter, or the reason for having none.</summary>
/// <param name="Value">NaN if there is a refusal.</param>
/// <param name="Evaluations">How often exact was asked.</param>
/// <param name="Seconds">The predicted cost of that.</param>
internal sealed record Solution(double Value, Estimate? Refusal = null, int Evaluations = 0, double Seconds = 0);

/// <summary>Solves for the value of a parameter at which a condition on the exact results first turns.</summary>
internal sealed record ParameterSolver(string Name, Requirement Requirement, SolveRange Range)
{
    /// <summary>Half the scan, and narrowing the bracket.</summary>
    public const int TypicalEvaluations = (SolveRange.ScanIntervals / 2) + 8;

    // Making a problem and evaluating the condition.
    private const double SecondsPerEvaluation = 3e-5;

    // The sides of an equation that are further apart than this at neighbouring values have jumped past each other.
    private const double LargestMismatch = 1e-4;

    /// <summary>Raised by any change to the values found, and so with exact's.</summary>
    public static int AlgorithmVersion => 1000 + MethodCatalog.Exact.AlgorithmVersion;

    /// <summary>The predicted cost of one evaluation.</summary>
    /// <exception cref="NoAnswerException">Exact cannot do the problem.</exception>
    public double PredictSeconds(double[] values, Problem problem)
    {
        var request = Requirement.RequestAt(values);
        return request.FindRefusal(problem) switch
        {
            null => SecondsPerEvaluation + MethodCatalog.Exact.PredictSeconds(problem, request.Settings),
            { Status: Status.Undefined } => SecondsPerEvaluation,
            var refusal => throw new NoAnswerException(refusal),
        };
    }

    /// <param name="create">Gives all the parameters and the problem, at a value of this one.</param>
    public Solution Solve(Func<double, (double[] Values, Problem Problem)> create)
    {
        var evaluations = 0;
        var seconds = 0.0;
        bool? isUpward = null;
        RequirementTrial Evaluate(double value)
        {
            evaluations++;
            try
            {
                var (values, problem) = create(value);
                problem.Cancellation.ThrowIfCancellationRequested();
                if (problem.Question.Target is SizeExit target && problem.Start != target.Size)
                {
                    isUpward ??= problem.Question.Failure is SizeExit failure ? target.Size > failure.Size : target.IsUpward;
                    if (target.IsUpward != isUpward)
                    {
                        seconds += SecondsPerEvaluation;
                        return Requirement.Evaluate(value, values, ExactAnswer.PastTarget(problem)) with { IsPastTarget = true };
                    }
                }

                seconds += PredictSeconds(values, problem);
                return Requirement.Evaluate(value, values, new(problem, Requirement.RequestAt(values).Solve(problem)));
            }
            catch (NoAnswerException error)
            {
                var reason = $"the search for {Name} cannot get past {Describe(value)}: {error.Outcome.Reason}";
                throw new NoAnswerException(new(error.Outcome.Status, reason));
            }
        }

        var solution = NoAnswerException.Catch(
            () =>
            {
                var (before, after) = new TurnSearch<RequirementTrial>(Range, Evaluate).Run();
                return new Solution(Choose(before, after));
            },
            refusal => new(double.NaN, refusal)
        );
        return solution with { Evaluations = evaluations, Seconds = seconds };
    }

    private string Describe(double value) => $"{Name} = {NumberText.Exact(value)}";

    private double Choose(RequirementTrial before, RequirementTrial after)
    {
        var nearer = before.Distance <= after.Distance ? before : after;
        if (Requirement.IsEquation && nearer.Distance == 0)
        {
            return nearer.Value;
        }

        var text = Requirement.Formula.Text;
        var ends = $"{Describe(before.Value)}, where {before.Describe()}, to {Describe(after.Value)}, where {after.Describe()}";
        if (before.Holds == after.Holds)
        {
            var truth = before.Holds && !Requirement.IsEquation ? "true" : "false";
            throw new NoAnswerException(Estimate.Undefined($"'{text}' is {truth} all the way from {ends}; widen the range"));
        }

        if (Requirement.IsEquation && nearer.Distance > (Range.Step is null ? LargestMismatch : double.MaxValue))
        {
            throw new NoAnswerException(Estimate.Undefined($"the sides of '{text}' jump past each other from {ends}; use <= or >="));
        }

        var holding = before.Holds ? before : after;
        var chosen = Requirement.IsEquation ? nearer : holding;
        return chosen.IsPastTarget
            ? throw new NoAnswerException(Estimate.Undefined($"'{text}' turns only as the start passes the target, from {ends}"))
            : chosen.Value;
    }
}

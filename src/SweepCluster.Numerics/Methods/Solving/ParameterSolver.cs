using System.Runtime.InteropServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Solving;

/// <summary>The value of a solved parameter, or the reason for having none.</summary>
/// <param name="Value">NaN if there is a refusal.</param>
/// <param name="Evaluations">How often exact was asked.</param>
/// <param name="Seconds">The predicted cost of that.</param>
internal sealed record Solution(double Value, Estimate? Refusal = null, int Evaluations = 0, double Seconds = 0)
{
    /// <summary>Those of the evaluations that came after the turn was bracketed.</summary>
    public int NarrowingEvaluations { get; init; }

    /// <summary>Of the predicted cost.</summary>
    public Certainty Certainty { get; init; }
}

/// <summary>One draw at some value of the solved parameter.</summary>
/// <param name="Name">As "draw 7".</param>
internal readonly record struct WeightedProblem(string Name, double[] Values, ProblemAnalysis Analysis, double Weight);

/// <summary>Solves for the value of a parameter at which a condition on the exact results first turns.</summary>
internal sealed record ParameterSolver(string Name, Requirement Requirement, SolveRange Range)
{
    /// <summary>The name of its algorithm.</summary>
    public const string AlgorithmName = "solve";

    /// <summary>Half the scan, and narrowing the bracket.</summary>
    public const int TypicalEvaluations = (SolveRange.ScanIntervals / 2) + 8;

    // Making a problem and evaluating the condition.
    private const double SecondsPerEvaluation = 8e-6;

    // Binding one's own model, and finding bounds for its states.
    private const double SecondsPerOwnModel = 5e-5;

    // The sides of an equation that are further apart than this at neighbouring values have jumped past each other.
    private const double LargestMismatch = 1e-4;

    // Ends whose distances from a turn differ by less than the error of an exact risk do not show on which side it lies.
    private const double LeastLead = 1e-6;

    /// <summary>Raised by any change to the values found, and so with exact's.</summary>
    public static int AlgorithmVersion => 2000 + MethodCatalog.Exact.AlgorithmVersion;

    /// <summary>The predicted cost of one evaluation.</summary>
    /// <exception cref="NoAnswerException">Exact cannot do the problem.</exception>
    public Price PredictSeconds(double[] values, ProblemAnalysis analysis) =>
        analysis.Meter.Quickly(() => PredictInFull(values, analysis), stop => new(stop.LeastSeconds, Certainty.MayBeSkipped));

    private Price PredictInFull(double[] values, ProblemAnalysis analysis)
    {
        var request = Requirement.RequestAt(values);
        var binding = analysis.Model is OwnModel ? SecondsPerOwnModel + StateSpace.PredictCheckSeconds(analysis.Passage) : 0;
        var making = SecondsPerEvaluation + binding;
        return request.FindRefusal(analysis) switch
        {
            null => making + ExactMethod.PredictSecondsAlone(analysis, request.Settings),
            { Status: Status.Undefined } => making,
            var refusal => throw new NoAnswerException(refusal),
        };
    }

    /// <summary>The memory of one evaluation.</summary>
    public double PredictBytes(double[] values, ProblemAnalysis analysis) => Requirement.RequestAt(values).Quote(analysis).Bytes;

    /// <param name="create">Gives all the parameters and the problem, at a value of this one.</param>
    public Solution Solve(Func<double, (double[] Values, ProblemAnalysis Analysis)> create) =>
        SolveWithin(double.PositiveInfinity, create)!;

    /// <summary>Gives up, and returns null, before an evaluation that would take the predicted cost over a limit.</summary>
    public Solution? SolveWithin(double mostSeconds, Func<double, (double[] Values, ProblemAnalysis Analysis)> create)
    {
        var cost = new Cost(mostSeconds);
        bool? isUpward = null;
        RequirementTrial EvaluateAt(double value)
        {
            var (values, analysis) = create(value);
            var answer = Ask(values, analysis, cost, ref isUpward);
            return Requirement.Evaluate(value, values, answer) with { IsPastTarget = answer.IsOver };
        }

        return Search(EvaluateAt, cost);
    }

    /// <summary>For a condition on means.</summary>
    /// <param name="create">Gives the draws at a value of this parameter, always in the same order.</param>
    public Solution SolveOverDraws(Func<double, IEnumerable<WeightedProblem>> create)
    {
        var cost = new Cost(double.PositiveInfinity);
        var directions = new Dictionary<int, bool?>();
        (double[], ExactAnswer, double) Answer(WeightedProblem draw, int place) =>
            NoAnswerException.Catch(
                () =>
                {
                    ref var isUpward = ref CollectionsMarshal.GetValueRefOrAddDefault(directions, place, out _);
                    return (draw.Values, Ask(draw.Values, draw.Analysis, cost, ref isUpward), draw.Weight);
                },
                why => throw new NoAnswerException(new(why.Status, why.Explanation?.After($"in {draw.Name}, ")))
            );
        return Search(value => Requirement.Evaluate(value, create(value).Select(Answer)), cost)!;
    }

    // The target keeps the side that it had at the first value.
    private ExactAnswer Ask(double[] values, ProblemAnalysis analysis, Cost cost, ref bool? isUpward)
    {
        analysis.Cancellation.ThrowIfCancellationRequested();
        if (analysis.Question.Target is SizeExit target && analysis.Problem.Start != target.Size)
        {
            isUpward ??= analysis.Question.Failure is SizeExit failure ? target.Size > failure.Size : target.IsUpward;
            if (target.IsUpward != isUpward)
            {
                cost.Seconds += SecondsPerEvaluation;
                return ExactAnswer.PastTarget(analysis);
            }
        }

        var isLimited = double.IsFinite(cost.Limit);
        var price = isLimited ? PredictSeconds(values, analysis) : PredictInFull(values, analysis);
        cost.Seconds += price.Seconds;
        cost.Certainty = price.NoSurerThan(cost.Certainty).Certainty;
        return cost.Seconds > cost.Limit || (isLimited && cost.Certainty == Certainty.MayBeSkipped)
            ? throw new TooExpensiveException()
            : new(analysis, Requirement.RequestAt(values).Solve(analysis));
    }

    private Solution? Search(Func<double, RequirementTrial> evaluateAt, Cost cost)
    {
        var evaluations = 0;
        RequirementTrial Evaluate(double value)
        {
            using var stage = StageTracker.Enter($"trying {Describe(value)}");
            evaluations++;
            return NoAnswerException.Catch(() => evaluateAt(value), outcome => throw StoppedAt(value, outcome));
        }

        try
        {
            var search = new TurnSearch<RequirementTrial>(Range, Evaluate);
            var (before, after) = search.Run();
            return new(Choose(before, after), null, evaluations, cost.Seconds)
            {
                NarrowingEvaluations = search.NarrowingTrials,
                Certainty = cost.Certainty,
            };
        }
        catch (NoAnswerException error)
        {
            return new(double.NaN, error.Outcome, evaluations, cost.Seconds);
        }
        catch (TooExpensiveException)
        {
            return null;
        }
    }

    private static NoAnswerException Undefined(string reason, ReasonCode code = ReasonCode.NoTurn) =>
        new(Estimate.Undefined(code, reason));

    private NoAnswerException StoppedAt(double value, Estimate outcome) =>
        new(new(outcome.Status, outcome.Explanation?.After($"the search for {Name} cannot get past {Describe(value)}: ")));

    private string Describe(double value) => $"{Name} = {NumberText.Exact(value)}";

    private double Choose(RequirementTrial before, RequirementTrial after)
    {
        var nearer = before.Distance <= after.Distance ? before : after;
        if (Requirement.IsEquation && nearer.Distance == 0)
        {
            return nearer.Value;
        }

        var text = Requirement.Formula.Text;
        string DescribeEnd(RequirementTrial end) => $"{Describe(end.Value)}, where {end.Describe()}";
        var ends = $"{DescribeEnd(before)}, to {DescribeEnd(after)}";
        if (before.Holds == after.Holds)
        {
            var hasLead = Math.Abs(before.Distance - after.Distance) > LeastLead;
            var widen = hasLead ? $"extend the range beyond {Describe(nearer.Value)} if the model allows" : null;
            throw before.Holds && !Requirement.IsEquation
                ? Undefined(
                    $"'{text}' is true all the way from {ends}, so any value in the range will do"
                        + (widen is null ? "" : $"; to look for where it fails, {widen}"),
                    ReasonCode.AlwaysTrue
                )
                : Undefined(
                    $"'{text}' is false all the way from {ends}, so no value in the range will do; to meet it, ask for less"
                        + (widen is null ? " or change another parameter" : $", change another parameter, or {widen}"),
                    ReasonCode.NeverTrue
                );
        }

        if (Requirement.IsEquation && nearer.Distance > (Range.Step is null ? LargestMismatch : double.MaxValue))
        {
            throw Undefined($"the sides of '{text}' jump past each other from {ends}; use <= or >=");
        }

        var holding = before.Holds ? before : after;
        var chosen = Requirement.IsEquation ? nearer : holding;
        return chosen.IsPastTarget
            ? throw Undefined($"'{text}' turns only as the start passes the target, from {ends}")
            : chosen.Value;
    }

    /// <summary>The predicted cost of a search so far.</summary>
    private sealed record Cost(double Limit)
    {
        public double Seconds { get; set; }

        public Certainty Certainty { get; set; } = Certainty.About;
    }

    private sealed class TooExpensiveException : Exception;
}

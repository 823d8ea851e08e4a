using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Sensitivity;

/// <summary>The exact answers with one parameter moved a little, which all the quantities of one solution share.</summary>
/// <param name="centre">What <paramref name="solve"/> gives at the point itself.</param>
internal sealed class Neighbours(
    ProblemAnalysis analysis,
    int position,
    Estimate centre,
    Func<ProblemAnalysis, Estimate> solve,
    Derivative derivative
)
{
    private readonly Dictionary<double, Estimate> answers = [];
    private readonly double value = analysis.Problem.Parameters!.Values[position];

    public static bool CanScale(double value) => value != 0 && double.IsFinite(value);

    /// <param name="log10Of">Reads the quantity from an answer; null if it lacks it.</param>
    /// <exception cref="NoAnswerException">It has none.</exception>
    public double Elasticity(Func<Estimate, double?> log10Of)
    {
        if (!CanScale(value))
        {
            throw NoElasticity($"it is {NumberText.Exact(value)}, which no factor changes");
        }

        try
        {
            return derivative.AtZero(step => (log10Of(At(step)) - log10Of(centre)) * Math.Log(10)) + 0.0;
        }
        catch (NoAnswerException) when (answers.Values.All(answer => log10Of(answer) is null))
        {
            throw NoElasticity($"it cannot move either way, as {answers.Values.First().Reason?.TrimEnd('.')}");
        }
    }

    private static NoAnswerException NoElasticity(string reason) => new(Estimate.Undefined(ReasonCode.NoElasticity, reason));

    // The condition keeps the values that its parameters have at the point.
    private Exit? Hold(Exit? exit) =>
        exit is ConditionExit held ? held with { Condition = held.Condition.WithValues(analysis.Model.Values) } : exit;

    private Estimate At(double step)
    {
        if (!answers.TryGetValue(step, out var answer))
        {
            answer = NoAnswerException.Catch(() => Solve(value * PortableMath.Exp(step).ToDouble()), outcome => outcome);
            answers[step] = answer.Status == Status.Ok ? answer : answer.WithoutValues();
        }

        return answers[step];
    }

    private Estimate Solve(double moved)
    {
        analysis.Cancellation.ThrowIfCancellationRequested();
        var model = analysis.Problem.Parameters!.ModelWith(position, moved);
        var asked = analysis.Question;
        var question = asked with { Target = Hold(asked.Target), Failure = Hold(asked.Failure) };
        return model.Key == analysis.Model.Key ? centre : solve(analysis.Of(model, question));
    }
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Sensitivity;

/// <summary>
/// <c>sensitivity</c>: the elasticities ∂ln(quantity)/∂ln(parameter) of the exact mean and chance, with the question held.
/// </summary>
internal sealed class SensitivityOutput : IOutput
{
    /// <summary>Their positions.</summary>
    public static readonly MethodOption Parameters = new("parameters", null, 0, int.MaxValue)
    {
        MostValues = 10_000,
        NamesParameters = true,
    };

    private const int SolvesPerParameter = 6;

    // Making a model and a problem.
    private const double SecondsPerNeighbour = 1e-5;

    private static readonly MethodRequest Exact = new(new ExactMethod(), MethodSettings.Defaults);

    private static readonly (string Label, Quantity Quantity)[] Measured =
    [
        ("mtc", Quantity.Log10Mean),
        ("probability", Quantity.Log10Probability),
    ];

    public string Name => "sensitivity";

    public int AlgorithmVersion => 1000 + Exact.Method.AlgorithmVersion;

    public Features Supports => Exact.Method.Supports & ~Features.Trend;

    public string Alternative => "compare the risks by exact or ssa at several values of the parameter";

    public IReadOnlyList<MethodOption> Options => [Parameters];

    public double PredictSeconds(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (Exact.FindRefusal(analysis) is { } refusal)
        {
            throw new NoAnswerException(refusal.WithoutValues());
        }

        var solves = 1 + (SolvesPerParameter * Chosen(analysis, settings).Length);
        return solves * (SecondsPerNeighbour + MethodCatalog.Exact.PredictSecondsAlone(analysis, Exact.Settings));
    }

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        Exact.Method.PredictBytes(analysis, Exact.Settings);

    public ContentKey KeyOf(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (analysis.Problem.Parameters is not { } parameters)
        {
            return analysis.Problem.Key;
        }

        var names = settings.List(Parameters).Select(position => parameters.Names[(int)position]);
        return analysis.Problem.Key.With($"{parameters.Key.ToGuid()} {string.Join(' ', names)}");
    }

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var centre = Exact.Solve(analysis);
        if (centre.Status != Status.Ok)
        {
            throw new NoAnswerException(centre.WithoutValues());
        }

        List<Series> series = [];
        List<string> reasons = [];
        foreach (var position in Chosen(analysis, settings))
        {
            var name = analysis.Problem.Parameters!.Names[position];
            var value = analysis.Problem.Parameters.Values[position];
            var neighbours = new Neighbours(analysis, position, centre);
            foreach (var (label, quantity) in Measured.Where(each => centre[each.Quantity] is not null))
            {
                try
                {
                    series.Add(new(label, [value], [neighbours.Elasticity(quantity)]) { Variable = name });
                }
                catch (NoAnswerException error)
                {
                    reasons.Add($"no elasticity for {name}: {error.Outcome.Reason}");
                }
            }
        }

        return reasons.Count == 0
            ? [.. series]
            : throw new IncompleteOutputException(
                Estimate.Undefined(ReasonCode.NoElasticity, string.Join("; ", reasons.Distinct())),
                [.. series]
            );
    }

    private static bool CanScale(double value) => value != 0 && double.IsFinite(value);

    private static int[] Chosen(ProblemAnalysis analysis, MethodSettings settings)
    {
        var parameters = analysis.Problem.Parameters!;
        int[] chosen = [.. settings.List(Parameters).Select(position => (int)position)];
        if (chosen.Length == 0)
        {
            var all = Enumerable.Range(0, parameters.Values.Length);
            chosen = [.. all.Where(at => CanScale(parameters.Values[at]) && !parameters.IsFormula(at))];
        }

        return chosen.Length > 0
            ? chosen
            : throw NoAnswerException.Skip(
                ReasonCode.NoParameter,
                "there is no parameter to move; name the model's numbers under parameters"
            );
    }

    /// <summary>The exact answers with one parameter moved a little, which the mean and the chance share.</summary>
    private sealed class Neighbours(ProblemAnalysis analysis, int position, Estimate centre)
    {
        private readonly Dictionary<double, Estimate> answers = [];
        private readonly double value = analysis.Problem.Parameters!.Values[position];

        public double Elasticity(Quantity quantity)
        {
            if (!CanScale(value))
            {
                throw new NoAnswerException(
                    Estimate.Undefined(ReasonCode.NoElasticity, $"it is {NumberText.Exact(value)}, which no factor changes")
                );
            }

            try
            {
                return Derivative.AtZero(step => (At(step)[quantity] - centre[quantity]) * Math.Log(10)) + 0.0;
            }
            catch (NoAnswerException) when (answers.Values.All(answer => answer[quantity] is null))
            {
                var reason = answers.Values.First().Reason?.TrimEnd('.');
                throw new NoAnswerException(
                    Estimate.Undefined(ReasonCode.NoElasticity, $"it cannot move either way, as {reason}")
                );
            }
        }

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
            return model.Key == analysis.Model.Key ? centre : Exact.Solve(analysis.Of(model, question));
        }
    }
}

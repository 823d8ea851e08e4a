using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Sensitivity;

/// <summary>
/// <c>sensitivity</c>: the elasticities ∂ln(quantity)/∂ln(parameter) of the exact mean, chance and risks, with the question held.
/// A series has the parameter's value as X, the elasticity as Y and, for the risks, the horizon as Z.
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

    // How many neighbours a risk takes, and how long each does, shows only in the work. It is seldom less than this share.
    private const double LeastShareForRisks = 0.5;

    // The positions of the parameters that only the question reads. No file sets it.
    private static readonly MethodOption Held = new("held", null, 0, int.MaxValue);

    private static readonly MethodRequest Exact = new(new ExactMethod(), MethodSettings.Defaults);

    private static readonly (string Label, Quantity Quantity)[] Measured =
    [
        ("mtc", Quantity.Log10Mean),
        ("probability", Quantity.Log10Probability),
    ];

    public string Name => "sensitivity";

    public int AlgorithmVersion => 2000 + Exact.Method.AlgorithmVersion;

    public Features Supports => Exact.Method.Supports;

    public IReadOnlyList<MethodOption> Options => [Parameters];

    /// <summary>A request for this output with what it takes from the rest of a sweep. Any other stays as it is.</summary>
    /// <param name="horizons">Those of exact.</param>
    /// <param name="held">The positions of the parameters that the question reads and the model does not.</param>
    public static MethodRequest Complete(MethodRequest request, double[] horizons, IEnumerable<int> held)
    {
        if (request.Method is not SensitivityOutput)
        {
            return request;
        }

        var given = new Dictionary<MethodOption, double[]>
        {
            [Parameters] = request.Settings.List(Parameters),
            [MethodOption.Horizons] = [.. horizons.Distinct()],
            [Held] = [.. held.Select(position => (double)position)],
        };
        return request with { Settings = new(given) };
    }

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings)
    {
        var refusal = Exact.FindRefusal(analysis);
        var risks = RiskRequest(settings);
        var hasRisks = risks.Horizons.Length > 0 && risks.FindRefusal(analysis) is null;
        if (refusal is not null && !hasRisks)
        {
            throw NothingToMove(refusal, analysis, settings);
        }

        Price PriceOf(MethodRequest request) =>
            SecondsPerNeighbour + ExactMethod.PredictSecondsAlone(analysis, request.Settings);
        var solves = 1 + (SolvesPerParameter * Chosen(analysis, settings).Length);
        var ofMean = refusal is null ? PriceOf(Exact) : 0;
        return solves * (hasRisks ? (LeastShareForRisks * (ofMean + PriceOf(risks))).NoSurerThan(Certainty.AtLeast) : ofMean);
    }

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        Math.Max(
            Exact.Quote(analysis).Bytes,
            RiskRequest(settings) is { Horizons.Length: > 0 } risks ? risks.Quote(analysis).Bytes : 0
        );

    public ContentKey KeyOf(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (analysis.Problem.Parameters is not { } parameters)
        {
            return analysis.Problem.Key;
        }

        string NamesOf(MethodOption option) => string.Join(' ', settings.List(option).Select(at => parameters.Names[(int)at]));
        return analysis
            .Problem.Key.With($"{parameters.Key.ToGuid()} {NamesOf(Parameters)}")
            .With($"held {NamesOf(Held)}")
            .With(MethodOption.Horizons.Name, settings.List(MethodOption.Horizons));
    }

    // Where there are risks and no mean, the result of exact says why.
    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var request = RiskRequest(settings);
        var mean = Exact.Solve(analysis);
        var risks = request.Horizons.Length > 0 ? SolveRisks(request, analysis) : null;
        if (mean.Status != Status.Ok && risks?.Status != Status.Ok)
        {
            throw NothingToMove(risks ?? mean, analysis, settings);
        }

        List<Series> series = [];
        List<string> reasons = risks is { Status: not Status.Ok } ? [$"no elasticities of the risks: {risks.Reason}"] : [];
        foreach (var position in Chosen(analysis, settings))
        {
            var name = analysis.Problem.Parameters!.Names[position];
            var value = analysis.Problem.Parameters.Values[position];
            var ofMean = new Neighbours(analysis, position, mean, Exact.Solve, Derivative.OfMoments);
            foreach (var (label, quantity) in Measured.Where(each => mean.Status == Status.Ok && mean[each.Quantity] is not null))
            {
                try
                {
                    series.Add(new(label, [value], [ofMean.Elasticity(answer => answer[quantity])]) { Variable = name });
                }
                catch (NoAnswerException error)
                {
                    reasons.Add($"no elasticity for {name}: {error.Outcome.Reason}");
                }
            }

            if (risks?.Risks is { } centre)
            {
                var ofRisks = new Neighbours(analysis, position, risks, each => SolveRisks(request, each), Derivative.OfRisks);
                series.AddRange(RiskSeries(ofRisks, centre, name, value, reasons));
            }
        }

        var unconfirmed = mean.Explanation?.Find(ReasonCode.BoundUnconfirmed)
            ?? risks?.Explanation?.Find(ReasonCode.BoundUnconfirmed);
        return reasons.Count == 0
            ? IOutput.WithNote([.. series], unconfirmed)
            : throw new IncompleteOutputException(
                Estimate.Undefined(ReasonCode.NoElasticity, string.Join("; ", reasons.Distinct())).WithNote(unconfirmed),
                [.. series]
            );
    }

    private static MethodRequest RiskRequest(MethodSettings settings) =>
        new(
            Exact.Method,
            new(
                new Dictionary<MethodOption, double[]>
                {
                    [MethodOption.Horizons] = settings.List(MethodOption.Horizons),
                    [MethodOption.Mean] = [0],
                }
            )
        );

    // Without the mean, whose search may be long where there is none.
    private static Estimate SolveRisks(MethodRequest request, ProblemAnalysis analysis) =>
        NoAnswerException.Catch(
            () =>
            {
                if (analysis.Question.StartsFromQsd || request.FindRefusal(analysis) is not null)
                {
                    return request.Solve(analysis) is var whole && whole.Status == Status.Ok ? whole : whole.WithoutValues();
                }

                var found = ExactRisks.Find(analysis, request.Horizons, new(analysis.Cancellation));
                return new(Status.Ok, found.Note) { Risks = ExactRisks.ToRisks(found, request.Horizons) };
            },
            outcome => outcome.WithoutValues()
        );

    // One series, or none if no horizon has an elasticity. Of a thousand horizons, only the first that lacks one is named.
    private static Series[] RiskSeries(Neighbours neighbours, Risk[] centre, string name, double value, List<string> reasons)
    {
        List<double> horizons = [];
        List<double> elasticities = [];
        string? firstReason = null;
        foreach (var (place, risk) in centre.Index())
        {
            var quantity = $"the risk by {NumberText.Exact(risk.Horizon)}";
            if (risk.Log10Probability == double.NegativeInfinity)
            {
                firstReason ??= $"{quantity} is 0, and so has no elasticity";
                continue;
            }

            try
            {
                elasticities.Add(neighbours.Elasticity(answer => answer.Risks?[place].Log10Probability));
                horizons.Add(risk.Horizon);
            }
            catch (NoAnswerException error)
            {
                firstReason ??= $"no elasticity of {quantity} for {name}: {error.Outcome.Reason}";
            }
        }

        reasons.AddRange(firstReason is null ? [] : [firstReason]);
        double[] values = [.. horizons.Select(_ => value)];
        return values.Length == 0 ? [] : [new("risk", values, [.. elasticities], [.. horizons]) { Variable = name }];
    }

    private static NoAnswerException NothingToMove(Estimate why, ProblemAnalysis analysis, MethodSettings settings)
    {
        var mayHaveRisks = why.Status != Status.Failed && analysis.NoAnswer is null && settings.List(MethodOption.Horizons) is [];
        var advice = new Explanation(ReasonCode.NoElasticity, "risks have elasticities, if you give exact some horizons");
        return new(why.WithoutValues().WithNote(mayHaveRisks ? advice : null));
    }

    private static int[] Chosen(ProblemAnalysis analysis, MethodSettings settings)
    {
        var parameters = analysis.Problem.Parameters!;
        int[] chosen = [.. settings.List(Parameters).Select(position => (int)position)];
        if (chosen.Length == 0)
        {
            var all = Enumerable.Range(0, parameters.Values.Length);
            chosen = [.. all.Where(at => Neighbours.CanScale(parameters.Values[at]) && !parameters.IsFormula(at))];
        }

        int[] moved = [.. chosen.Where(position => !settings.List(Held).Contains(position))];
        var held = chosen.Length > 0 ? ", since the start, the target, the failure and max_size are held" : "";
        return moved.Length > 0
            ? moved
            : throw NoAnswerException.Skip(
                ReasonCode.NoParameter,
                $"there is no parameter to move{held}; name the model's numbers under parameters"
            );
    }
}

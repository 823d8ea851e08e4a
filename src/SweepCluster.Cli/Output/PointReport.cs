using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods.Asymptotic;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Output;

/// <summary>Every method's answer at one point of the Allee model.</summary>
/// <param name="results">With exact's first.</param>
internal sealed class PointReport(ParameterSet parameters, Point point, IReadOnlyList<PointResult> results)
{
    private const int Digits = 9;

    // Exact risks and quantiles have no more.
    private const int TimeDigits = 6;

    private AlleeModel Model => (AlleeModel)point.Problem.Model;

    private Estimate Exact => results[0].Estimate;

    private bool HasFailure => point.Problem.Question.Failure is not null;

    // The paper's formula is not about the passages that are left by a failure.
    private List<string> Warnings => Exact.Log10Mean is { } log10 && !HasFailure ? [.. PaperAssumptions.Failing(Model, log10)] : [];

    public object ToJson()
    {
        var fixedPoints = FixedPoints.Of(Model);
        return new
        {
            Params = parameters.Names.Zip(point.Values).ToDictionary(),
            point.Problem.Start,
            point.Problem.Target,
            Model.Gamma,
            Model.Regime,
            Warnings,
            FixedPoints = new
            {
                N1 = fixedPoints.PreColonization,
                N2 = fixedPoints.Threshold,
                N3 = fixedPoints.Colonized,
            },
            Results = results.Select(result => ToJson(result.Method, result.Estimate)),
        };
    }

    public void Print()
    {
        Terminal.Line(parameters.Describe(point.Values));
        PrintSetting();
        PrintMeans();
        PrintChances();
        double[] horizons = [.. results.SelectMany(result => result.Estimate.Risks ?? []).Select(risk => risk.Horizon).Distinct()];
        PrintByMethod("Chance of reaching the target by a horizon:", "horizon", horizons, (estimate, horizon) =>
            estimate.Risks?.Where(risk => risk.Horizon == horizon).Select(risk => Words.Risk(risk, TimeDigits)).FirstOrDefault()
        );
        PrintByMethod("Quantiles of the time:", "p", [.. (Exact.Quantiles ?? []).Select(each => each.Probability)], (estimate, p) =>
            estimate.Quantiles?.Where(each => each.Probability == p).Select(each => Words.Estimate("", each.Log10Time, null, TimeDigits)).FirstOrDefault()
        );
        var withReason = results.Where(result => result.Estimate.Reason is not null);
        foreach (var same in withReason.GroupBy(result => (result.Estimate.Status, result.Estimate.Reason)))
        {
            Terminal.Line($"\n{string.Join(", ", same.Select(result => result.Method))} {same.Key.Status.Word()}: {same.Key.Reason}");
        }

        Warnings.ForEach(warning => Terminal.Line($"\nwarning: {warning}"));
    }

    private static double? Linear(double? log10) => log10 is { } value && double.IsNormal(Math.Pow(10, value)) ? Math.Pow(10, value) : null;

    private static string Ratio(double? log10Ratio) => log10Ratio is { } ratio && double.IsFinite(ratio) ? NumberText.PowerOfTen(ratio, 5) : "";

    private object ToJson(string method, Estimate estimate) =>
        new
        {
            Method = method,
            Status = estimate.Status.Word(),
            estimate.Reason,
            Log10Mtc = estimate.Log10Mean,
            Mtc = Linear(estimate.Log10Mean),
            Ratio = Linear(estimate.Log10Mean - Exact.Log10Mean),
            estimate.Cv,
            RelStderr = estimate.RelativeError,
            estimate.Samples,
            estimate.Events,
            Probability = estimate.Log10Probability is null ? (double?)null : Linear(estimate.Log10Probability) ?? 0,
            estimate.Log10Probability,
            ProbabilityRelStderr = estimate[Quantity.ProbabilityRelativeError],
            Risks = (estimate.Risks ?? []).Select(risk => new
            {
                risk.Horizon,
                risk.Probability,
                risk.Log10Probability,
                CiLow = risk.Low,
                CiHigh = risk.High,
            }),
            Quantiles = (estimate.Quantiles ?? []).Select(quantile => new { P = quantile.Probability, quantile.Log10Time }),
        };

    private void PrintSetting()
    {
        string Show(double? value) => value is { } number ? NumberText.Rounded(number, 5) : "none";
        var problem = point.Problem;
        var target = problem.Target is { } size ? $"{size}" : problem.DescribeTarget();
        var failure = HasFailure ? $", failure {problem.Question.Failure!.ToFormula(Model.Definition).Text}" : "";
        var start = problem.Start is null ? "none" : $"{problem.Start}";
        Terminal.Line($"start {start}, target {target}{failure}; gamma = {Show(Model.Gamma)} ({Model.Regime ?? "no"} regime)");

        var fixedPoints = FixedPoints.Of(Model);
        Terminal.Line(
            $"fixed points: before colonization {Show(fixedPoints.PreColonization)}, threshold {Show(fixedPoints.Threshold)}, "
                + $"colonized {Show(fixedPoints.Colonized)}\n"
        );
    }

    private void PrintMeans()
    {
        string[] Row(string method, Estimate estimate) =>
            [
                method,
                Words.Estimate(estimate.Status.Word(), estimate.Log10Mean, estimate.RelativeError, Digits),
                $"{estimate.Log10Mean:F10}",
                Ratio(estimate.Log10Mean - Exact.Log10Mean),
                $"{estimate.Cv:F4}",
            ];
        Terminal.Table(
            [("method", false), (HasFailure ? "mean time of successes" : "mean time", true), ("log10", true), ("ratio to exact", true), ("cv", true)],
            results.Select(result => Row(result.Method, result.Estimate))
        );
    }

    private void PrintChances()
    {
        string[] Row(string method, Estimate estimate) =>
            [
                method,
                Words.Estimate("", estimate.Log10Probability, estimate[Quantity.ProbabilityRelativeError], Digits),
                $"{estimate.Log10Probability:F10}",
                Ratio(estimate.Log10Probability - Exact.Log10Probability),
            ];
        var known = results.Where(result => result.Estimate.Log10Probability is not null).ToList();
        if (known.Count > 0)
        {
            Terminal.Line();
            Terminal.Table(
                [("method", false), ("chance of success", true), ("log10", true), ("ratio to exact", true)],
                known.Select(result => Row(result.Method, result.Estimate))
            );
        }
    }

    private void PrintByMethod(string title, string argument, double[] values, Func<Estimate, double, string?> cell)
    {
        Column[] columns =
        [
            .. from result in results
            where values.Any(value => cell(result.Estimate, value) is not null)
            select new Column(result.Method, [.. values.Select(value => cell(result.Estimate, value) ?? Words.None)]),
        ];
        if (columns.Length > 0)
        {
            Terminal.Line($"\n{title}");
            FittedTable.Print([new(argument, [.. values.Select(value => NumberText.Rounded(value, 10))])], columns);
        }
    }
}

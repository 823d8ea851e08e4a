using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Reports.Exports;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Output;

/// <summary>Every method's answer at one point.</summary>
/// <param name="Results">Of the methods, and of the outputs that lack rows.</param>
/// <param name="Series">By output.</param>
internal sealed record PointReport(
    SweepOutline Sweep,
    string Parameters,
    Point Point,
    IReadOnlyList<(string Method, Estimate Estimate)> Results,
    ILookup<string, PointSeries> Series
)
{
    private const int Digits = 9;
    private const int SpeciesShown = 20;

    // Exact risks and quantiles have no more.
    private const int TimeDigits = 6;

    public IReadOnlyList<PointFit> Fits { get; init; } = [];

    public required PointViews Views { get; init; }

    /// <summary>Null for any other model, or if a solved parameter has no value.</summary>
    public AlleeModel? Allee => !Point.IsUnsolved && Point.Allee is { } at ? new(at.B, at.R, at.N, at.K) : null;

    public Estimate? Exact => Results.FirstOrDefault(result => result.Method == MethodCatalog.Exact.Name).Estimate;

    // The paper's formula is not about the passages that are left by a failure.
    public List<string> Warnings =>
        Allee is not null && Exact?.Log10Mean is { } log10 && !HasFailure ? [.. PaperAssumptions.Failing(Allee, log10)] : [];

    public IEnumerable<(string Parameter, string Quantity, double? Horizon, double Elasticity)> Elasticities =>
        Series["sensitivity"].SelectMany(each => each.Y.Select((value, row) => (each.Variable, each.Label, each.Z?[row], value)));

    public IEnumerable<PointSeries> Distributions => Series["distribution"];

    public IEnumerable<(double TimeBefore, string Species, double Mean, double Sd)> Prehistories =>
        Series["prehistory"]
            .SelectMany(each => each.X.Select((time, row) => (time, each.Variable, each.Y[row], each.Z![row])))
            .OrderBy(row => row.time);

    private bool HasFailure => Sweep.Failure is not null;

    public void Print()
    {
        if (Point.Values.Length > 0)
        {
            Terminal.Line(Parameters);
        }

        FitTable.Print([
            .. Fits.Select(fit => new BriefFit(
                fit.Key,
                "{}",
                fit.Parameter,
                fit.Estimate,
                fit.Stderr,
                fit.CiLow,
                fit.CiHigh,
                fit.LogLikelihood,
                fit.Aic,
                Point.IsUnsolved ? null : fit.Reason
            )),
        ]);
        if (Fits.Count == 0 && Exact?[Quantity.LogLikelihood] is { } log)
        {
            Terminal.Line($"log-likelihood of the counts: {NumberText.Rounded(log, Digits)}");
        }

        if (!Point.IsUnsolved)
        {
            PrintSetting();
            PrintChances();
            PrintMeans();
            PrintTimes();
            PrintElasticities();
            PrintDistributions();
            PrintPrehistories();
            PrintEnsemble();
            PrintOtherOutputs();
        }

        var withReason = Results.Where(result => result.Estimate.Reason is not null);
        var groups = withReason.GroupBy(each => (each.Estimate.Status, Reason: SharedReason(each.Estimate)));
        foreach (var same in groups)
        {
            var methods = string.Join(", ", same.Select(result => result.Method));
            var reason = same.Count() > 1 ? same.Key.Reason : same.Single().Estimate.Reason;
            Terminal.Line($"\n{methods} {Words.Outcome(same.Key.Status.Word())}: {reason}");
        }

        Warnings.ForEach(warning => Terminal.Line($"\nwarning: {warning}"));
    }

    // Many methods lack the same feature, and say so in the same words but for their own name.
    private static string SharedReason(Estimate estimate) =>
        estimate.Explanation is { Subject: not null } about ? $"{about with { Subject = "each" }}" : estimate.Reason!;

    private static string Ratio(double? log10Ratio) =>
        log10Ratio is { } ratio && double.IsFinite(ratio) ? NumberText.PowerOfTen(ratio, 5) : "";

    private static string[] Summarise(PointSeries law)
    {
        var chances = Array.ConvertAll(law.Y, log10 => Math.Pow(10, log10));
        var mean = law.X.Zip(chances, (size, chance) => size * chance).Sum();
        var variance = law.X.Zip(chances, (size, chance) => (size - mean) * (size - mean) * chance).Sum();
        var empty = law.X is [0, ..] ? law.Y[0] : double.NegativeInfinity;
        return
        [
            NumberText.Rounded(DistributionOutput.TimeOf(law.Label), 10),
            law.Variable,
            NumberText.Rounded(mean, TimeDigits),
            NumberText.Rounded(Math.Sqrt(variance), TimeDigits),
            Words.Number(empty, TimeDigits),
        ];
    }

    private void PrintSetting()
    {
        var question = Point.DescribeQuestion();
        if (Allee is null)
        {
            // With counts and no target, the start is of no passage.
            if (Sweep.HasTarget || !Sweep.HasData)
            {
                Terminal.Line(question);
            }

            return;
        }

        string Show(double? value) => value is { } number ? NumberText.Rounded(number, 5) : "none";
        var fixedPoints = FixedPoints.Of(Allee);
        Terminal.Line($"{question}; gamma = {Show(Allee.Gamma)} ({Allee.Regime ?? "no"} regime)");
        Terminal.Line(
            $"fixed points: before colonization {Show(fixedPoints.PreColonization)}, threshold {Show(fixedPoints.Threshold)}, "
                + $"colonized {Show(fixedPoints.Colonized)}"
        );
    }

    private void PrintChances()
    {
        string[] Row(string method, Estimate estimate) =>
            [
                method,
                Words.Estimate("", estimate.Log10Probability, estimate[Quantity.ProbabilityRelativeError], Digits),
                $"{estimate.Log10Probability:F10}",
                Ratio(estimate.Log10Probability - Exact?.Log10Probability),
            ];
        var known = Results.Where(result => result.Estimate.Log10Probability is not null).ToList();
        if (known.Count > 0)
        {
            Terminal.Line();
            Terminal.Table(
                [("method", false), ("chance of success", true), ("log10", true), ("ratio to exact", true)],
                known.Select(result => Row(result.Method, result.Estimate))
            );
        }
    }

    // With a failure most methods are skipped, which the reasons below the tables say.
    private void PrintMeans()
    {
        string[] Row(string method, Estimate estimate) =>
            [
                method,
                Words.Estimate(estimate.Status.Word(), estimate.Log10Mean, estimate.RelativeError, Digits),
                $"{estimate.Log10Mean:F10}",
                Ratio(estimate.Log10Mean - Exact?.Log10Mean),
                Words.Cv(estimate.Cv),
            ];
        var shown = Results
            .Where(result => MethodCatalog.All.Any(method => method.Name == result.Method))
            .Where(result => !HasFailure || result.Estimate.Log10Mean is not null)
            .ToList();
        if (shown.Count > 0 && Sweep.HasTarget)
        {
            var header = HasFailure ? "mean time of successes" : "mean time";
            Terminal.Line();
            Terminal.Table(
                [("method", false), (header, true), ("log10", true), ("ratio to exact", true), ("cv", true)],
                shown.Select(result => Row(result.Method, result.Estimate))
            );
        }
    }

    // The simulations give quantiles unasked, so only those that exact was asked for are shown.
    private void PrintTimes()
    {
        var risks =
            from result in Results
            from risk in result.Estimate.Risks ?? []
            select (result.Method, risk.Horizon, Words.Risk(risk, TimeDigits));
        var quantiles =
            from result in Results
            from quantile in result.Estimate.Quantiles ?? []
            where Exact?.Quantiles?.Any(asked => asked.Probability == quantile.Probability) == true
            let digits = result.Method == MethodCatalog.Exact.Name ? TimeDigits : 4
            select (result.Method, quantile.Probability, Words.Number(quantile.Log10Time, digits));
        PrintGrid("Chance of reaching the target by a horizon:", "horizon", [.. risks]);
        PrintGrid("Quantiles of the time:", "p", [.. quantiles]);
    }

    private static void PrintGrid(string title, string argument, (string Method, double At, string Text)[] cells)
    {
        double[] rows = [.. cells.Select(cell => cell.At).Distinct().Order()];
        var columns =
            from cell in cells
            group cell by cell.Method into same
            let texts = rows.Select(at => same.FirstOrDefault(cell => cell.At == at).Text ?? Words.None)
            select new Column(same.Key, [.. texts]);
        if (rows.Length > 0)
        {
            Terminal.Line($"\n{title}");
            FittedTable.Print([new(argument, Array.ConvertAll(rows, at => NumberText.Rounded(at, 10)))], [.. columns]);
        }
    }

    private void PrintElasticities()
    {
        var rows = Elasticities
            .GroupBy(each => each.Parameter)
            .OrderByDescending(row => row.Max(each => Math.Abs(each.Elasticity)))
            .ToList();
        var columns =
            from each in Elasticities
            group each by (each.Quantity, each.Horizon) into same
            orderby same.Key.Horizon
            let values = same.ToDictionary(each => each.Parameter, each => (double?)each.Elasticity)
            let texts = rows.Select(row => Words.Elasticity(values.GetValueOrDefault(row.Key), same.Key.Horizon is not null))
            select new Column(Words.Quantity(same.Key.Quantity, same.Key.Horizon), [.. texts]);
        if (rows.Count > 0)
        {
            Terminal.Line($"\n{Words.ElasticitiesTitle}:");
            FittedTable.Print([new("parameter", [.. rows.Select(row => row.Key)])], [.. columns]);
        }
    }

    private void PrintPrehistories()
    {
        if (Prehistories.Any())
        {
            Terminal.Line("\nThe size before a success, among the successes that have lasted so long:");
            Terminal.Table(
                [("time before", true), ("species", false), ("mean", true), ("sd", true)],
                Prehistories.Select(row =>
                    new[]
                    {
                        NumberText.Rounded(row.TimeBefore, 10),
                        row.Species,
                        NumberText.Rounded(row.Mean, TimeDigits),
                        NumberText.Rounded(row.Sd, TimeDigits),
                    }
                )
            );
        }
    }

    private void PrintEnsemble()
    {
        var means = Series["ensemble"].Where(each => each is { Label: "", X.Length: > 0 }).Take(SpeciesShown).ToList();
        if (means.Count > 0)
        {
            string Show(double number) => NumberText.Rounded(number, TimeDigits);
            Terminal.Line("\nThe ensemble at its last time (--json gives all times and species, and the quantiles):");
            Terminal.Table(
                [("t", true), ("species", false), ("mean", true), ("sd", true)],
                means.Select(each => new[] { Show(each.X[^1]), each.Variable, Show(each.Y[^1]), Show(each.Z![^1]) })
            );
        }
    }

    private void PrintOtherOutputs()
    {
        foreach (var output in Series.Where(each => each.Key is "qsd" or "trajectories"))
        {
            Terminal.Line($"\n{output.Key} has {Words.Count(output.Sum(each => each.X.Length), "row")}, which --json gives.");
        }
    }

    private void PrintDistributions()
    {
        if (Distributions.Any())
        {
            Terminal.Line("\nDistribution of the size (--json gives every size's chance):");
            Terminal.Table(
                [("t", true), ("species", false), ("mean", true), ("sd", true), ("chance of 0", true)],
                Distributions.Select(Summarise)
            );
        }
    }
}

using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>
/// What is computed without random numbers, held to the accuracy that the manual states. Whatever is given must be right, and
/// whatever the manual promises for such a model must be given.
/// </summary>
internal static class ExactChecks
{
    // In log10, from docs/reference/how-exact-works.md.
    private const double NineDigits = 1e-9;
    private const double SixDigits = 1e-6;
    private const double UnderNoise = 1e-4;

    private static readonly double[] Quantiles = [0.1, 0.5, 0.9];

    public static string HorizonsOption(SmallModel model) => $"horizons: [{string.Join(", ", Horizons(model))}]";

    public static string Options(SmallModel model) => $"{HorizonsOption(model)}, quantiles: [{string.Join(", ", Quantiles)}]";

    public static string DistributionOptions(SmallModel model) =>
        $"times: [{string.Join(", ", Times(model))}]".Replace("Infinity", "inf", StringComparison.Ordinal);

    public static void Passage(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var (model, estimate) = (reference.Model, answer.Estimate!);
        var error = Error(
            model,
            model.RatesReadTime || model.HasAny(Feature.ContinuousDraw, Feature.RoundedDraw) ? SixDigits : NineDigits
        );
        if (estimate.Log10Mean is { } log10Mean)
        {
            judge.Digits("mean", Math.Pow(10, log10Mean), reference.HasMean ? reference.Mean : double.NaN, error);

            // 1 + cv² is the second moment over the square of the first, so it has three times their error.
            var square = reference.Moment(2) / (reference.Mean * reference.Mean);
            judge.Digits("cv as 1 + cv²", 1 + Math.Pow(estimate.Cv ?? double.NaN, 2), square, 3 * error);
        }

        if (estimate.Log10Probability is { } log10Chance)
        {
            judge.Digits("chance", Math.Pow(10, log10Chance), reference.Chance, error);
        }

        Risks(reference, estimate, judge);

        var all = model.Failure is null ? 1 : reference.Chance;
        foreach (var (p, log10Time) in estimate.Quantiles ?? [])
        {
            double ShareBy(double shift) => reference.Risk(Math.Pow(10, log10Time + shift)) / all;
            var (low, high) = (ShareBy(-Error(model)), ShareBy(Error(model)));
            var slack = p * Error(model) * Math.Log(10);
            judge.Check($"quantile {p}", low - slack <= p && p <= high + slack, $"is {Math.Pow(10, log10Time)}, with {low} over");
        }

        if (GivesMoments(model))
        {
            judge.Require(estimate.Status == (reference.HasMean ? Status.Ok : Status.Undefined), "has the wrong status");
            judge.Require(!reference.HasMean || estimate.Log10Mean is not null, "lacks the mean");
            judge.Require(model.Failure is null || estimate.Log10Probability is not null, "lacks the chance");
            var finite = Quantiles.Count(p => p < (reference.Chance / all) - UnderNoise);
            var needsMean = (model.RatesReadTime || model.Step is not null) && !reference.HasMean;
            judge.Require(needsMean || (estimate.Quantiles?.Length ?? 0) >= finite, "lacks a quantile");
        }
    }

    public static void Risks(ReferenceSolver reference, Estimate estimate, Judge judge)
    {
        var model = reference.Model;
        foreach (var risk in estimate.Risks ?? [])
        {
            judge.Digits($"risk by {risk.Horizon}", risk.Probability, reference.Risk(risk.Horizon), Error(model), Floor(model));
        }

        judge.Require(!GivesLaws(model) || estimate.Risks?.Length == Horizons(model).Length, "lacks a risk");
    }

    public static void Distribution(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var model = reference.Model;
        foreach (var time in Times(model))
        {
            Rows[] series = [.. answer.Series.Where(rows => rows.Time == time)];
            judge.Require(series.Length > 0 || !GivesLaws(model), $"lacks the time {time}");
            var what = double.IsFinite(time) ? $"size at {time}" : "long-run size";
            Sizes(what, series, reference.LawAt(time), model, Floor(model), judge);
        }
    }

    public static void QuasiStationary(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var model = reference.Model;
        Rows[] series = [.. answer.Series.Where(rows => rows.Label == "exact")];
        var isSupported = !model.RatesReadTime && !model.HasAny(Feature.Noise) && model.Interventions.Count == 0;
        var isPromised = isSupported && reference.NeverOver <= ReferenceSolver.Negligible;
        judge.Require(series.Length > 0 || !isPromised || LeavesStatesForGood(reference), "has no rows");
        if (series.Length > 0)
        {
            // Where two classes of states decay equally fast, the reference nears the limit only as 1/time.
            Sizes("size", series, reference.QuasiStationary(), model, 1e-9, judge, leavesOutUnchanged: true);
        }
    }

    public static void Sensitivity(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var model = reference.Model;
        var promised =
            !GivesMoments(model) || !reference.HasMean ? 0
            : model.Failure is null ? 1
            : 2;
        judge.Require(answer.Series.Count(rows => rows.Label != "risk") >= promised, "lacks an elasticity");
        var hasRisk = GivesLaws(model) && reference.Risk(Horizons(model)[^1]) > ReferenceSolver.Negligible;
        judge.Require(!hasRisk || answer.Series.Any(rows => rows.Label == "risk"), "lacks the elasticities of the risks");
        if (answer.Series.Length == 0)
        {
            return;
        }

        // The central difference errs by about the square of this.
        const double Step = 1e-4;
        var (below, above) = (reference.At(Math.Exp(-Step)), reference.At(Math.Exp(Step)));
        foreach (
            var (horizon, found) in answer.Series.Where(rows => rows.Label == "risk").SelectMany(rows => rows.Z!.Zip(rows.Y))
        )
        {
            var expected = Math.Log(above.Risk(horizon) / below.Risk(horizon)) / (2 * Step);
            var error = model.HasAny(Feature.Noise) ? 10 * UnderNoise : 10 * SixDigits;
            judge.Near($"risk by {horizon}", found, expected, error * Math.Max(1, Math.Abs(expected)));
        }

        foreach (var rows in answer.Series.Where(rows => rows.Label != "risk"))
        {
            var expected = Math.Log(rows.Label == "mtc" ? above.Mean / below.Mean : above.Chance / below.Chance) / (2 * Step);

            // For noise the manual says only "fewer" digits.
            var error = model.HasAny(Feature.Noise) ? 10 * UnderNoise : SixDigits;
            judge.Near(rows.Label, rows.Y[0], expected, error * Math.Max(1, Math.Abs(expected)));
        }
    }

    /// <summary>
    /// A file that solves for the gain at which a risk has its present value; null if that would be slow or have no answer.
    /// </summary>
    public static string? SolveFile(ReferenceSolver reference)
    {
        var model = reference.Model;
        if (model.Target is null || model.RatesReadTime || !GivesLaws(model) || model.HasAny(Feature.Noise))
        {
            return null;
        }

        var level = reference.Risk(1);
        var (low, high) = (reference.At(0.6).Risk(1) / level, reference.At(1.5).Risk(1) / level);
        return level > 1e-6 && Math.Min(low, high) < 0.99 && Math.Max(low, high) > 1.01
            ? model.ToYaml($"{{solve: risk(1) >= {level:R}, from: 0.6, to: 1.5}}") + "methods: [exact]\n"
            : null;
    }

    public static void Solved(ReferenceSolver reference, double gain, Judge judge) =>
        judge.Digits($"risk at {gain}", double.IsNaN(gain) ? gain : reference.At(gain).Risk(1), reference.Risk(1), SixDigits);

    /// <summary>The manual promises no quasi-stationary law then.</summary>
    public static bool LeavesStatesForGood(ReferenceSolver reference)
    {
        var law = reference.QuasiStationary();
        return law.States.Where((state, i) => !reference.Rules.IsOver(state) && law.Chances[i] < 1e-9).Any();
    }

    // The first two often fall on a date. The last is late enough for the product to change its way, where that is cheap.
    private static double[] Horizons(SmallModel model) => [0.5, 1, 2.6, ReadsTime(model) ? 5 : 60];

    private static double[] Times(SmallModel model) =>
        [0, 0.5, 1, 2.6, .. ReadsTime(model) ? [] : new[] { double.PositiveInfinity }];

    private static bool ReadsTime(SmallModel model) => model.RatesReadTime || model.ConditionsReadTime || model.Step is not null;

    private static bool GivesLaws(SmallModel model) => !model.HasAny(Feature.WhenSizeAndTime);

    private static bool GivesMoments(SmallModel model) => !model.HasTrend && !model.InterventionsDependOnTime;

    private static double Error(SmallModel model, double otherwise = SixDigits) =>
        model.HasAny(Feature.Noise) ? UnderNoise : otherwise;

    // Small chances come from the noise's tails, where the reference has few nodes.
    private static double Floor(SmallModel model) => model.HasAny(Feature.Noise) ? 1e-8 : ReferenceSolver.Negligible;

    /// <param name="leavesOutUnchanged">Whether a species that has one size in all states may have no rows.</param>
    private static void Sizes(
        string what,
        Rows[] series,
        Law law,
        SmallModel model,
        double floor,
        Judge judge,
        bool leavesOutUnchanged = false
    )
    {
        // A size less likely than this may have no row.
        const double LeastListed = 1e-10;
        foreach (var (i, name) in series.Length == 0 ? [] : model.Species.Index())
        {
            var listed = series.Where(rows => rows.Variable == name).SelectMany(rows => rows.X.Zip(rows.Y)).ToDictionary();
            double[] sizes = [.. law.States.Select(state => (double)state.Sizes[i]).Distinct()];
            foreach (var size in listed.Keys.Union(leavesOutUnchanged && listed.Count == 0 && sizes.Length == 1 ? [] : sizes))
            {
                var chance = listed.TryGetValue(size, out var log10) ? Math.Pow(10, log10) : 0;
                var expected = law.Chance(state => state.Sizes[i] == size);
                judge.Digits($"{what} {name} = {size}", chance, expected, Error(model), floor + (chance > 0 ? 0 : LeastListed));
            }
        }
    }
}

using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>What is estimated from many runs. The bounds come from the reference's own variances, except for splitting.</summary>
internal static class RunChecks
{
    private const int Runs = 2000;
    private const string Horizons = "horizons: [0.5, 1, 2.6]";

    private static readonly double[] Times = [0, 0.5, 1, 2.6];

    public static string SsaOptions => $"samples: {Runs}, max_events: 2e6, {Horizons}";

    public static string CrossingsOptions => $"samples: {10 * Runs}, {Horizons}";

    public static string SplittingOptions => $"precision: 0.05, max_events: 3e6, {Horizons}";

    public static string EnsembleOptions => $"runs: {Runs}, times: [{string.Join(", ", Times)}]";

    public static void Ssa(ReferenceSolver reference, Answer answer, Judge judge) => Ssa(reference, answer, judge, hasMean: true);

    public static void Ssa(ReferenceSolver reference, Answer answer, Judge judge, bool hasMean)
    {
        var estimate = answer.Estimate!;
        Sample(reference, estimate, Runs, judge);
        judge.Require(estimate.Risks?.Length > 0, "lacks the risks");

        // Far from each reason that the manual gives for a skip: the budget, and a mean that rare runs set.
        var isEasy = reference.LawAt(50).Chance(reference.Rules.IsOver) > 1 - 1e-4 && reference.Sd < 2 * reference.Mean;
        judge.Require(!hasMean || !isEasy || reference.Chance < 0.1 || estimate.Log10Mean is not null, "lacks the mean");
    }

    public static void Crossings(ReferenceSolver reference, Answer answer, Judge judge)
    {
        Sample(reference, answer.Estimate!, 10 * Runs, judge);
        Feature[] plain = [Feature.BuiltIn, Feature.BirthsAndDeaths, Feature.MaxSize, Feature.TargetAbove, Feature.TargetBelow];
        var isSupported = reference.Model.Features.IsSubsetOf([.. plain, Feature.Colonization]);
        var isEasy = isSupported && reference.HasMean && reference.Sd < 3 * reference.Mean;
        judge.Require(!isEasy || answer.Estimate!.Log10Mean is not null, "lacks the mean");
    }

    // Its pilot may give up on any model, so nothing is required of it.
    public static void Splitting(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var estimate = answer.Estimate!;
        if (estimate.Log10Mean is { } log10Mean)
        {
            var expected = reference.HasMean ? reference.Mean : double.PositiveInfinity;
            judge.Weighted("mean", Math.Pow(10, log10Mean), expected, estimate.RelativeError ?? 0);
        }

        if (estimate.Log10Probability is { } log10Chance)
        {
            var error = estimate[Quantity.ProbabilityRelativeError] ?? 0;
            judge.Weighted("chance", Math.Pow(10, log10Chance), reference.Chance, error);
        }

        foreach (var risk in estimate.Risks ?? [])
        {
            judge.Weighted($"risk by {risk.Horizon}", risk, reference.Risk(risk.Horizon));
        }
    }

    public static void Ensemble(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var model = reference.Model;
        var variables = model.Species.Select((name, i) => KeyValuePair.Create(name, model.Size(i))).Concat(model.Defines);
        Law[] laws = [.. Times.Select(reference.LawAt)];
        foreach (var (name, term) in variables)
        {
            var rows = Array.Find(answer.Series, each => each.Variable == name && each.X.SequenceEqual(Times));
            judge.Require(rows is not null, $"lacks rows of {name}");
            foreach (var (row, law) in rows is null ? [] : laws.Index())
            {
                double Value(State state) => term.Value(reference.Rules.InputsAt(state, Times[row]));
                foreach (var quantile in answer.Series.Where(each => each.Variable == name && each.Label != ""))
                {
                    // It is given to 0.1%. So many runs are at or below it, and fewer are below it.
                    var (p, value) = (quantile.Time, quantile.Y[row]);
                    var below = law.Chance(state => Value(state) < value);
                    var chance = Math.Clamp(p, below, Math.Max(below, law.Chance(state => Value(state) <= value * 1.001)));
                    var holds = judge.IsLikely(Math.Clamp(chance, p - (1.0 / Runs), p + (1.0 / Runs)), chance, Runs);
                    judge.Check($"quantile {p} of {name} at {Times[row]}", holds, $"is {value}, which is at {chance:G6}");
                }

                var mean = law.Mean(Value);
                double Central(int order) => law.Mean(state => Math.Pow(Value(state) - mean, order));
                var possible = law.States.Where((_, i) => law.Chances[i] > ReferenceSolver.Negligible);
                var (variance, reach) = (Central(2), possible.Max(state => Math.Abs(Value(state) - mean)));
                judge.Mean($"mean of {name} at {Times[row]}", rows!.Y[row], mean, variance, reach, Runs);

                // About the true mean, so that it is a mean of independent values too.
                var square = (Math.Pow(rows.Z![row], 2) * (Runs - 1) / Runs) + Math.Pow(rows.Y[row] - mean, 2);
                var spread = Central(4) - (variance * variance);
                judge.Mean($"variance of {name} at {Times[row]}", square, variance, spread, reach * reach, Runs);
            }
        }
    }

    private static void Sample(ReferenceSolver reference, Estimate estimate, double runs, Judge judge)
    {
        foreach (var risk in estimate.Risks ?? [])
        {
            judge.Share($"risk by {risk.Horizon}", risk.Probability, reference.Risk(risk.Horizon), runs);
        }

        var successes = runs * Math.Pow(10, estimate.Log10Probability ?? 0);
        if (estimate.Log10Probability is not null)
        {
            judge.Share("chance", Math.Round(successes) / runs, reference.Chance, runs);
        }

        if (estimate.Log10Mean is not { } log10Mean)
        {
            return;
        }

        judge.Require(reference.HasMean, "has a mean, which is infinite");

        // The j-th moment of an exponential tail is j! times the j-th power of its scale.
        var scale = Math.Max(reference.Sd, reference.Moment(4) / (4 * reference.Moment(3)));
        var mean = Math.Pow(10, log10Mean);
        judge.Mean("mean", mean, reference.Mean, reference.Sd * reference.Sd, scale, successes);
        if (estimate.Cv is { } cv)
        {
            var square = mean * mean * (1 + (cv * cv * (successes - 1) / successes));
            var spread = reference.Moment(4) - Math.Pow(reference.Moment(2), 2);
            judge.Mean("square of the time", square, reference.Moment(2), spread, scale * judge.Largest(scale, runs), successes);
        }

        foreach (var (p, log10Time) in estimate.Quantiles ?? [])
        {
            // It is given to 0.1%, and may be either of two neighbouring runs.
            var time = Math.Pow(10, log10Time);
            var low = time <= double.Epsilon ? 0 : reference.Risk(time * 0.999) / reference.Chance;
            var high = reference.Risk(time * 1.001) / reference.Chance;
            var chance = Math.Clamp(p, Math.Min(low, high), high);
            var share = Math.Clamp(chance, p - (1 / successes), p + (1 / successes));
            var holds = judge.IsLikely(share, chance, successes);
            judge.Check($"quantile {p}", holds, $"is {time:G6}, by which {chance:G6} of {successes:F0} successes are due");
        }
    }
}

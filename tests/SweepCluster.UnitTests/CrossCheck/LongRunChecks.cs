using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The prehistory and the start from the quasi-stationary law, held to the accuracy that the manual states.</summary>
internal static class LongRunChecks
{
    // In log10, from docs/reference/how-exact-works.md.
    private const double NineDigits = 1e-9;
    private const double SixDigits = 1e-6;

    // The reference solves with subtractions, so it cannot tell a smaller chance or variance from 0.
    private const double Floor = 1e-11;

    // Below this chance, those errors would show in what is asked of the successes.
    private const double LeastChance = 1e-5;

    private static readonly double[] Times = [0, 0.5, 2.6];

    public static string PrehistoryOptions => $"times: [{string.Join(", ", Times)}]";

    /// <summary>The model's file from the quasi-stationary law, which asks for every method and output.</summary>
    public static string FromQsdFile(SmallModel model)
    {
        string Section(IEnumerable<string> names) =>
            string.Concat(Comparison.All.Where(each => names.Contains(each.Name)).Select(each => Entry(each, model)));
        return $"{model.ToYaml()}start_from: qsd\nmethods:{Section(Product.Methods)}\noutputs:{Section(Product.Outputs)}\n";
    }

    public static void Prehistory(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var isSupported = IsHomogeneous(reference.Model) && (reference.Model.Step is null || reference.Model.Events.Count == 0);
        judge.Require(answer.Series.Length > 0 == isSupported, isSupported ? "has no rows" : "has rows");
        if (isSupported)
        {
            Sizes(reference, reference.LawAt(0), answer, judge);
        }
    }

    public static void FromQsd(ReferenceSolver reference, Product product, Judge judge)
    {
        var model = reference.Model;
        var hasLaw = IsHomogeneous(model) && reference.HasMean;
        string[] able = hasLaw ? ["exact", "qsd", "sensitivity", "prehistory"] : [];
        if (model.Step is not null && IsHomogeneous(model) && !hasLaw)
        {
            judge.Require(product.AnswerOf("exact").Estimate is { Log10Mean: null, Risks: null }, "answers without a law");
            return;
        }

        foreach (var name in Product.Methods.Concat(Product.Outputs).Except(able))
        {
            var (estimate, series) = product.AnswerOf(name);
            var isRefused = estimate is { Status: Status.Skipped or Status.Undefined, Reason: not null, Risks: null };
            judge.Check($"refusal by {name}", isRefused && series.Length == 0, "is missing");
        }

        if (!hasLaw)
        {
            return;
        }

        var exact = product.AnswerOf("exact").Estimate!;
        if (exact.Code == ReasonCode.NoSteadyLaw)
        {
            // Two classes of states, one after the other, may decay about equally fast.
            var isStuck = model.Step is not null && reference.NeverOver > ReferenceSolver.Negligible;
            judge.Require(isStuck || ExactChecks.LeavesStatesForGood(reference), "finds no law");
            return;
        }

        if (model.Step is not null)
        {
            if (reference.FromQsd() is { Chance: > LeastChance } settled)
            {
                ExactChecks.Passage(settled, product.AnswerOf("exact"), judge);
                ExactChecks.Sensitivity(settled, product.AnswerOf("sensitivity"), judge);
                Prehistory(settled, product.AnswerOf("prehistory"), judge);
            }

            return;
        }

        var law = reference.QuasiStationary();
        var (chance, mean) = new ReferenceGenerator(reference).From(law);
        judge.Digits("chance", Math.Pow(10, exact.Log10Probability ?? 0), chance, NineDigits, Floor);
        judge.Require(exact.Risks is not null, "lacks the risks");
        foreach (var risk in exact.Risks ?? [])
        {
            var expected = chance * (1 - Math.Exp(-risk.Horizon / mean));
            judge.Digits($"risk by {risk.Horizon}", risk.Probability, expected, NineDigits, Floor);
        }

        if (chance < LeastChance)
        {
            return;
        }

        judge.Digits("mean", Math.Pow(10, exact.Log10Mean ?? double.NaN), mean, NineDigits);
        judge.Near("cv", exact.Cv ?? double.NaN, 1, NineDigits);
        foreach (var (p, log10Time) in exact.Quantiles ?? [])
        {
            judge.Digits($"quantile {p}", Math.Pow(10, log10Time), -mean * Math.Log(1 - p), NineDigits);
        }

        Sizes(reference, law, product.AnswerOf("prehistory"), judge);
        Elasticities(reference, product.AnswerOf("sensitivity"), judge);
    }

    private static string Entry(Comparison comparison, SmallModel model) =>
        $"\n  {comparison.Name}: {{{model.OptionsOf(comparison, comparison.Options(model))}}}";

    private static bool IsHomogeneous(SmallModel model) =>
        !model.RatesReadTime && !model.HasAny(Feature.Noise) && model.Interventions.Count == 0;

    private static void Elasticities(ReferenceSolver reference, Answer answer, Judge judge)
    {
        // The central difference errs by about the square of this.
        const double Step = 1e-4;
        static (double Chance, double Mean) Solve(ReferenceSolver at) => new ReferenceGenerator(at).From(at.QuasiStationary());
        var (below, above) = (Solve(reference.At(Math.Exp(-Step))), Solve(reference.At(Math.Exp(Step))));
        foreach (var rows in answer.Series)
        {
            foreach (var (row, found) in rows.Y.Index())
            {
                double Of((double Chance, double Mean) at) =>
                    rows.Label switch
                    {
                        "mtc" => at.Mean,
                        "risk" => at.Chance * (1 - Math.Exp(-rows.Z![row] / at.Mean)),
                        _ => at.Chance,
                    };
                var expected = Math.Log(Of(above) / Of(below)) / (2 * Step);
                judge.Near($"elasticity of {rows.Label}", found, expected, SixDigits * Math.Max(1, Math.Abs(expected)));
            }
        }
    }

    private static void Sizes(ReferenceSolver reference, Law start, Answer answer, Judge judge)
    {
        var generator = new ReferenceGenerator(reference);
        var laws = Array.ConvertAll(Times, time =>
            reference.Model.Step is null ? generator.Before(time, start) : reference.BeforeStep(time)
        );
        var isWhole = answer.Series.Length == reference.Model.Species.Length;
        judge.Require(isWhole || answer.Estimate?.Reason is not null, "lacks a species");
        foreach (var rows in answer.Series)
        {
            var species = Array.IndexOf(reference.Model.Species, rows.Variable);
            judge.Require(rows.X.SequenceEqual(Times), "has other times");
            foreach (var (row, law) in laws.Index())
            {
                var mean = law.Mean(state => state.Sizes[species]);
                var variance = law.Mean(state => Math.Pow(state.Sizes[species] - mean, 2));
                var where = $"of {rows.Variable} at {Times[row]}";
                judge.Digits($"size {where}", rows.Y[row], mean, SixDigits, Floor / LeastChance);
                judge.Digits($"variance {where}", rows.Z![row] * rows.Z[row], variance, 2 * SixDigits, Floor / LeastChance);
            }
        }
    }
}

using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Uncertainty;
using SweepCluster.Sweeps;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Most models here wait for one arrival at the rate r, so that the risk by t is 1 − exp(−r·t) and the mean time 1/r.</summary>
public class UncertaintyTests
{
    private const string Arrival = "model: {events: [{jump: 1, rate: r}]}\ntarget: 1\n";
    private const string Risk = "methods: {exact: {horizons: 2, mean: false}}\n";
    private const string Uniform = "parameters:\n  r: uniform(0, 1)\n";

    // Of 1 − exp(−2r) for a uniform r.
    private static readonly double MeanRisk = 1 - ((1 - Math.Exp(-2)) / 2);

    [Fact]
    public void A_summary_has_the_mean_and_the_quantiles_over_the_draws()
    {
        var summary = Assert.Single(LocalRun.Of(Arrival + Risk + Uniform).Summaries);

        Assert.Equal(("risk", 2, 256), (summary.Quantity, summary.Horizon, summary.Draws));
        Assert.InRange(summary.Stderr!.Value, 1e-5, 2e-3);
        Assert.Equal(MeanRisk, summary.Mean!.Value, 3 * summary.Stderr.Value);
        Assert.Equal(1 - Math.Exp(-0.05), summary.Low!.Value, 0.01);
        Assert.Equal(1 - Math.Exp(-1), summary.Median!.Value, 0.003);
        Assert.Equal(1 - Math.Exp(-1.95), summary.High!.Value, 0.002);
    }

    [Fact]
    public void Scenarios_get_the_same_draws_and_more_draws_keep_the_earlier_ones()
    {
        double[] Drawn(int count) =>
            [
                .. LocalRun
                    .Parse($"{Arrival}parameters:\n  x: normal(5, 1)\n  k: [1, 2]\n  r: k*x\ndraws: {count}")
                    .Grid.Points(0, 2 * count, Support.Token)
                    .Select(point => point.Values[0]),
            ];

        var (few, many) = (Drawn(8), Drawn(20));

        Assert.Equal(8, few.Distinct().Count());
        Assert.Equal(few[..8], few[8..]);
        Assert.Equal(few[..8], many[..8]);
    }

    [Fact]
    public void The_order_of_the_stored_rows_changes_no_bit()
    {
        var run = LocalRun.Of($"{Arrival}parameters:\n  x: gamma(mean = 1, sd = 0.5)\n  y: beta(2, 3)\n  r: x*y\ndraws: 64");
        var forward = run.Summaries[0];

        run.IsReversed = true;

        Assert.Equal(forward.Importance, run.Summaries[0].Importance);
        Assert.Equal(forward with { Importance = [] }, run.Summaries[0] with { Importance = [] });
    }

    [Fact]
    public void A_quantity_that_some_draws_lack_has_no_summary()
    {
        var summaries = LocalRun
            .Of($"{Arrival}parameters:\n  x: uniform(-0.25, 1)\n  r: max(0, x)\nmethods: {{exact: {{horizons: 2}}}}")
            .Summaries;

        Assert.Equal((null, null, "missing_draws"), (summaries[0].Mean, summaries[0].Median, summaries[0].Codes));
        Assert.Empty(summaries[0].Importance);
        Assert.Equal(0.8 * MeanRisk, summaries[1].Mean!.Value, 0.004);
    }

    [Fact]
    public void The_importance_is_that_of_Ishigami_and_Homma()
    {
        const string Text = """
            parameters:
              x: uniform(-pi, pi)
              y: uniform(-pi, pi)
              z: uniform(-pi, pi)
              r: 10^-(sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x))
            draws: {count: 2048, total_effects: true}
            """;

        var summary = Assert.Single(LocalRun.Of(Arrival + Text).Summaries);

        Assert.Equal(3.5, summary.Mean!.Value, 0.02);
        Assert.Equal(["x", "y", "z"], summary.Importance.Select(each => each.Parameter));
        Assert.All(summary.Importance.Zip([0.3139, 0.4424, 0]), pair =>
            Assert.Equal(pair.Second, pair.First.FirstOrder!.Value, 0.03)
        );
        Assert.All(summary.Importance.Zip([0.5576, 0.4424, 0.2437]), pair =>
            Assert.Equal(pair.Second, pair.First.Total!.Value, 0.03)
        );
    }

    [Fact]
    public void Noise_alone_gives_a_parameter_no_importance_and_takes_none_from_another()
    {
        var random = new Random(1);
        double[] Normals() => [.. Enumerable.Range(0, 4000).Select(_ => Normal.Sample(random, 0, 1))];
        var (x, other) = (Normals(), Normals());
        double[] y = [.. x.Zip(Normals(), (signal, noise) => signal + noise)];
        var sample = new DrawSample([.. x.Select(_ => 1.0)], isBalanced: false);

        var noiseShare = sample.Summarise(y, [.. x.Select(_ => 1.0)]).NoiseShare;

        Assert.Equal(1, new Importance(sample, x).FirstOrder(y, noiseShare)!.Value, 0.06);
        Assert.Equal(0, new Importance(sample, other).FirstOrder(y, noiseShare)!.Value, 0.005);
    }

    [Fact]
    public void The_standard_error_includes_that_of_the_simulation_even_where_rows_repeat()
    {
        const int Rows = 100;
        const int Runs = 50;
        var text = $"{Arrival}draws: table.csv\nmethods: {{exact: false, ssa: {{samples: {Runs}, horizons: 2, mean: false}}}}";

        var summary = Assert.Single(LocalRun.Of(text, "r\n" + string.Concat(Enumerable.Repeat("0.5\n", Rows))).Summaries);

        var risk = 1 - Math.Exp(-1);
        var error = Math.Sqrt(risk * (1 - risk) / (Rows * Runs));
        Assert.InRange(summary.Stderr!.Value, 0.9 * error, 1.3 * error);
        Assert.Equal(risk, summary.Mean!.Value, 4 * error);
        Assert.Equal((Rows, "noisy_draws"), (summary.Draws, summary.Codes));
    }

    [Theory]
    [InlineData("r\n1\n1\n1\n100\n", 4)]
    [InlineData(
        "# model = m\nlp__,r,energy__\n# Adaptation terminated\n# 0.5, 0.2\n-3,1,7\n-3,1,7\n-4,1,7\n-9,100,7\n# \n#  Elapsed Time: 1 s\n",
        4
    )]
    [InlineData("\"\",\"r\",\".chain\"\n\"1\",1,1\n\"2\",1,1\n\"3\",1,2\n\"4\",100,2\n", 4)]
    [InlineData("r;weight\n1,0;3\n100;1\n", 1.6)]
    public void Every_row_of_a_table_counts(string table, double draws)
    {
        var summary = Assert.Single(LocalRun.Of(Arrival + "draws: table.csv", table).Summaries);

        Assert.Equal(-0.5, summary.Mean!.Value, 1e-9);
        Assert.Equal(draws, summary.Draws!.Value, 1e-9);
    }

    [Fact]
    public void A_mean_in_solve_gives_one_value_for_each_scenario()
    {
        const string Text =
            "draws: table.csv\nparameters:\n  r: h*x\n  level: [0.2, 0.5]\n  h: {solve: mean(risk(2)) <= level, from: 0.01, to: 5}";

        var run = LocalRun.Of(Arrival + Risk + Text, "x\n1\n2\n");

        // With u = exp(−2h), the mean is 1 − (u + u²)/2.
        static double Exact(double level) => -Math.Log((Math.Sqrt(1 + (8 * (1 - level))) - 1) / 2) / 2;
        Assert.All([0, 1, 2, 3], point => Assert.Equal(Exact(point < 2 ? 0.2 : 0.5), run.ValueOf("h", point), 1e-6));
        Assert.All(run.Summaries.Zip([0.2, 0.5]), pair => Assert.Equal(pair.Second, pair.First.Mean!.Value, 1e-6));
    }

    [Fact]
    public void A_parameter_that_is_solved_for_in_each_draw_is_summarised()
    {
        const string Text = "draws: table.csv\nparameters:\n  r: h*x\n  h: {solve: mtc <= 1, from: 0.01, to: 5}";

        var summary = LocalRun.Of(Arrival + Text, "x\n1\n2\n4\n").Summaries[0];

        Assert.Equal("h", summary.Quantity);
        Assert.Equal(1.75 / 3, summary.Mean!.Value, 1e-8);
    }

    [Theory]
    [InlineData("Gamma", 1, 2, 1e-12, 2e-12)]
    [InlineData("Gamma", 1, 2, 0.75, 2.772588722239781)]
    [InlineData("Beta", 0.5, 1, 1e-6, 1e-12)]
    [InlineData("Beta", 1, 2, 0.75, 0.5)]
    [InlineData("LogNormal", 1, 2, 0.975, 136.99175344)]
    [InlineData("Poisson", 1, 0, 0.74, 2)]
    [InlineData("Binomial", 3, 0.5, 0.49, 1)]
    [InlineData("NegativeBinomial", 1, 1, 0.8, 2)]
    public void Quantiles_keep_their_digits_in_the_tails(string kind, double a, double b, double share, double expected) =>
        Assert.Equal(1, new DrawLaw(Enum.Parse<DrawKind>(kind), a, b).Quantile(share) / expected, 1e-4);

    [Theory]
    [InlineData("parameters:\n  r: normal(1, -1)", "bad_value", "the sd -1")]
    [InlineData("parameters:\n  r: gamma(1, 2)", "ambiguous", "need their names")]
    [InlineData(Uniform + "draws: 0", "bad_value", "count of draws")]
    [InlineData(Uniform + "draws: 2e7", "bad_value", "count of draws")]
    [InlineData(Uniform + "  draw: 3", "duplicate", "draw is a name")]
    [InlineData("parameters:\n  x: uniform(0, 1)\n  r: [x, 2*x]", "bad_dependence", "tell its scenarios apart")]
    [InlineData(
        "parameters:\n  x: uniform(0, 1)\n  r: uniform(0, x)\ndraws: {total_effects: true}",
        "conflicting_keys",
        "independent"
    )]
    [InlineData("parameters:\n  r: {solve: mean(mtc) < 1, from: 1, to: 2}", "missing_key", "no parameter is uncertain")]
    [InlineData(Uniform + "  h: {solve: mean(mtc) < mtc, from: 1, to: 2}", "bad_condition", "outside mean")]
    [InlineData(Uniform + "  h: {solve: mean(mtc) < r, from: 1, to: 2}", "bad_condition", "reads r outside")]
    [InlineData("draws: table.csv", "bad_value", "r is 'x'")]
    [InlineData("parameters: {r: 1}\ndraws: table.csv", "duplicate", "is a column here")]
    public void Bad_draws_are_refused(string text, string code, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => LocalRun.Parse(Arrival + text, "r\n1\nx\n"));

        Assert.Equal(code, error.Code);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}

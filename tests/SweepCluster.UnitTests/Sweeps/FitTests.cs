using MathNet.Numerics.RootFinding;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;

namespace SweepCluster.UnitTests.Sweeps;

public class FitTests
{
    private const string Data = "data: {file: table.csv, time: year, observe: {seen: n}}\n";

    // 12 arrivals in 4 years, so the likelihood is that of r^12·exp(−4r).
    private const string Arrivals = "year,seen\n0,0\n1,2\n3,9\n4,12\n";
    private const string Walk = "model: {events: [{jump: 1, rate: r}]}\n" + Data;
    private const string Linear = "model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: d*n}]}\n" + Data;

    private const string FolderVariable = "SWEEPCLUSTER_COUNTS";

    private static readonly int[] Counts = [12, 15, 13, 19, 24, 21, 22, 30, 27, 35];
    private static readonly string Table = "year,seen\n" + string.Concat(Counts.Select((count, year) => $"{year},{count}\n"));

    [Theory]
    [InlineData("{fit: 90, from: 0, to: 100}")]
    [InlineData("{fit: 0, from: 0, to: 1e4}")]
    [InlineData("{fit: 1e-6, from: 1e-6, to: 1e3, scale: log}")]
    public void A_rate_has_its_estimate_error_and_interval_from_any_guess(string range)
    {
        var fit = Assert.Single(LocalRun.Of($"{Walk}parameters: {{r: {range}}}", Arrivals).Fits);

        static double Excess(double r) => (12 * Math.Log(r / 3)) - (4 * (r - 3)) + (Risk.NormalQuantile * Risk.NormalQuantile / 2);
        Assert.Null(fit.Reason);
        Assert.Equal(3, fit.Estimate!.Value, 1e-6);
        Assert.Equal(Math.Sqrt(12) / 4, fit.Stderr!.Value, 2e-4);
        Assert.Equal(Brent.FindRoot(Excess, 0.1, 3), fit.CiLow!.Value, 1e-4);
        Assert.Equal(Brent.FindRoot(Excess, 3, 10), fit.CiHigh!.Value, 1e-4);
        Assert.Equal(2 - (2 * fit.LogLikelihood!.Value), fit.Aic);
    }

    [Fact]
    public void The_top_of_a_narrow_ridge_is_reached_from_far_off_it()
    {
        var fits = LocalRun.Of(Linear + "parameters: {b: {fit: 9, from: 0, to: 10}, d: {fit: 0.001, from: 0, to: 10}}", Table).Fits;

        // For such counts the estimate of the growth rate has a closed form.
        var (b, d) = (fits[0].Estimate!.Value, fits[1].Estimate!.Value);
        double Log(double shift) =>
            Counts.Zip(Counts[1..], (from, to) => LikelihoodTests.LogOfLinear(b + shift, d + shift, 1, from, to)).Sum();
        Assert.Equal(Math.Log((double)Counts[1..].Sum() / Counts[..^1].Sum()), b - d, 1e-6);
        Assert.Equal(Log(0), fits[0].LogLikelihood!.Value, 1e-7);
        Assert.Equal(0, (Log(1e-4) - Log(-1e-4)) / 2e-4, 1e-4);
    }

    [Fact]
    public void An_estimate_at_the_end_of_its_range_says_so()
    {
        var fit = Assert.Single(LocalRun.Of(Walk + "parameters: {r: {fit: 1, from: 0, to: 2}}", Arrivals).Fits);

        Assert.Equal((2, null, null, "estimate_at_bound"), (fit.Estimate, fit.Stderr, fit.CiHigh, fit.Codes));
        Assert.NotNull(fit.CiLow);
    }

    [Theory]
    [InlineData("x + y")]
    [InlineData("x*y")]
    public void Parameters_that_make_up_for_each_other_are_named(string rate)
    {
        var text = $"{Walk}parameters: {{r: {rate}, x: {{fit: 1, from: 0, to: 9}}, y: {{fit: 1, from: 0, to: 9}}}}";

        var run = LocalRun.Of(text, Arrivals);

        Assert.Equal(3, run.ValueOf("r"), 1e-3);
        Assert.All(run.Fits, fit => Assert.Contains("cannot tell x and y apart", fit.Reason, StringComparison.Ordinal));
        Assert.All(run.Fits, fit => Assert.Null(fit.Stderr));
    }

    [Fact]
    public void A_search_that_ends_against_values_without_a_likelihood_has_not_converged()
    {
        var fit = LocalRun.Of(Walk + "parameters:\n  r: if(x < 2, x, -1)\n  x: {fit: 1, from: 0, to: 9}", Arrivals).Fits[0];

        Assert.Equal(2, fit.Estimate!.Value, 1e-2);
        Assert.Contains("not_converged", fit.Codes, StringComparison.Ordinal);
    }

    [Fact]
    public void Counts_that_no_values_explain_leave_no_estimate()
    {
        var run = LocalRun.Of(Walk + "parameters: {r: {fit: 1, from: 0, to: 9}}", Arrivals + "5,11\n");

        Assert.Equal((null, "undefined", "impossible_count"), (run.Fits[0].Estimate, run.Fits[0].Status, run.Fits[0].Codes));
        Assert.Contains("line 6 of table.csv (year 5)", run.Results.Single().Estimate.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Scenarios_share_a_fit_unless_the_likelihood_reads_what_they_vary()
    {
        const string Text = """
            model: {events: [{jump: 1, rate: k*r + h}]}
            data: {file: table.csv, time: year, observe: {seen: n}, parameters: {h: 0}}
            parameters: {r: {fit: 1, from: 0, to: 9}, k: [1, 2], h: [0, 1]}
            target: 1
            """;

        var run = LocalRun.Of(Text, Arrivals);

        Assert.Equal(2, run.Fits.DistinctBy(fit => fit.Key).Count());
        Assert.All(run.Fits.Zip([3, 3, 1.5, 1.5]), pair => Assert.Equal(pair.Second, pair.First.Estimate!.Value, 1e-6));
        Assert.All(run.Results.Zip([3.0, 4, 3, 4]), pair =>
            Assert.Equal(-Math.Log10(pair.Second), pair.First.Estimate.Log10Mean!.Value, 1e-6)
        );
    }

    [Theory]
    [InlineData("from: 0, to: 50", 13)]
    [InlineData("from: 0.01, to: 50, scale: log", 12)]
    public void Draws_follow_the_posterior_under_a_prior_that_is_flat_on_the_scale(string range, int shape)
    {
        var text =
            $"{Walk}parameters: {{r: {{fit: 1, {range}}}}}\ndraws: 512\ntarget: 1\nmethods: {{exact: {{horizons: 1, mean: false}}}}";

        var summary = Assert.Single(LocalRun.Of(text, Arrivals).Summaries);

        // The posterior is a gamma with the rate 4.
        Assert.Equal(1 - Math.Pow(4.0 / 5, shape), summary.Mean!.Value, 3 * summary.Stderr!.Value);
        Assert.InRange(summary.Stderr.Value, 0, 1.5e-3);
        Assert.InRange(summary.Draws!.Value, 0.4 * 512, 512);
    }

    [Theory]
    [InlineData("model: {events: [{jump: 1, rate: r}]}\ntarget: 1\nparameters: {r: {fit: 1, from: 0, to: 2}}", "needs counts")]
    [InlineData(Walk + "parameters: {r: {fit: 3, from: 0, to: 2}}", "outside its range")]
    [InlineData(Walk + "parameters: {r: {fit: 1}}", "needs a range")]
    [InlineData(Walk + "parameters: {r: 1, x: {fit: 1, from: 0, to: 2}}\ntarget: x", "do not depend on it")]
    [InlineData(Walk + "parameters: {r: {fit: 1, from: 0, to: 2}}\nwhere: r > 1", "where depends on a fitted")]
    [InlineData(Walk + "parameters: {r: 1}\nmethods: ssa", "no default target")]
    public void A_bad_fit_is_refused(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<SweepFileException>(() => LocalRun.Parse(text, Arrivals)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("b*n", "", new[] { 0.2845, 0.2350 })]
    [InlineData("b*n*exp(-a*n)", ", a: {fit: 0.05, from: 0, to: 1}", new[] { 0.3587, 0.2380, 0.0029 })]
    public void The_black_robins_have_their_published_estimates(string births, string more, double[] published)
    {
        var folder = Environment.GetEnvironmentVariable(FolderVariable);
        Assert.SkipWhen(folder is null, $"{FolderVariable} does not name a folder with robins.csv.");
        var model = Linear.Replace("b*n", births).Replace("seen", "females");

        var run = LocalRun.Of(
            $"{model}parameters: {{b: {{fit: 2, from: 0, to: 10}}, d: {{fit: 2, from: 0, to: 10}}{more}}}",
            File.ReadAllText(Path.Combine(folder, "robins.csv"))
        );

        Assert.All(run.Fits.Zip(published), pair => Assert.Equal(pair.Second, pair.First.Estimate!.Value, 1e-4));
    }
}

using System.Globalization;
using MathNet.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;
using Series = SweepCluster.Numerics.Methods.Series;

namespace SweepCluster.UnitTests.Numerics;

public class OutputTests
{
    [Fact]
    public void The_quasi_stationary_law_has_the_runs_that_can_no_longer_succeed_and_have_not_yet_failed()
    {
        // From 1 a run succeeds at the rate 1 or goes to 2 at the rate 1, where it fails at the rate 3. It decays at the rate 2.
        const string Events = "{jump: 4, rate: n == 1}, {jump: 1, rate: n == 1}, {jump: -2, rate: 3*(n == 2)}";
        var problem = OwnModels.Problem(Events, "start: 1\ntarget: 5\nfailure: 0");

        var law = new QsdOutput().Compute(problem, Settings(), default).Single();

        Assert.Equal([1, 2], law.X);
        Assert.All(law.Y, log10 => Assert.Equal(Math.Log10(0.5), log10, 1e-10));
    }

    private const string SuiteVariable = "SWEEPCLUSTER_DSMTS";

    [Fact]
    public void The_quasi_stationary_distribution_matches_the_sixty_digit_values_and_the_paper_s_curves_match_it()
    {
        var curves = Record("parameters: {B: 2, r: 2, N: 50}\noutputs: [qsd]").ToDictionary(each => each.Label);
        var reference = Reference("qsd-B2-r2-N50.csv");
        double At(string curve, int size) => curves[curve].Y[Array.IndexOf(curves[curve].X, size)];

        Assert.Equal(reference.Select(row => row["size"]), curves["exact"].X);
        Assert.All(reference, (row, size) => Assert.Equal(row["log10_p"], At("exact", size), 1e-8));

        // The closed forms take π₀ = e^−r, which is 11% high here, and the tail leaves out terms of order r²/N and 1/n.
        Assert.All(Enumerable.Range(0, 25), size => Assert.Equal(At("exact", size) + 0.046, At("zero_flux", size), 0.01));
        Assert.All(Enumerable.Range(20, 40), size => Assert.Equal(At("zero_flux", size), At("tail", size), 0.1));
    }

    [Fact]
    public void The_boundary_layer_closes_in_on_the_exact_curve_as_one_over_the_root_of_N()
    {
        double Gap(int n)
        {
            var curves = Record($"parameters: {{B: 2, r: 0.1, N: {n}}}\noutputs: [qsd]").ToDictionary(each => each.Label);
            var width = (int)(2 * Math.Sqrt(n));
            return Enumerable
                .Range(n - width, 2 * width)
                .Max(size => Math.Abs(curves["exact"].Y[size] - curves["boundary_layer"].Y[size]));
        }

        Assert.InRange(Gap(100) / Gap(10_000), 8, 12);
    }

    [Fact]
    public void The_scaled_error_function_has_no_seam_and_no_overflow()
    {
        Assert.Equal(PaperCurves.LogScaledErfc(20 - 1e-12), PaperCurves.LogScaledErfc(20), 1e-11);
        Assert.Equal(-Math.Log(1e9 * Constants.SqrtPi), PaperCurves.LogScaledErfc(1e9), 1e-12);
    }

    [Fact]
    public void An_own_model_has_the_exact_curve_summed_over_its_environment()
    {
        // The environment changes no rate and the target is out of reach, so the law is Poisson's.
        var text = OwnModels.Text(
            "{jump: 1, rate: 3}, {jump: -1, rate: n}",
            "target: 60\noutputs: [qsd]",
            "{values: [0, 1], leave_rates: [1, 2]}"
        );

        Assert.All(Record(text).Single().Y[..30], (log10, n) =>
            Assert.Equal(((n * Math.Log(3)) - 3 - SpecialFunctions.FactorialLn(n)) / Math.Log(10), log10, 1e-9)
        );
    }

    [Fact]
    public void A_thinned_path_is_made_of_real_events_and_shows_both_the_wait_and_the_escape()
    {
        const string Text = "parameters: {B: 2, r: 2, N: 28, K: 5000}\noutputs: {trajectories: {runs: 1, max_rows: ROWS}}";
        var whole = Record(Text.Replace("ROWS", "1e6")).Single();
        var thinned = Record(Text.Replace("ROWS", "500")).Single();

        Assert.InRange(whole.X.Length, 20_000, 999_999);
        Assert.All(whole.Y.Zip(whole.Y[1..]), step => Assert.Equal(1, Math.Abs(step.First - step.Second)));
        Assert.InRange(thinned.X.Length, 400, 500);
        Assert.Subset(whole.X.Zip(whole.Y).ToHashSet(), thinned.X.Zip(thinned.Y).ToHashSet());
        Assert.Equal(thinned.X.Order(), thinned.X);
        Assert.Equal(
            (0, 2, whole.X[^1], Allee(2, 2, 28, 5000).Problem.Target!.Value),
            (thinned.X[0], thinned.Y[0], thinned.X[^1], thinned.Y[^1])
        );
        Assert.InRange(thinned.Y.Count(size => size is > 30 and < 2000), 30, 250);
        Assert.InRange(thinned.X.Zip(thinned.X[1..]).Max(gap => gap.Second - gap.First), 0, whole.X[^1] / 40);
    }

    [Fact]
    public void Many_runs_get_fewer_rows_unless_the_rows_are_given()
    {
        var text = OwnModels.Text("{jump: 1, rate: 1}", "outputs: {trajectories: {runs: 10000, until: 300 ROWS}}");

        Assert.All(Record(text.Replace("ROWS", "")), run => Assert.InRange(run.X.Length, 100, 200));
        Assert.Contains("2e6 rows", Run(text.Replace("ROWS", ", max_rows: 201")).Results.Single().Estimate.Reason);
    }

    [Fact]
    public void A_path_can_end_at_a_time_or_go_on_past_the_target()
    {
        const string Text = "parameters: {B: 5, r: 1, N: 10, K: 200}\noutputs: {trajectories: {runs: 2, OPTION}}";
        var plain = Record(Text.Replace("OPTION", "after: 0"));
        var longer = Record(Text.Replace("OPTION", "after: 1.5"));

        Assert.Equal(["1", "2"], plain.Select(run => run.Label));
        Assert.Equal(plain.Select(run => run.X[^1] + 1.5), longer.Select(run => run.X[^1]));
        Assert.All(Record(Text.Replace("OPTION", "until: 0.25")), run => Assert.Equal(0.25, run.X[^1]));
    }

    [Theory]
    [InlineData("1", 1, 1)]
    [InlineData("{geometric: 3}", 3, 15)]
    [InlineData("{poisson: 3}", 3, 12)]
    public void An_ensemble_has_the_moments_of_immigration_and_death(string jump, double mean, double square)
    {
        const int Runs = 20_000;
        var events = $"{{jump: {jump}, rate: 2}}, {{jump: -1, rate: n}}";
        var series = Record(OwnModels.Text(events, $"outputs: {{ensemble: {{runs: {Runs}, times: [3, 0, 0.2, 1]}}}}")).Single();

        Assert.Equal([0, 0.2, 1, 3], series.X);
        Assert.All(series.X, (t, i) =>
        {
            var variance = (2 * mean * (1 - Math.Exp(-t))) + ((square - mean) * (1 - Math.Exp(-2 * t)));
            Assert.Equal(2 * mean * (1 - Math.Exp(-t)), series.Y[i], Statistics.Sigmas * Math.Sqrt(variance / Runs));

            // The kurtosis is at most 15 at these times.
            Assert.Equal(variance, series.Z![i] * series.Z[i], Statistics.Sigmas * variance * Math.Sqrt(14.0 / Runs));
        });
    }

    [Fact]
    public void A_run_that_has_reached_the_target_keeps_its_size()
    {
        var series = Record(OwnModels.Text("{jump: 2, rate: 7 - n}", "target: 7\noutputs: {ensemble: {times: 100}}")).Single();

        Assert.Equal((8, 0), (series.Y[0], series.Z![0]));
    }

    [Fact]
    public void A_default_target_below_the_start_stops_no_run()
    {
        const string Above = "parameters: {B: 2, r: 1, N: 50, K: 1000}\nstart: 600\nmethods: []\n";
        var ensemble = Record(Above + "outputs: {ensemble: {runs: 1000, times: [20]}}").Single();
        var path = Record(Above + "outputs: {trajectories: {runs: 1, until: 20}}").Single();

        Assert.Equal(382.7, ensemble.Y[0], Statistics.Sigmas * 34.9 / Math.Sqrt(1000));
        Assert.Equal(34.9, ensemble.Z![0], Statistics.Sigmas * 34.9 / Math.Sqrt(2000));
        Assert.Equal(20, path.X[^1]);
    }

    [Fact]
    public void An_explosion_fails_its_point_alone_and_names_the_event_the_size_and_the_point()
    {
        var output = Run(
            OwnModels.Text(
                "{jump: -1, rate: n}, {jump: 1000, rate: a*n}",
                "parameters: {a: [0, 1]}\nstart: 20\noutputs: {ensemble: {times: 9}}"
            )
        );

        Assert.Equal(0, output.Series.Select(each => each.Point).Distinct().Single());
        Assert.Equal(Status.Failed, output.Results.Single().Estimate.Status);
        Assert.Matches(@"event 2 \(rate a\*n\) .* explode.* at n = \d{7}.*, for a = 1\.", output.Results[0].Estimate.Reason);
    }

    [Fact]
    public void Ensembles_pass_the_Discrete_Stochastic_Models_Test_Suite()
    {
        var folder = Environment.GetEnvironmentVariable(SuiteVariable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{SuiteVariable} does not name a folder with the suite's files.");
        string[][] Rows(string file) =>
            [.. File.ReadLines(Path.Combine(folder!, file)).Where(line => line != "").Select(line => line.Trim().Split(','))];
        const int Runs = 10_000;
        var means = new List<double>();
        var variances = new List<double>();
        foreach (var row in Rows("cases.csv")[1..])
        {
            double[] Expected(string what)
            {
                var rows = Rows($"dsmts-{row[0]}-{what}.csv");
                var column = Array.IndexOf(rows[0], row[6]);
                return [.. rows[2..].Select(cells => double.Parse(cells[column], CultureInfo.InvariantCulture))];
            }

            var series = Record(
                    OwnModels.Text(
                        $"{{jump: {row[2]}, rate: {row[3]}}}, {{jump: {row[4]}, rate: {row[5]}}}",
                        $"start: {row[1]}\noutputs: {{ensemble: {{runs: {Runs}, times: {{from: 1, to: 50, step: 1}}}}}}"
                    )
                )
                .Single();
            foreach (var (i, (mu, sigma)) in Expected("mean").Zip(Expected("sd")).Index())
            {
                var about = (series.Z![i] * series.Z[i] * (Runs - 1) / Runs) + Math.Pow(series.Y[i] - mu, 2);
                means.Add(Math.Sqrt(Runs) * (series.Y[i] - mu) / sigma);
                variances.Add(Math.Sqrt(Runs / 2.0) * ((about / (sigma * sigma)) - 1));
            }
        }

        // Of 450 checks a correct simulator misses one or two, or some more at once since a case's times share their runs.
        Assert.Equal(450, means.Count);
        Assert.InRange(means.Count(z => Math.Abs(z) > 3) + variances.Count(y => Math.Abs(y) > 5), 0, 9);
        Assert.DoesNotContain(means, z => Math.Abs(z) > 4.5);
    }

    private static UnitOutput Run(string text)
    {
        var sweep = SweepParser.Parse(text, "x");
        return new UnitJob(sweep, new(sweep.Methods[^1].Method.Name, 0, sweep.Grid.Size), Token).Run(PriorWork.None);
    }

    // Without an ensemble's quantiles, which have no sd.
    private static Series[] Record(string text) =>
        [.. Run(text).Series.Select(each => each.Series).Where(each => !text.Contains("ensemble") || each.Z is not null)];
}

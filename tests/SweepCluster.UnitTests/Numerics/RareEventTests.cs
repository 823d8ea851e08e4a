using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Methods.Splitting;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The means and error bars of crossings and splitting.</summary>
public class RareEventTests
{
    private static Dictionary<string, ProblemAnalysis> Problems =>
        new(OwnModels.Short)
        {
            ["a long wait"] = Allee(2, 0.001, 50),
            ["waits beyond a single's range"] = Allee(5, 1e-300, 10),
            ["a start away from the most visited state"] = Allee(2, 3, 40, start: 25),
            ["nothing rare"] = Allee(2, 30, 50),
            ["one way only"] = OwnModels.Problem("{jump: 1, rate: 1 + n}", "target: 5"),
            ["rare large groups"] = OwnModels.Problem(
                $"{OwnModels.Allee(50)}, {{jump: {{geometric: 3}}, rate: 0.01}}",
                "target: 150"
            ),
            ["one very rare jump"] = OwnModels.Problem(
                "{jump: 1, rate: 5}, {jump: -1, rate: n}, {jump: 60, rate: 1e-12}",
                "target: 50"
            ),
            ["a rare, brief good spell"] = OwnModels.Problem(
                "{jump: 1, rate: 1 + 30*e}, {jump: -1, rate: n}",
                "target: 25",
                "{values: [1, 0], leave_rates: [1, 1e-9]}"
            ),
        };

    public static TheoryData<string> Cases => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Splitting_agrees_with_the_exact_mean_at_the_precision_asked_for(string name)
    {
        var estimate = Answer("splitting", Problems[name], 1, (Effort.Precision, 0.03));

        Assert.InRange(estimate.RelativeError!.Value, double.Epsilon, 0.03 * (1 + ErrorSlack(estimate)));
        Assert.Equal(0, Statistics.Z(estimate, Problems[name]), Statistics.Sigmas);
    }

    [Fact]
    public void Splitting_allows_for_falls_back_that_no_replicate_drew()
    {
        var problem = Allee(5, 0.1, 20, start: 20);

        var scores = Enumerable
            .Range(0, 40)
            .Select(seed => Statistics.Z(Answer("splitting", problem, seed, (Effort.Precision, 0.1)), problem));

        Assert.InRange(scores.Count(z => Math.Abs(z) <= Risk.NormalQuantile), 37, 40);
    }

    [Theory]
    [InlineData(5, 1, 20)]
    [InlineData(2, 0.001, 50)]
    [InlineData(2, 1e-200, 50)]
    [InlineData(2, 2, 1500)]
    public void Crossings_agrees_with_the_exact_mean_at_the_precision_asked_for(double b, double r, double n)
    {
        var estimate = Answer("crossings", Allee(b, r, n), 1, (Effort.Precision, 0.02));

        var expected = Allee(b, r, n).States.Moments.Cv / Math.Sqrt(estimate.Samples!.Value);
        Assert.InRange(expected, 0, 0.02);
        Assert.Equal(expected, estimate.RelativeError!.Value, expected * ErrorSlack(estimate));
        Assert.Equal(0, Statistics.Z(estimate, Allee(b, r, n)), Statistics.Sigmas);
    }

    [Theory]
    [InlineData("ssa", 1, 20)]
    [InlineData("crossings", 1, 20)]
    [InlineData("crossings", 0.001, 100)]
    [InlineData("splitting", 1, 20)]
    [InlineData("splitting", 0.001, 60)]
    public void Error_bars_are_honest(string method, double r, double n)
    {
        var problem = Allee(5, r, n);
        var scores = Enumerable
            .Range(0, 60)
            .Select(seed => Statistics.Z(Answer(method, problem, seed, (Effort.Precision, 0.05)), problem))
            .ToArray();

        Statistics.AssertMean(0, scores);
        Statistics.AssertMean(1, scores.Select(z => z * z));
        Statistics.AssertCovers(scores);
    }

    [Theory]
    [InlineData("ssa")]
    [InlineData("crossings")]
    public void Error_bars_cover_where_rare_slow_paths_go_undrawn(string method)
    {
        var problem = Allee(5, 0.1, 20, start: 20);
        var estimates = Enumerable.Range(0, 200).Select(seed => Answer(method, problem, seed, (Effort.Precision, 0.1))).ToArray();

        Statistics.AssertCovers([.. estimates.Select(estimate => Statistics.Z(estimate, problem))]);
        Assert.Contains(estimates, estimate => estimate.Reason?.Contains("missed rare slow paths") == true);
    }

    [Fact]
    public void A_rare_catastrophe_is_in_the_error_bar()
    {
        var problem = OwnModels.Problem("{jump: 1, rate: 0.002 + n}, {jump: -n, rate: 0.0003}", "start: 50\ntarget: 500");

        Assert.Equal(0.4253403024, Answer("exact", problem).Log10Mean!.Value, 1e-9);
        Assert.All(Enumerable.Range(0, 20), seed =>
            Assert.Equal(0, Statistics.Z(Answer("ssa", problem, seed), problem), Statistics.Sigmas)
        );
    }

    [Theory]
    [InlineData("ssa")]
    [InlineData("crossings")]
    [InlineData("splitting")]
    public void Under_thirty_samples_the_error_bar_is_called_rough(string method)
    {
        var samples = MethodCatalog.Named(method).Options[0];

        Assert.Contains("rough", Answer(method, Allee(5, 1, 20), 1, (samples, 29)).Reason);
        Assert.Null(Answer(method, Allee(5, 1, 20), 1, (samples, 30)).Reason);
    }

    [Theory]
    [InlineData("a long wait")]
    [InlineData("geometric groups")]
    [InlineData("an environment")]
    public void Splitting_gives_the_same_bits_on_every_width_and_in_any_batches(string name)
    {
        Tally Draw(LaneWidth width, int first, int end) =>
            new SplittingMethod(width).Sample(Problems[name], Settings(), Stream(2), new(first, end));

        Assert.All(Enum.GetValues<LaneWidth>().Where(width => width <= LaneWidths.Widest), width =>
            Assert.Equal(Draw(LaneWidths.Widest, 0, 5), Draw(width, 2, 5) + Draw(width, 0, 2))
        );
    }

    [Theory]
    [InlineData("crossings", "3 425736508470998711 6")]
    [InlineData("splitting", "4 187590198760559879 -43")]
    public void The_bits_change_only_with_the_algorithm_version(string name, string bits)
    {
        var method = (ISamplingMethod)MethodCatalog.Named(name);

        var total = method.Sample(Allee(2, 0.001, 50), Settings(), Stream(1), new(0, 20)).Totals[0];

        Assert.Equal(bits, $"{method.AlgorithmVersion} {total.Whole} {total.Exponent}");
    }

    [Fact]
    public void Splitting_keeps_to_its_budget_and_predicts_its_events()
    {
        var problem = Allee(2, 0.001, 50);
        var design = new SplittingDesign(problem, Settings(), LaneWidths.Widest);
        var predicted = design.Events.ToDouble();
        var events = Enumerable.Range(0, 200).Select(number => (double)design.Sample(Stream(1), new(number, number + 1)).Events);
        Estimate Within(double budget) =>
            Answer("splitting", problem, 1, (SplittingMethod.Samples, 30), (Effort.MaxEvents, budget));

        Statistics.AssertMean(predicted, events);
        Assert.Equal(Status.Ok, Within((30 * predicted) + 1).Status);
        Assert.Contains("use crossings", Within((30 * predicted) - 1).Reason);
    }

    [Fact]
    public void Splitting_does_not_pass_over_a_second_well() =>
        Assert.Equal(
            Status.Skipped,
            Answer("splitting", Allee(2, 1e-30, 20, 500, target: 420), 1, (Effort.MaxEvents, 1e7)).Status
        );

    // The sd of n exponential times has a relative standard error of √(2/n). Replicates have lighter tails.
    private static double ErrorSlack(Estimate estimate) => Statistics.Sigmas * Math.Sqrt(2.0 / estimate.Samples!.Value);
}

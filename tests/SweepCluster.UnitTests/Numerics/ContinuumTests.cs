using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class ContinuumTests
{
    private const double Infinite = double.PositiveInfinity;

    [Theory]
    [InlineData(OwnModels.Sis, "the barrier rises all the way to the target")]
    [InlineData("{jump: 1, rate: n*(1-n/200)}, {jump: -1, rate: 2*n}", "there is no barrier")]
    public void Extinction_is_said_to_have_no_barrier_only_if_the_population_declines(string events, string reason) =>
        Assert.All(["wkb", "matched"], method =>
            Assert.Contains(reason, Answer(method, OwnModels.Problem(events, "start: 90\ntarget: 0")).Reason)
        );

    [Fact]
    public void Matched_is_within_one_percent_from_a_threshold_of_50_up() =>
        Assert.All(
            from b in new[] { 1.5, 2, 5 }
            from threshold in new[] { 55, 200 }
            from r in new[] { 1e-9, 1e-3, 0.1, 1 }
            from k in new[] { Infinite, 20_000 }
            select Allee(b, r, threshold * (b - 1), k),
            problem => Assert.Equal(1, Ratio("matched", problem), 0.01)
        );

    [Theory]
    [InlineData("{jump: 3, rate: 1e-9}")]
    [InlineData("{jump: 2, rate: 0.5}")]
    [InlineData("{jump: 1, rate: 0.01}, {jump: -2, rate: n*(n-1)/5000}")]
    public void Matched_takes_longer_jumps(string events) =>
        Assert.Equal(1, Ratio("matched", OwnModels.Problem($"{OwnModels.Allee(55)}, {events}", "target: 250")), 0.01);

    [Theory]
    [InlineData(2, 50, Infinite, 0.995, 5e-4)]
    [InlineData(0.001, 100, 5000, 0.75, 5e-3)]
    [InlineData(5, 200, 20_000, 1, 0.01)]
    public void Wkb_holds_for_frequent_immigration_and_fails_for_rare(
        double r,
        double n,
        double k,
        double ratio,
        double within
    ) => Assert.Equal(ratio, Ratio("wkb", Allee(2, r, n, k)), within);

    [Theory]
    [InlineData("{jump: 2, rate: 2}")]
    [InlineData("{jump: {poisson: 0.5}, rate: 10}")]
    [InlineData("{jump: {geometric: 1.2}, rate: 5}")]
    public void Wkb_takes_groups(string events) =>
        Assert.Equal(1, Ratio("wkb", OwnModels.Problem($"{OwnModels.Allee(100)}, {events}", "target: 450")), 0.01);

    [Fact]
    public void Diffusion_matches_the_quadrature() =>
        Assert.All(Reference("diffusion.csv"), row =>
            Assert.Equal(row["log10_diffusion"], Answer("diffusion", Allee(row["B"], row["r"], row["N"])).Log10Mean!.Value, 1e-4)
        );

    [Theory]
    [InlineData("matched")]
    [InlineData("wkb")]
    [InlineData("diffusion")]
    public void A_passage_down_is_the_mirror_image_of_one_up(string method)
    {
        var down = OwnModels.Problem(
            "{jump: -1, rate: 2 + 2*(250-n)^2/(300-n)}, {jump: 1, rate: 250-n}",
            "start: 248\ntarget: 0"
        );

        Assert.Equal(Answer(method, Allee(2, 2, 50)).Log10Mean!.Value, Answer(method, down).Log10Mean!.Value, 1e-5);
    }

    [Theory]
    [InlineData("matched")]
    [InlineData("wkb")]
    public void A_target_past_the_colonized_state_is_skipped_unless_the_theory_still_holds(string method)
    {
        foreach (var k in new[] { 700, 1000, 5000 })
        {
            var colonized = Allee(2, 2, 50, k).Problem.Target;
            var beyond = Enumerable.Range(0, 40).Select(step => Allee(2, 2, 50, k, target: colonized + (step * step))).ToArray();
            var answered = beyond.Where(problem => Answer(method, problem).Status == Status.Ok).ToArray();

            Assert.Contains(beyond[3], answered);
            Assert.All(answered, problem => Assert.Equal(Ratio(method, beyond[0]), Ratio(method, problem), 0.02));
            Assert.Contains("second barrier", Answer(method, beyond[^1]).Reason);
        }
    }

    [Fact]
    public void A_method_that_does_not_apply_says_why()
    {
        (string Method, ProblemAnalysis Analysis, string Reason)[] cases =
        [
            ("matched", OwnModels.Short["an environment"], "constant environment"),
            ("diffusion", OwnModels.Short["catastrophes"], "depend on n"),
            ("wkb", Allee(2, 30, 50), "there is no barrier"),
            ("matched", Allee(2, 1, 50, start: 60), "past the threshold"),
            ("asymptotic", OwnModels.Short["fixed groups"], "allee model only"),
            ("crossings", OwnModels.Short["fixed groups"], "single steps"),
        ];

        Assert.All(cases, each =>
        {
            Assert.Equal(Status.Skipped, Answer(each.Method, each.Analysis).Status);
            Assert.Contains(each.Reason, Answer(each.Method, each.Analysis).Reason);
        });
    }

    private static double Ratio(string method, ProblemAnalysis problem) =>
        Math.Pow(10, Answer(method, problem).Log10Mean!.Value - Answer("exact", problem).Log10Mean!.Value);
}

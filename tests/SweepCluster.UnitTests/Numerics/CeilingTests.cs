using SweepCluster.Numerics.Core;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The bounds of the sizes: those that the program finds, and max_size.</summary>
public class CeilingTests
{
    private const string Logistic = "{jump: 1, rate: 2*n}, {jump: -1, rate: (1 + n/100)*n}";

    [Fact]
    public void Extinction_needs_no_max_size()
    {
        var estimate = Answer("exact", OwnModels.Problem(Logistic, "start: 50\ntarget: 0"));

        Assert.Equal(12.74403113103, estimate.Log10Mean!.Value, 1e-10);
        Assert.Null(estimate.Reason);
    }

    [Theory]
    [InlineData("{jump: {geometric: 2}, rate: 2}, {jump: -1, rate: n}", 300)]
    [InlineData("{jump: 1, rate: 0.99*n}, {jump: -1, rate: n}", 20_000)]
    [InlineData("{jump: 2, rate: 4}, {jump: -2, rate: n/2}", 300)]
    [InlineData("{jump: 1, rate: 2*n}, {jump: -1, rate: n}, {jump: -n, rate: 3}", 20_000)]
    [InlineData("{jump: 1, rate: 3*n^2/(n + 1000)}, {jump: -1, rate: n + n^2/5000}", 20_000)]
    public void The_ceiling_that_is_found_gives_the_answer_of_a_far_higher_one(string events, int high)
    {
        var found = Answer("exact", OwnModels.Problem(events, "start: 10\ntarget: 0"));
        var given = Answer("exact", OwnModels.Problem(events, $"start: 10\ntarget: 0\nmax_size: {high}"));

        Assert.Equal(given.Log10Mean!.Value, found.Log10Mean!.Value, 1e-10);
        Assert.Equal(given.Cv!.Value, found.Cv!.Value, 1e-9 * given.Cv.Value);
        Assert.Null(given.Reason);
    }

    [Fact]
    public void A_far_stable_state_sets_the_mean_of_the_built_in_model()
    {
        var found = Answer("exact", Allee(3, 0, 1000, 15_000, start: 10, target: 0));
        var given = Answer("exact", Allee(3, 0, 1000, 15_000, start: 10, target: 0, maxSize: 50_000));

        Assert.InRange(found.Log10Mean!.Value, 10, 1000);
        Assert.Equal(given.Log10Mean!.Value, found.Log10Mean.Value, 1e-10);
    }

    [Theory]
    [InlineData("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "undefined")]
    [InlineData("{jump: 1, rate: 2*n^2/(n + 5000)}, {jump: -1, rate: n}", "undefined")]
    [InlineData("{jump: {geometric: 2}, rate: n}, {jump: -1, rate: n}", "undefined")]
    [InlineData("{jump: 1, rate: n}, {jump: -1, rate: n}", "skipped")]
    public void An_infinite_mean_is_not_given_a_value(string events, string status)
    {
        var noAnswer = Answer("exact", OwnModels.Problem(events, "start: 10\ntarget: 0"));

        Assert.Equal(status, noAnswer.Status.Word());
        Assert.Contains("infinite", noAnswer.Reason);
    }

    [Fact]
    public void A_max_size_that_matters_is_named()
    {
        var logistic = Answer("exact", OwnModels.Problem(Logistic, "start: 50\ntarget: 0\nmax_size: 100"));
        var beyond = Answer("exact", Allee(2, 0, 5000, start: 10, target: 0, maxSize: 100));

        Assert.Equal(12.50431124049, logistic.Log10Mean!.Value, 1e-10);
        Assert.Contains("max_size = 100 changes the answer: with 200 the mean time is 5.55e12", logistic.Reason);
        Assert.Contains("max_size = 100 cuts off", beyond.Reason);
    }

    [Theory]
    [InlineData("{jump: 1, rate: 3e-9*n}", "3e9 + 100", 11.11111092778)]
    [InlineData("{jump: 10, rate: 2}", "3e9 + 100", 5)]
    [InlineData("{jump: -1, rate: 4}", "3e9 - 100", 25)]
    public void A_short_passage_at_large_sizes_costs_its_states(string events, string target, double mean) =>
        Assert.Equal(
            Math.Log10(mean),
            Answer("exact", OwnModels.Problem(events, $"start: 3e9\ntarget: {target}")).Log10Mean!.Value,
            1e-11
        );
}

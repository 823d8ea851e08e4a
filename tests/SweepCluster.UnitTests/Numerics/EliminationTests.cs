using CsCheck;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class EliminationTests
{
    private const string Births = "{jump: 1, rate: 2*n^2/(n+50)}, {jump: -1, rate: n}, ";

    [Theory]
    [InlineData(Births + "{jump: 3, rate: 0.01/3}", "target: 250", 14.92883635320058)]
    [InlineData(Births + "{jump: {sizes: {3: 1}}, rate: 0.01/3}", "target: 250", 14.92883635320058)]
    [InlineData(Births + "{jump: {geometric: 3}, rate: 0.01/3}", "target: 250", 8.834421598792686)]
    [InlineData(Births + "{jump: 1, rate: 0.01}, {jump: -2, rate: n*(n-1)/5000}", "target: 250", 17.39952585205225)]
    [InlineData(OwnModels.Schloegl, "start: 100\ntarget: 235", 1.19246866986933)]
    [InlineData(OwnModels.Sis, "start: 100\ntarget: 0\nmax_size: 200", 16.33534816212687)]
    [InlineData(OwnModels.Sis, "start: 100\ntarget: 0", 16.33534816212687)]
    public void Own_models_match_the_sixty_digit_values(string events, string rest, double log10)
    {
        var problem = OwnModels.Problem(events, rest);

        Assert.Equal(log10, Answer("exact", problem).Log10Mean!.Value, 1e-9);
        Assert.Equal(log10, PassageMoments.Of(problem.States.Chain).Mean.Log10, 1e-9);
    }

    [Fact]
    public void A_switching_environment_matches_its_sixty_digit_value()
    {
        var problem = OwnModels.Problem(
            OwnModels.Switching(50, 0.01),
            "target: 250",
            "{values: [-1, 1], leave_rates: [0.1, 0.3]}"
        );

        Assert.Equal(15.2601604726058, Answer("exact", problem).Log10Mean!.Value, 1e-9);
    }

    [Fact]
    public void Elimination_agrees_with_the_sums_far_beyond_a_double() =>
        Gen.Select(LogUniform(1.5, 10), LogUniform(1e-9, 2), LogUniform(5, 3000), (b, r, n) => Allee(b, r, n))
            .ForAll(
                25,
                problem =>
                {
                    var sums = ExactSum.Solve(problem.Passage!);
                    var eliminated = PassageMoments.Of(problem.States.Chain);
                    Assert.Equal(sums.Mean.Log10, eliminated.Mean.Log10, 1e-10);
                    Assert.Equal(sums.Events.Log10, eliminated.Events.Log10, 1e-10);
                    Assert.Equal(sums.Cv, eliminated.Cv, 1e-9);
                }
            );

    [Theory]
    [InlineData(0.3)]
    [InlineData(4)]
    [InlineData(40)]
    public void Poisson_groups_and_catastrophes_solve_the_backward_equations(double mean)
    {
        const int Target = 25;
        double Rate(int from, int to) =>
            to > from ? Poisson.PMF(mean, to - from) : (to == from - 1 ? from : 0) + (to == 0 && from > 0 ? 0.1 : 0);
        double ToTarget(int from) => Enumerable.Range(Target - from, 300).Sum(k => Poisson.PMF(mean, k));
        var model = OwnModels.Problem(
            $"{{jump: {{poisson: {mean}}}, rate: 1}}, {{jump: -1, rate: n}}, {{jump: -n, rate: 0.1}}",
            "start: 2\ntarget: 25"
        );

        var (exactly, atLeast) = new Jump(JumpKind.Poisson, mean).Law(Target);
        Assert.All(exactly, (p, k) => Assert.Equal(Poisson.PMFLn(mean, k) / Math.Log(10), p.Log10, 1e-12));
        Assert.All(
            atLeast,
            (p, k) => Assert.Equal(1, p.ToDouble() / Enumerable.Range(k, 200).Sum(j => Poisson.PMF(mean, j)), 1e-11)
        );

        var dense = new DenseSolver(Target, Rate, ToTarget);
        var means = dense.Solve(_ => 1);
        var moments = model.States.Moments;
        Assert.Equal(1, moments.Mean.ToDouble() / means[2], 1e-9);
        Assert.Equal(1, moments.Variance.ToDouble() / (dense.Solve(i => 2 * means[i])[2] - (means[2] * means[2])), 1e-9);
        Assert.Equal(1, moments.Events.ToDouble() / dense.Solve(dense.Leaving)[2], 1e-9);
    }

    [Fact]
    public void A_long_tail_of_groups_is_solved_without_being_kept()
    {
        // Geometric groups have no memory, so the overshoot is geometric too: the target takes 1 + (target − 1)/mean of them.
        var estimate = Answer("exact", OwnModels.Problem("{jump: {geometric: 4}, rate: 2}", "target: 2401"));

        Assert.Equal(601, estimate.Events!.Value, 1e-7);
        Assert.Equal(Math.Log10(300.5), estimate.Log10Mean!.Value, 1e-10);
    }

    [Fact]
    public void Memory_is_linear_in_the_target_for_a_fixed_band()
    {
        long Bytes(int target)
        {
            var problem = OwnModels.Problem(
                "{jump: 3, rate: 1}, {jump: -2, rate: n*(n-1)/1e4}, {jump: -n, rate: 1e-3}",
                $"target: {target}"
            );
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(Status.Ok, Answer("exact", problem).Status);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange((double)Bytes(32_000) / Bytes(2000), 8, 24);
    }

    [Theory]
    [InlineData("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "start: 5\ntarget: 50", "can reach size 0")]
    [InlineData("{jump: 1, rate: \"max(0, 9 - n)\"}, {jump: -1, rate: n}", "target: 50", "cannot be reached")]
    [InlineData("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "start: 5\ntarget: 0", "may grow for ever")]
    [InlineData(
        "{jump: {geometric: 2}, rate: 1}, {jump: -1, rate: \"if(n < 7, n, 0)\"}",
        "start: 5\ntarget: 0\nmax_size: 9",
        "size 7"
    )]
    [InlineData("{jump: 1, rate: 1}", "start: 5\ntarget: 5", "nothing to wait for")]
    public void A_target_that_may_never_be_reached_is_undefined(string events, string rest, string reason)
    {
        var noAnswer = OwnModels.Problem(events, rest).NoMean!;

        Assert.Equal(Status.Undefined, noAnswer.Status);
        Assert.Contains(reason, noAnswer.Reason);
    }

    [Fact]
    public void Sizes_that_cannot_be_reached_play_no_part()
    {
        var shifted = OwnModels.Problem("{jump: 1, rate: 3 + sqrt(n - 10)}, {jump: -1, rate: n - 10}", "start: 12\ntarget: 25");
        var plain = OwnModels.Problem("{jump: 1, rate: 3 + sqrt(n)}, {jump: -1, rate: n}", "start: 2\ntarget: 15");

        Assert.True(shifted.Passage!.IsSingleStep);
        Assert.Equal(Answer("exact", plain), Answer("exact", shifted));
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Splitting.Branching;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Splitting with several routes to the target, or a species that seldom changes within a run.</summary>
public class SplittingRouteTests
{
    // X is 7 steps from 7, and Y is 18 steps from 26, which it reaches some 5,000 times as often.
    private const string TwoQueues = """
        model:
          species: [X, Y]
          events: [{jump: {X: 1}, rate: 0.1}, {jump: {X: -1}, rate: X}, {jump: {Y: 1}, rate: 8}, {jump: {Y: -1}, rate: Y}]
        start: {X: 0, Y: 8}

        """;

    [Theory]
    [InlineData("X >= 7 or Y >= 26", "")]
    [InlineData("X >= 5 or Y >= 26", "")]
    [InlineData("not (X < 7 and Y < 26)", "")]
    [InlineData("(X - 6.5)*(Y - 25.5) < 0", "")]
    [InlineData("X >= 7 or Y >= 26", "progress: X,")]
    public void A_risk_includes_the_likelier_route_that_starts_further_away(string target, string progress)
    {
        var point = new SplitPoint($"{TwoQueues}target: {target}", $"{progress} horizons: [2], max_events: 1e7");

        point.AssertRisksAgree(point.Answer());
    }

    [Theory]
    [InlineData("")]
    [InlineData("failure: Y <= 4")]
    public void A_mean_or_a_chance_includes_a_route_that_the_given_progress_ignores(string failure)
    {
        var point = new SplitPoint($"{TwoQueues}target: X >= 7 or Y >= 26\n{failure}", "progress: X");

        point.AssertPassageAgrees(point.Answer());
    }

    [Theory]
    [InlineData("X + 2*Y", "13")]
    [InlineData("max(X, Y/5)", "1 3")]
    [InlineData("10 - 2*min(X, Y)", "0 4")]
    [InlineData("min(max(X, Y), 4)", "3 4")]
    [InlineData("2*X - Y + 1", "-5 2 6")]
    [InlineData("abs(Y - 7)", "-2 2")]
    public void A_progress_is_taken_apart_into_its_alternatives_and_the_sides_of_a_difference(string progress, string values)
    {
        var problem = new SplitPoint($"{TwoQueues}target: X >= 7").Analysis.Problem;
        var state = new ModelState(problem.Model);
        state.MoveTo([3, 5]);

        var routes = Routes.OfGiven(problem, Formula.Parse(progress, problem.Model.Definition.Variables));

        Assert.Equal(
            values,
            string.Join(' ', routes.Select(route => state.Evaluate(route.Progress)).Order().Select(NumberText.Exact))
        );
    }

    [Fact]
    public void A_given_progress_still_serves_a_target_whose_distance_is_not_always_a_number()
    {
        var point = new SplitPoint($"{TwoQueues}target: X > 0 and X*Y/X >= 20", "progress: Y");

        point.AssertPassageAgrees(point.Answer());
    }

    [Fact]
    public void Too_many_routes_are_skipped()
    {
        var target = string.Join(" and ", Enumerable.Range(0, 10).Select(i => $"(X >= {7 + i} or Y >= {26 - i})"));

        var estimate = new SplitPoint($"{TwoQueues}target: {target}", "horizons: [2]").Answer();

        Assert.Equal((Status.Skipped, ReasonCode.TooMuchWork), (estimate.Status, estimate.Code));
    }

    [Theory]
    [InlineData("2 - G", "0.003", "0.01", 10)]
    [InlineData("1 + 3*G", "1e-7", "0.2", 14)]
    public void A_mean_includes_a_slow_species_that_hinders_or_helps(string births, string on, string off, int target)
    {
        var point = new SplitPoint(Switched(births, on, off, target), "progress: n");

        point.AssertPassageAgrees(point.Answer());
    }

    [Fact]
    public void A_risk_includes_a_slow_species_that_no_plain_run_sees_change()
    {
        var point = new SplitPoint(Switched("1 + 3*G", "1e-6", "1e-3", 14), "progress: n, horizons: [10], max_events: 3e6");

        point.AssertRisksAgree(point.Answer());
    }

    [Theory]
    [InlineData("1e-5", "1e-6")]
    [InlineData("1e-12", "0")]
    public void A_mean_is_skipped_if_a_species_is_too_slow_for_any_run(string on, string off)
    {
        var estimate = new SplitPoint(Switched("5 - 3*G", on, off, 20), "progress: n").Answer();

        Assert.Equal((Status.Skipped, ReasonCode.RareSlowRuns), (estimate.Status, estimate.Code));
        Assert.Contains("G = 1", estimate.Reason);
    }

    private static string Switched(string births, string on, string off, int target) =>
        $$"""
            model:
              species: [n, G]
              events:
                - {jump: {n: 1}, rate: {{births}} }
                - {jump: {n: -1}, rate: n}
                - {jump: {G: 1}, rate: {{on}}*(1 - G)}
                - {jump: {G: -1}, rate: {{off}}*G}
            start: {n: 2}
            target: n >= {{target}}
            """;
}

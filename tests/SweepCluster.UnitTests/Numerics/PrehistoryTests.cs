using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Prehistory;
using static SweepCluster.UnitTests.Numerics.ExactModels;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The sizes before a success, against laws that are known in closed form.</summary>
public class PrehistoryTests
{
    // Back from the target the arrivals are a Poisson process too, of which a run that has lasted so long has had under three.
    // At the last time that is so for one success in 1e860.
    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(1000)]
    public void Arrivals_look_the_same_backwards(double time)
    {
        double[] weights = [2 * time * time, 2 * time, 1];
        var mean = (weights[1] + (2 * weights[2])) / weights.Sum();
        var square = (weights[1] + (4 * weights[2])) / weights.Sum();

        var rows = Prehistory(Create("{jump: 1, rate: 2}", "target: 3"), time).Single();

        AssertClose([mean, Math.Sqrt(square - (mean * mean))], [rows.Y[0], rows.Z![0]], 1e-10);
    }

    // Immigration and death are reversible, so the way up is the way down from 399: survivors of those, and new immigrants.
    // The passage takes about 1e590, and its last time here is far too long to follow jump by jump.
    [Fact]
    public void A_passage_beyond_a_double_climbs_as_the_population_would_fall()
    {
        var problem = Create("{jump: 1, rate: 5}, {jump: -1, rate: n}", "target: 400");
        double[] times = [0, 30, 1e12];

        var rows = Prehistory(problem, times).Single();

        AssertClose([399, 5, 5], rows.Y, 1e-8);
        AssertClose([0, Math.Sqrt(5), Math.Sqrt(5)], rows.Z!, 1e-8);
    }

    // A population that may grow for ever dies out as one with its rates swapped. Back from the end, one with births b·n and
    // deaths d·n is the same process from size 1, whose survivors have a geometric law. From the quasi-stationary law, which
    // is geometric too, it is negative binomial with the shape 2.
    [Theory]
    [InlineData("{jump: 1, rate: n}, {jump: -1, rate: 2*n}", "", 1)]
    [InlineData("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "", 1)]
    [InlineData("{jump: 1, rate: n}, {jump: -1, rate: 2*n}", "\nstart_from: qsd", 2)]
    public void Sizes_without_a_bound_are_followed_as_far_as_they_matter(string events, string more, int shape)
    {
        const double Time = 1.5;
        var ratio = (1 - Math.Exp(-Time)) / (2 - Math.Exp(-Time));

        var rows = Prehistory(Create(events, "start: 1\ntarget: 0" + more), Time).Single();

        AssertClose([1 + (shape * ratio / (1 - ratio)), Math.Sqrt(shape * ratio) / (1 - ratio)], [rows.Y[0], rows.Z![0]], 1e-8);
    }

    // With so many states and so long a time, the steps are implicit. Long before the passage the species are independent.
    [Fact]
    public void Long_before_a_rare_success_the_sizes_are_the_usual_ones()
    {
        const string Events =
            "{reaction: -> A, rate: 2}, {reaction: A ->, rate: A}, {reaction: -> B, rate: 6}, {reaction: B ->, rate: 2*B}";

        var series = Prehistory(Create(Events, "target: A + B >= 60", "species: [A, B]"), 1e9);

        AssertClose([2, Math.Sqrt(2), 3, Math.Sqrt(3)], series.SelectMany(rows => new[] { rows.Y[0], rows.Z![0] }));
    }

    [Fact]
    public void A_species_that_only_counts_has_a_reason_in_place_of_rows()
    {
        var problem = Create("{reaction: I -> R, rate: I}", "start: {I: 3}\ntarget: I == 0", "species: [I, R]");

        var error = Assert.Throws<IncompleteOutputException>(() => Prehistory(problem, 1));

        Assert.Equal("I", error.Series.Single().Variable);
        Assert.Contains("no rows for R", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{jump: -1, rate: n}", "start: 3\ntarget: 5", "target_unreachable")]
    [InlineData("{jump: -1, rate: n}", "start: 3", "no_target")]
    [InlineData("{jump: -1, rate: n*(1 + t)}", "start: 3\ntarget: 0", "unsupported_model")]
    public void Where_there_is_none_it_says_why(string events, string question, string code) =>
        Assert.Equal(code, Assert.Throws<NoAnswerException>(() => Prehistory(Create(events, question), 1)).Outcome.Code?.Text());

    private static Series[] Prehistory(ProblemAnalysis problem, params double[] times)
    {
        var settings = Support.Settings([.. times.Select(each => (PrehistoryOutput.Times, each))]);
        return new MethodRequest(new PrehistoryOutput(), settings).Compute(problem, default);
    }
}

using CsCheck;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The exact solution for several species. The fixed values are from an independent solver in 80-bit floats.</summary>
public class SpeciesTests
{
    private const string Sexes =
        "{jump: {a: 1}, rate: r/2 + 6*a*b/(a + b + 20)}, {jump: {b: 1}, rate: r/2 + 6*a*b/(a + b + 20)}, "
        + "{jump: {a: -1}, rate: a}, {jump: {b: -1}, rate: b}";

    private const string Patches =
        "{jump: {a: 1}, rate: 3*a^2/(a + 24)}, {jump: {b: 1}, rate: 3*b^2/(b + 24)}, {reaction: a ->, rate: a}, "
        + "{reaction: b ->, rate: b}, {reaction: a -> b, rate: r*a}, {reaction: b -> a, rate: r*b}";

    private const string Stages =
        "{reaction: -> b, rate: 0.01}, {reaction: b -> b + a, rate: 6*b^2/(b + 20)}, {reaction: a -> b, rate: r*a}, "
        + "{reaction: a ->, rate: a}, {reaction: b ->, rate: b}";

    private const string Cascade =
        "{jump: {a: 1}, rate: r}, {jump: {b: 1}, rate: r*(1 + a)}, {jump: {a: -1}, rate: a}, {jump: {b: -1}, rate: 2*b}";

    [Theory]
    [InlineData(Sexes, 0.001, "target: a + b >= 80", 9.661815536246, 0.999999998546)]
    [InlineData(Sexes, 1, "target: a + b >= 80", 2.559771586005, 0.9819819627287)]
    [InlineData(
        Patches + ", {jump: {a: 1}, rate: 0.05}",
        0.2,
        "start: {a: 1}\ntarget: a >= 45 or b >= 45",
        6.363338908709,
        1.000005708511
    )]
    [InlineData(Patches + ", {jump: {a: {geometric: 2}}, rate: 0.05}", 0, "target: a + b >= 50", 3.609549900575, 0.9988999813924)]
    [InlineData(
        Patches + ", {jump: {a: {geometric: 2}}, rate: 0.05}",
        0.5,
        "target: a + b >= 50",
        4.746152236678,
        0.9999211716413
    )]
    [InlineData(Stages, 1, "target: b >= 40", 6.826126317513, 0.999998215382)]
    [InlineData(Stages, 4, "target: b >= 40", 4.374364772571, 0.9997159067219)]
    [InlineData(Cascade, 1e-9, "target: a + b >= 90", 856.9801200221, 1)]
    public void Two_species_match_their_reference_values(string events, double r, string rest, double log10, double cv)
    {
        var estimate = Answer("exact", Create(events, $"parameters: {{r: {r}}}\n{rest}"));

        Assert.Equal(log10, estimate.Log10Mean!.Value, 1e-9);
        Assert.Equal(cv, estimate.Cv!.Value, 1e-7);
    }

    // b counts up at rate 1, and the passage ends at once when it reaches 300, or by chance before that.
    [Fact]
    public void A_bound_that_is_often_touched_is_raised_although_the_answer_does_not_move()
    {
        const string Events = "{jump: {b: 1}, rate: 1}, {jump: {a: 1}, rate: 'if(b < 300, 1e-3, 1e12)'}";

        var estimate = Answer("exact", Create(Events, "target: a >= 1"));

        Assert.Equal(Math.Log10(1000 * (1 - Math.Pow(1.001, -300))), estimate.Log10Mean!.Value, 1e-9);
        Assert.Null(estimate.Reason);
    }

    [Theory]
    [InlineData("if(b < 1e9, 1e-9, 1)", "runs can pass b")]
    [InlineData("1e-9", null)]
    public void A_bound_that_stays_touched_is_named_if_the_species_matters(string rate, string? note)
    {
        var estimate = Answer(
            "exact",
            Create($"{{jump: {{b: 1}}, rate: 1 + 1/(1 + b)}}, {{jump: {{a: 1}}, rate: '{rate}'}}", "target: a >= 1")
        );

        Assert.Equal(9, estimate.Log10Mean!.Value, 1e-9);
        Assert.Equal(note, estimate.Reason?[..15]);
    }

    [Fact]
    public void Random_models_agree_with_a_dense_solver()
    {
        var events = Gen.Select(Gen.Int[-2, 2].Array[3], LogUniform(1e-3, 10), Gen.Int[0, 2]).Array[1, 4];
        Gen.Select(events, LogUniform(1e-4, 3), Gen.Bool)
            .ForAll(12, each => CompareWithDense(each.Item1, each.Item2, each.Item3));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1e-9, true)]
    public void Fronts_agree_with_rows_in_doubles_and_beyond(double r, bool isWide)
    {
        var chain = Create(
            Cascade + ", {jump: {a: {loss: 0.3}, b: {loss: 0.6}}, rate: 0.01}",
            $"parameters: {{r: {r}}}\ntarget: a + b >= 36"
        ).States.Chain;
        var fronts = new FrontalElimination(chain, except: 3);
        var rows = RowElimination.Of(chain, except: 3);
        var initial = chain.Initial();

        var ratios = fronts
            .Expect(state => new(state + 1))
            .Zip(rows.Expect(state => new(state + 1)))
            .Concat(fronts.Occupy(initial).Zip(rows.Occupy(initial)));

        Assert.All(ratios, pair => Assert.True(pair.First.IsWithin(1e-12, pair.Second)));
        Assert.Equal(isWide, fronts.IsWide);
    }

    [Fact]
    public void Random_jumps_of_two_species_have_the_product_law()
    {
        // One event ends the passage unless it brings at most one a and at most two b, in which case nothing can follow.
        var problem = Create(
            "{jump: {a: {geometric: 4}, b: {poisson: 2}}, rate: \"if(a == 0, 5, 0)\"}",
            "target: a > 1 or b > 2\nfailure: a == 1"
        );

        var estimate = Answer("exact", problem);

        Assert.Equal(Math.Log10(1 - (0.25 * 5 * Math.Exp(-2))), estimate.Log10Probability!.Value, 1e-13);
        Assert.Equal(Math.Log10(0.2), estimate.Log10Mean!.Value, 1e-13);
    }

    [Fact]
    public void A_population_that_escapes_for_good_counts_as_failed()
    {
        // From three founders, a birth-death process with rates 2 and 1 dies out with the chance 1/8.
        var problem = OwnModels.Problem("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "start: 3\ntarget: 0\nfailure: n < 0");

        Assert.Equal(Math.Log10(0.125), Answer("exact", problem).Log10Probability!.Value, 1e-11);
    }

    [Fact]
    public void A_counter_has_no_place_in_the_state()
    {
        var counted = Create("{jump: {a: 1}, rate: 2}, {reaction: a -> b, rate: a}", "target: a >= 12");
        var plain = OwnModels.Problem("{jump: 1, rate: 2}, {jump: -1, rate: n}", "target: 12");

        Assert.Equal(12, counted.States.Count);
        Assert.Equal(Answer("exact", plain).Log10Mean!.Value, Answer("exact", counted).Log10Mean!.Value, 1e-12);
    }

    [Theory]
    [InlineData(
        "{jump: {a: 1}, rate: 2*a}, {jump: {a: -1}, rate: a}, {jump: {b: 1}, rate: 1}, {jump: {b: -1}, rate: b}",
        "start: {a: 3}\ntarget: a == 0",
        "infinite"
    )]
    [InlineData("{reaction: a -> b, rate: a}, {reaction: b -> a, rate: b}", "start: {a: 5}\ntarget: b >= 6", "cannot be reached")]
    [InlineData(
        "{jump: {a: 1}, rate: 1}, {jump: {a: -1}, rate: a}, {jump: {b: -1}, rate: b}",
        "target: b >= 6",
        "cannot be reached"
    )]
    [InlineData(
        "{reaction: a + b -> 2 b, mass_action: 1}, {reaction: b ->, rate: b}",
        "start: {a: 9, b: 1}\ntarget: b >= 6",
        "give failure"
    )]
    public void A_mean_that_does_not_exist_gets_no_value(string events, string rest, string reason)
    {
        var estimate = Answer("exact", Create(events, rest));

        Assert.Null(estimate.Log10Mean);
        Assert.Contains(reason, estimate.Reason);
    }

    [Fact]
    public void A_ceiling_that_matters_is_named_with_its_species() =>
        Assert.Contains(
            "max_size = {a: 20} changes the answer",
            Answer("exact", Create(Stages, "parameters: {r: 1}\ntarget: b >= 40\nmax_size: {a: 20}")).Reason
        );

    [Fact]
    public void Too_many_states_are_skipped_before_they_are_listed()
    {
        var events = "abcdfg".Select(name => $"{{jump: {{{name}: 1}}, rate: 1}}, {{jump: {{{name}: -1}}, rate: {name}}}");
        var problem = Create(string.Join(", ", events), "target: a + b + c + d + f + g >= 200", "a, b, c, d, f, g");
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("limit", Answer("exact", problem).Reason);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Fact]
    public void The_quasi_stationary_law_has_a_marginal_for_each_species()
    {
        var problem = Create(
            Patches + ", {jump: {a: 1}, rate: 0.05}",
            "parameters: {r: 0.2}\nstart: {a: 1}\ntarget: a >= 45 or b >= 45"
        );

        var series = new QsdOutput().Compute(problem, MethodSettings.Defaults, default);

        Assert.Equal(["a", "b"], series.Select(each => each.Variable));
        Assert.Equal(-0.00373251491, series[1].Y[0], 1e-7);
        Assert.Equal(-7.15277718, series[1].Y[12], 1e-7);
        Assert.Equal(-8.666509132, series[1].Y[40], 1e-7);
    }

    private static ProblemAnalysis Create(string events, string rest, string species = "a, b") =>
        SweepParser
            .Parse($"model:\n  species: [{species}]\n  events: [{events}]\n{rest}", "x")
            .Grid.Points(0, 1, Token)
            .Single()
            .Analysis;

    // Three species with immigration and death, and some more events, until their total is 7 or one of them is 0 again.
    private static void CompareWithDense((int[] Jump, double Factor, int Reads)[] extra, double arrivals, bool mayFail)
    {
        var basic = Enumerable
            .Range(0, 6)
            .Select(i => (Jump: Unit(i / 2, i % 2 == 0 ? 1 : -1), Factor: i % 2 == 0 ? arrivals : 1, Reads: i / 2));
        var events = basic.Concat(extra).ToArray();
        bool HasFailed(int[] x) => mayFail && x[0] == 0 && x.Sum() < 7;
        int[][] states =
        [
            .. from i in Enumerable.Range(0, 343)
            let x = new[] { i % 7, i / 7 % 7, i / 49 }
            where x.Sum() < 7 && !HasFailed(x)
            select x,
        ];
        double Rate(int[] x, Func<int[], bool> landsIn) =>
            events.Sum(each =>
                x.Zip(each.Jump, (a, b) => a + b).ToArray() is var to && to.Min() >= 0 && landsIn(to)
                    ? each.Factor * (1 + x[each.Reads])
                    : 0
            );
        var dense = new DenseSolver(
            states.Length,
            (i, j) => Rate(states[i], to => to.SequenceEqual(states[j])),
            i => Rate(states[i], to => to.Sum() >= 7 || HasFailed(to))
        );
        var start = Array.FindIndex(states, x => x is [1, 0, 1]);
        var chances = dense.Solve(i => Rate(states[i], to => to.Sum() >= 7));
        var times = dense.Solve(i => chances[i]);
        var mean = times[start] / chances[start];
        var square = dense.Solve(i => 2 * times[i])[start] / chances[start];
        var text = events.Select(each =>
            $"{{jump: {{a: {each.Jump[0]}, b: {each.Jump[1]}, c: {each.Jump[2]}}}, rate: \"{each.Factor:R}*(1 + {"abc"[each.Reads]})"
            + $"*(min(a + {each.Jump[0]}, b + {each.Jump[1]}, c + {each.Jump[2]}) >= 0)\"}}"
        );

        var problem = Create(
            string.Join(", ", text),
            $"start: {{a: 1, c: 1}}\ntarget: a + b + c >= 7\n{(mayFail ? "failure: a == 0" : "")}",
            "a, b, c"
        );
        var estimate = Answer("exact", problem);

        Assert.Equal(Math.Log10(chances[start]), estimate.Log10Probability ?? 0, 1e-11);
        Assert.Equal(Math.Log10(mean), estimate.Log10Mean!.Value, 1e-11);
        Assert.Equal(Math.Sqrt((square / (mean * mean)) - 1), estimate.Cv!.Value, 1e-10);
    }

    private static int[] Unit(int species, int size) => [.. Enumerable.Range(0, 3).Select(i => i == species ? size : 0)];
}

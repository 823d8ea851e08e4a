using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;
using SweepCluster.UnitTests.Sweeps;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class DependencyGraphTests
{
    private const string Ring = """
        model:
          species: ["n[1:300]"]
          define: {total: sum(n), weighted: "sum(0.1*i*n[i] for i in 1:300)", occupied: sum(n > 0)}
          events:
            - {for: "i in 1:300, k in [-1, 1]", reaction: "n[i] -> n[mod(i + k - 1, 300) + 1]", mass_action: 1}
            - {for: i in 1:300, reaction: "n[i] ->", mass_action: 0.5}

        """;

    [Fact]
    public void An_event_makes_stale_only_the_rates_that_read_what_it_changes()
    {
        var problem = ArraySamples.ProblemOf(Ring + "start: {n: 1}\ntarget: total == 0");
        var tracked = new TrackedValues(DependencyGraph.For(problem)!);
        tracked.Update();
        tracked.ClearStaleRates();

        tracked.Set(problem.Model.Definition.FirstSpecies + 7, 5);

        Assert.True(tracked.Update());
        Assert.Equal([14, 15, 607], tracked.StaleRates.ToArray().Select(place => tracked.Graph.Events[place]).Order());
    }

    // The third rate is 0 but for rounding, and the last reads a total too large to be exact.
    [Theory]
    [InlineData("total/(1 + occupied)", 2)]
    [InlineData("max(n)*any(n > 3) + weighted/1000", 2)]
    [InlineData("abs(weighted - sum(i*n[i] for i in 1:300)/10)*1e12", 2)]
    [InlineData("if(n[1] > 1 and not n[2] < 2, sqrt(n[3])^3, 2/(1 + n[4])) + ceil(0.1*30*n[6]) + abs(0.3 - 0.1*n[7])", 2)]
    [InlineData("mod(total, 7)", 4e13)]
    public void The_rates_have_the_bits_that_they_have_when_all_are_worked_out(string rate, double start)
    {
        var file =
            $"{Ring}    - {{reaction: '-> n[1]', rate: '{rate}'}}\n    - {{jump: {{'n[5]': {{loss: 0.5}}}}, rate: 9}}\n"
            + "  interventions: [{for: i in 1:300, when: 'n[i] == 5', set: {'n[i]': 1}}]\n"
            + $"start: {{n: {start}}}\nmax_size: {{n: 1e15}}\ntarget: occupied < 100";
        var problem = ArraySamples.ProblemOf(file);
        var path = new PathSimulator(problem, Token);
        var tracked = new TrackedValues(path.Graph!);
        var events = problem.Model.Definition.Events;
        for (var run = 0; run < 2; run++)
        {
            path.Start(Stream(1), run);
            for (var step = 0; step < 600 && path.Step(until: 100); step++)
            {
                tracked.MoveTo(path.State);
                Assert.Equal(problem.Question.Classify(path.State) == RunStatus.Open, tracked.Update());
                Assert.Equal(problem.Question.Classify(path.State), path.Status);
                Assert.Equal(path.State.Rate(events[^2]), tracked.Rate(path.Graph!.Places[^2]));
                Assert.True(path.Status != RunStatus.Open || !path.State.Sizes.Contains(5));
            }
        }
    }

    [Fact]
    public void A_run_does_not_depend_on_those_before_it()
    {
        var problem = ArraySamples.ProblemOf(
            Ring.Replace("0.5}", "'0.5 + 0.4*sin(t + i)'}") + "start: {n: 2}\ntarget: weighted < 100"
        );
        double End(PathSimulator path, int run)
        {
            path.Start(Stream(2), run);
            path.AdvanceTo(double.PositiveInfinity);
            return path.Time;
        }

        var used = new PathSimulator(problem, Token);
        End(used, 0);

        Assert.Equal(End(new(problem, Token), 1), End(used, 1));
    }

    // Each individual is still there with the chance exp(−∫rate), so the total is binomial.
    [Theory]
    [InlineData("0.5", 1)]
    [InlineData("0.5 + 0.5*sin(pi*t/2)", 1 + (2 / Math.PI))]
    [InlineData("if(t < 1.5, 0, 3)", 1.5)]
    public async Task The_survivors_of_a_large_model_follow_their_law(string deaths, double integral)
    {
        const double Runs = 100;
        var file =
            Ring.Replace("0.5}", $"'{deaths}'}}")
            + $"start: {{n: 3}}\nmethods: []\noutputs: {{ensemble: {{runs: {Runs}, times: [2], species: total}}}}";

        var total = (await ArraySamples.RunAsync(file)).SelectMany(each => each.Series).Single(each => each.Label == "");

        var chance = Math.Exp(-integral);
        Assert.Equal(900 * chance, total.Y[0], 4 * Math.Sqrt(900 * chance * (1 - chance) / Runs));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(65)]
    [InlineData(1000)]
    public void A_tree_of_sums_finds_each_share_and_never_an_empty_one(int leaves)
    {
        var tree = new SumTree(leaves);
        double[] weights = [.. Enumerable.Range(0, leaves).Select(i => (i + 1) % 3)];
        foreach (var leaf in Enumerable.Range(0, 3 * leaves).Select(i => i * 7 % leaves))
        {
            tree.Set(leaf, weights[leaf]);
        }

        Assert.Equal(weights.Sum(), tree.Sum());
        var before = 0.0;
        foreach (var (leaf, weight) in weights.Index().Where(each => each.Item > 0))
        {
            var choice = before + 0.25;
            Assert.Equal((leaf, 0.25), (tree.Find(ref choice), choice));
            before += weight;
        }

        Assert.Equal(Array.FindLastIndex(weights, weight => weight > 0), tree.Find(ref before));
    }
}

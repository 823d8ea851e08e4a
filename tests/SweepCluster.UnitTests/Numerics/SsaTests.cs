using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Ssa;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;
using SweepCluster.Numerics.Simulation.Tallies;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class SsaTests
{
    private static readonly SsaMethod Ssa = new();

    private static Dictionary<string, ProblemAnalysis> SingleSteps =>
        new()
        {
            ["within the window"] = Allee(5, 0.1, 10, target: 20),
            ["leaving the window"] = Allee(5, 1, 20),
            ["mostly outside the window"] = Allee(5, 1, 20, 500),
            ["a window that does not start at 0"] = Allee(0, 100, 1, start: 100, target: 118),
            ["within the wide window"] = Allee(5, 1, 10, target: 60),
            ["leaving the wide window"] = Allee(0, 600, 1, start: 601, target: 625),
            ["a single wait"] = Allee(2, 0.01, 50, target: 1),
            ["waits beyond a single's range"] = Allee(5, 1e-300, 10),
            ["down to extinction"] = Allee(3, 0, 8, 30, start: 12, target: 0, maxSize: 40),
        };

    private static Dictionary<string, ProblemAnalysis> Problems => SingleSteps.Concat(OwnModels.Short).ToDictionary();

    /// <summary>Those that this processor can run. With AVX2, 512 bits are emulated.</summary>
    internal static LaneWidth[] Widths =>
        [.. Enum.GetValues<LaneWidth>().Where(width => width <= LaneWidths.Widest || LaneWidths.Widest == LaneWidth.Bits256)];

    public static TheoryData<string> Cases => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Mean_variance_and_events_agree_with_the_exact_ones(string name)
    {
        // Each group is an independent estimate, so their scatter gives the standard errors without a model of the tails.
        const int Groups = 50,
            Size = 2000;
        var exact = Problems[name].States.Moments;
        var groups = Enumerable
            .Range(0, Groups)
            .Select(i => Ssa.Sample(Problems[name], Settings(), Stream(1), new(i * Size, (i + 1) * Size)))
            .Select(Ssa.Summarise)
            .ToArray();
        double Mean(Estimate group) => Math.Pow(10, group.Log10Mean!.Value - exact.Mean.Log10);

        Statistics.AssertMean(1, groups.Select(Mean));
        Statistics.AssertMean(1, groups.Select(group => Math.Pow(Mean(group) * group.Cv!.Value / exact.Cv, 2)));
        Statistics.AssertMean(1, groups.Select(group => group.Events!.Value / Size / exact.Events.ToDouble()));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_vector_width_gives_the_bits_of_one_run_at_a_time(string name)
    {
        if (Problems[name].Passage!.IsSingleStep)
        {
            var bands = StepTable.Bands(Problems[name].Passage!.TabulateRates());
            Assert.All(bands, table => AssertSameOnEveryWidth(new StepKernel(table)));
        }

        Assert.All(AliasKernel.Bands(Problems[name].States.Chain), AssertSameOnEveryWidth);
    }

    [Theory]
    [InlineData(1e-10, 0)]
    [InlineData(1e-10, 1e-3)]
    public void An_alias_table_keeps_a_tiny_probability(double probability, double rareBelow)
    {
        // Summed over every value of the 18 bits that are looked up; only the ties among them need further draws.
        var events = $"{{jump: 1, rate: 0.7}}, {{jump: 2, rate: 0.3 - {probability}}}, {{jump: 3, rate: {probability}}}";
        var table = new AliasTable(OwnModels.Problem(events, "target: 9").States.Chain, rareBelow);
        var generator = Generator.For(Stream(7), 0);
        var ties = Enumerable.Range(0, 4).Select(column => (column << 30) | (table.Cells[column] >>> 16 << 14)).ToArray();

        Assert.DoesNotContain(Enumerable.Range(0, 1 << 18).Select(bits => bits << 14).Except(ties), draw =>
            table.Resolve(0, draw, ref generator).Next == 3
        );
        Statistics.AssertMean(
            probability * (1 << 18),
            Enumerable
                .Range(0, 2_000_000)
                .Select(_ => (double)ties.Count(draw => table.Resolve(0, draw, ref generator).Next == 3))
        );
    }

    [Fact]
    public void The_bits_change_only_with_the_algorithm_version()
    {
        var tally = Ssa.Sample(Allee(5, 1, 20), Settings(), Stream(1), new(0, 100));

        Assert.Equal(
            "4 18680 4335189901518995456 -51",
            $"{Ssa.AlgorithmVersion} {tally.Events} {tally.Totals[0].Whole} {tally.Totals[0].Exponent}"
        );
    }

    [Fact]
    public void Batches_add_up_to_the_same_bits_in_any_order()
    {
        Tally Draw(long first, long end) => Ssa.Sample(Allee(5, 1, 10), Settings(), Stream(3), new(first, end));

        Assert.Equal(
            Draw(0, 40_000),
            Tally.FromBytes(Draw(39_999, 40_000).ToBytes()) + Draw(0, 7) + Tally.Empty + Draw(7, 39_999)
        );
    }

    [Fact]
    public void A_longer_trajectory_allocates_no_more()
    {
        (long Bytes, long Events) Measure(double n)
        {
            var table = StepTable.Bands(Allee(5, 1, n).Passage!.TabulateRates()).Single();
            var times = new double[100];
            var stream = Stream(4);
            var before = GC.GetAllocatedBytesForCurrentThread();
            var events = TableSimulator.Run(
                new StepKernel(table),
                i => Generator.For(stream, i),
                times,
                LaneWidths.Widest,
                CancellationToken.None
            );
            return (GC.GetAllocatedBytesForCurrentThread() - before, events);
        }

        Measure(10);
        var brief = Measure(10);
        var lengthy = Measure(90);

        Assert.True(lengthy.Events > 1000 * brief.Events);
        Assert.Equal(brief.Bytes, lengthy.Bytes);
    }

    [Theory]
    [InlineData(1e-9, true)]
    [InlineData(1e-10, true)]
    [InlineData(1e-9, false)]
    [InlineData(1e-10, false)]
    public void A_tiny_probability_is_not_rounded_away(double probability, bool rareIsToward)
    {
        // State 1 decides between one event and at least three. Every generator is set up to draw the threshold first.
        var toward = rareIsToward ? probability : 1 - probability;
        var away = rareIsToward ? 1 - probability : probability;
        var table = StepTable.Bands(new([1, toward], [0, away], Start: 1)).Single();
        var rare = Enumerable
            .Range(0, 20_000)
            .Select(i =>
            {
                var generator = Generator.For(Stream(5), i);
                generator.D = Lanes32.RotateLeft(new Lanes32(table.Threshold(1)) - generator.A, 25) - generator.A;
                return (new ScalarTrajectory(generator, 1).RunBlock(table).Events == 1) == rareIsToward ? 1.0 : 0;
            });
        var certainDraws = rareIsToward ? (long)table.Threshold(1) - int.MinValue : (long)int.MaxValue - table.Threshold(1);

        Statistics.AssertMean(probability * 4294967296, rare.Select(hit => certainDraws + hit));
    }

    [Fact]
    public void The_vector_kernel_hands_a_tie_to_the_scalar_code()
    {
        var table = StepTable.Bands(Allee(5, 1, 20, target: 30).Passage!.TabulateRates()).Single();
        Generator<Lanes32> Tied(int i)
        {
            var generator = Generator.For(Stream(6), i);
            generator.D = Lanes32.RotateLeft(new Lanes32(table.Threshold(table.Start)) - generator.A, 25) - generator.A;
            return generator;
        }

        var times = new double[64];
        TableSimulator.Run(new StepKernel(table), Tied, times, LaneWidths.Widest, Token);

        Assert.All(times, (time, i) =>
        {
            var scalar = new ScalarTrajectory(Tied(i), table.Start);
            var expected = 0.0;
            while (scalar.State < table.Length)
            {
                expected += scalar.RunBlock(table).Elapsed;
            }

            Assert.Equal(expected, time);
        });
    }

    [Fact]
    public void A_point_over_budget_is_skipped_with_its_cost()
    {
        var refusal = Answer("ssa", Allee(2, 0.001, 50));

        Assert.Equal(Status.Skipped, refusal.Status);
        Assert.Contains("4.5e18 events", refusal.Reason);
        Assert.Contains("use crossings", refusal.Reason);
        Assert.Contains("e1414 events", Answer("ssa", Allee(2, 2, 5000)).Reason);
    }

    [Fact]
    public void A_mean_that_rare_paths_set_is_not_sampled_too_thinly() =>
        Assert.Contains("rare slow paths", Answer("ssa", Allee(5, 1e-9, 10, start: 12)).Reason);

    [Fact]
    public void A_simulation_stops_when_cancelled()
    {
        using var soon = new CancellationTokenSource(20);
        var problem = new ProblemAnalysis(Allee(2, 0.001, 50).Problem, soon.Token);

        Assert.Throws<OperationCanceledException>(() => Ssa.Sample(problem, Settings(), Stream(1), new(0, 32)));
    }

    private static void AssertSameOnEveryWidth<TKernel>(TKernel kernel)
        where TKernel : struct, ISsaKernel
    {
        var expected = new double[301];
        var events = 0L;
        for (var i = 0; i < expected.Length; i++)
        {
            for (var scalar = kernel.Begin(Generator.For(Stream(2), i)); scalar.State < kernel.Target;)
            {
                var block = kernel.RunScalar(ref scalar);
                expected[i] += block.Elapsed;
                events += block.Events;
            }
        }

        foreach (var width in Widths)
        {
            var times = new double[expected.Length];
            Assert.Equal(events, TableSimulator.Run(kernel, i => Generator.For(Stream(2), i), times, width, Token));
            Assert.Equal(expected, times);
        }
    }
}

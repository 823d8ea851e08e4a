using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class WorkUnitTests
{
    private const string Allee = "parameters: {B: 5, r: 1, N: 10}";
    private const string TwoRoutes = """
        model:
          species: [A, B]
          events: [{reaction: -> A, rate: 1}, {reaction: A ->, rate: A}, {reaction: -> B, rate: 2}, {reaction: B ->, rate: B}]
        target: A >= 5 or B >= 7
        """;
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "sweeps"), "*.yaml").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_sweep_is_valid_and_simulates_somewhere(string file)
    {
        var plan = Planner.Survey(SweepParser.Load(Path.Combine(AppContext.BaseDirectory, "sweeps", file)), Token);

        Assert.All(plan.Methods, method => Assert.True(method.Counts[(int)Status.Ok] > 0));
    }

    [Fact]
    public void Units_cover_every_point_and_sample_exactly_once()
    {
        var sweep = SweepParser.Parse(
            """
            parameters: {B: 5, r: {from: 0, to: 1, count: 2001}, N: [10, 40, 110, 200]}
            where: N < 100 or r > 0.99
            methods: {ssa: {samples: 3000, max_events: 1e11}}
            """,
            "x"
        );
        var units = Planner.Split(sweep, Token).ToArray();

        foreach (var point in sweep.Grid.Points(0, sweep.Grid.Size, Token))
        {
            var covering = units
                .Where(unit => unit.FirstPoint <= point.Index && point.Index < unit.EndPoint)
                .ToLookup(unit => unit.Method);
            var ranges = covering["ssa"].Select(unit => unit.Batch ?? (0, 3000)).ToArray();
            Assert.Single(covering["exact"]);
            Assert.Equal([0, .. ranges.Select(range => range.End)], [.. ranges.Select(range => range.First), 3000]);
        }

        Assert.Contains(units, unit => unit.Batch is not null);
        Assert.Contains(units, unit => unit.IsDirect && unit.EndPoint - unit.FirstPoint > 1000);
        Assert.All(units, unit => Assert.InRange(unit.Seconds, 0, 5));
    }

    [Fact]
    public void Pieces_follow_the_cost_of_planning_and_not_the_number_of_threads()
    {
        // The checks of the first points fill a piece.
        var sweep = SweepParser.Parse(
            """
            parameters: {B: 5, r: 1, i: {from: 1, to: 20000, step: 1}, N: 'if(i <= 200, 1e6, 10)'}
            model: {events: [{jump: 1, rate: r + n}, {jump: -2, rate: n*(n - 1)}]}
            target: 2*N
            """,
            "x"
        );
        long[] Ends(int threads) => [.. Planner.Pieces(sweep, new(sweep), 0, threads, Token).Select(piece => piece.End)];

        var ends = Ends(threads: 1);

        Assert.InRange(ends[0], 50, 200);
        Assert.Equal(20000, ends[^1]);
        Assert.InRange(ends.Length, 3, 50);
        Assert.Equal(ends, Ends(threads: 3));
    }

    [Fact]
    public void A_unit_of_a_large_solve_states_its_memory()
    {
        var sweep = SweepParser.Parse(
            """
            parameters: {K: [10, 200]}
            model:
              species: [A, B]
              events: [{reaction: -> A, rate: K}, {reaction: A -> B, rate: A}, {reaction: B ->, rate: B}]
            max_size: {A: K, B: K}
            target: A + B >= 2*K
            """,
            "x"
        );
        var states = sweep.Grid.Points(1, 2, Token).Single().Analysis.States;

        var unit = Planner.Split(sweep, Token).Single(unit => unit.EndPoint == 2);

        // Nested dissection of a square lattice of n states fills in more than n log2 n doubles.
        Assert.InRange(unit.Bytes, 8 * states.Count * Math.Log2(states.Count), 200e6);
    }

    [Theory]
    [InlineData("parameters: {B: 5, r: 1, N: 10}\nmethods: {splitting: {progress: n}}", true)]
    [InlineData("parameters: {B: 5, r: 1, N: 10}\nmethods: []\noutputs: {ensemble: {times: 1}}", true)]
    [InlineData("parameters: {B: 5, r: 1, N: 10}\nmethods: [ssa, splitting]", false)]
    public void Planning_leaves_every_pilot_to_a_unit(string text, bool needsPilot)
    {
        var units = Planner.First(SweepParser.Parse(text, "x"), Token).Units.ToLookup(unit => unit.IsDirect);

        Assert.True(units[true].Single().IsPriced);
        Assert.Equal([!needsPilot], units[false].Select(unit => unit.IsPriced).Distinct());
    }

    [Fact]
    public void An_unpriced_unit_keeps_its_first_points_and_hands_on_each_of_the_others_once()
    {
        // The third point is cut into batches.
        var sweep = SweepParser.Parse(
            "parameters: {B: 5, r: 1, i: {from: 0, to: 199, step: 1}, N: 'if(i == 2, 110, 5)'}\n"
                + "methods: {ssa: {samples: 3000, max_events: 1e11}}",
            "x"
        );
        var job = new UnitJob(sweep, new("ssa", 0, 200) { IsPriced = false }, Token);

        job.Prepare(StoredPreparation.None);
        var output = job.Run(PriorWork.None);

        var added = output.Division!.NewUnits.Where(unit => unit.Batch is null or (0, _));
        Assert.InRange(output.Division.EndPoint, 1, 2);
        Assert.Equal(
            Enumerable.Range(0, 200),
            output
                .Results.Select(result => (int)result.Point)
                .Concat(added.SelectMany(unit => Enumerable.Range((int)unit.FirstPoint, (int)(unit.EndPoint - unit.FirstPoint))))
        );
    }

    [Theory]
    [InlineData(Allee, "splitting", "{samples: 20, progress: n}")]
    [InlineData(Allee, "splitting", "{samples: 20, horizons: [0.3, 5]}")]
    [InlineData(TwoRoutes, "splitting", "{samples: 20}")]
    [InlineData(TwoRoutes, "splitting", "{samples: 20, horizons: 1, mean: false, progress: A}")]
    [InlineData(TwoRoutes, "ssa", "{precision: 0.2, horizons: 1}")]
    [InlineData(TwoRoutes, "ssa", "{horizons: 1, mean: false}")]
    [InlineData(TwoRoutes, "ssa", "{horizons: 0.1, max_events: 1e4}")]
    public void A_stored_pilot_gives_the_same_bits_without_running_again(string problem, string method, string options)
    {
        var sweep = SweepParser.Parse($"{problem}\nmethods: {{exact: false, {method}: {options}}}", "x");
        UnitOutput Run(WorkUnit unit, StoredPreparation stored)
        {
            var job = new UnitJob(sweep, unit, Token);
            job.Prepare(stored);
            return job.Run(PriorWork.None);
        }

        var batch = new WorkUnit(method, 0, 1) { Batch = (3, 9) };
        var pilot = Run(new(method, 0, 1) { IsPriced = false }, StoredPreparation.None).Pilots.Single();
        var withPilot = StoredPreparation.None with { FindPilot = key => key == pilot.Key ? pilot.Design : null };

        var restored = new StageTracker { DefersPilots = true }.Track(() => Run(batch, withPilot));

        Assert.Equal(Run(batch, StoredPreparation.None).Batches.Single(), restored.Batches.Single());
    }

    [Fact]
    public void Planning_leaves_long_searches_to_the_workers_and_checks_less_at_each_of_many_points()
    {
        var sweep = SweepParser.Parse(
            """
            model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: n}, {jump: -n, rate: 'if(n > 2000, 0.2, 0)'}]}
            parameters: {b: {from: 2, to: 3, count: 1000}}
            start: 5
            target: 0
            """,
            "x"
        );

        Assert.InRange(sweep.Grid.List(0, 1, Token).Single().Analysis.Meter.Spent, 0, 0.002);
        Assert.All(Planner.First(sweep, Token).Units, unit => Assert.False(unit.IsPriced));
    }

    [Fact]
    public void A_survey_prices_a_sample_of_the_unpriced_points_and_scales_it()
    {
        var sweep = SweepParser.Parse(
            "parameters: {B: 5, N: 8 + 0*i, i: {from: 1, to: 640, step: 1}, r: {solve: mtc <= 10, from: 0.01, to: 5}}",
            "x"
        );
        var one = Planner.Survey(SweepParser.Parse(sweep.Text.Replace("to: 640", "to: 2"), "x"), Token);

        var plan = Planner.Survey(sweep, Token);

        Assert.Equal(320, plan.Seconds / one.Seconds, 1e-6);
        Assert.All(plan.Methods, method => Assert.Equal((576, 640), (method.UnpricedPoints, method.Counts.Sum())));
        Assert.False(plan.IsLowerBound);
    }

    [Fact]
    public void A_survey_that_runs_out_of_time_gives_a_lower_bound()
    {
        // The pilot cannot end before its budget does.
        var sweep = SweepParser.Parse(
            "parameters: {B: 2, r: 1, N: 5000}\nmethods: {splitting: {progress: -n, max_events: 1e15}}",
            "x"
        );

        var plan = new PlanSurvey(sweep, seconds: 0).Run(Token);

        Assert.True(plan.IsLowerBound);
        Assert.Equal(1, plan.Methods.Single(method => method.Name == "splitting").UnpricedPoints);
    }

    [Fact]
    public void Stored_batches_are_reused_and_only_the_gaps_are_drawn()
    {
        var sweep = Sampled(seed: 1);
        UnitOutput Run((long, long) range, params Batch[] known) =>
            new UnitJob(sweep, new("ssa", 0, 1) { Batch = range }, Token).Run(
                PriorWork.None with
                {
                    Batches = known.ToLookup(batch => batch.Key),
                }
            );
        Batch Fresh(long first, long end) => Run((first, end)).Batches[0];

        var extended = Run((0, 1000), Fresh(100, 200), Fresh(100, 400), Fresh(300, 500), Fresh(900, 1100));

        Assert.Equal(Fresh(0, 1000).Tally, extended.Batches[0].Tally);
        Assert.Equal(300, extended.Batches[0].ReusedSamples);
        Assert.Equal(Fresh(0, 100).Tally.Events + Fresh(400, 1000).Tally.Events, extended.NewEvents);
    }

    [Fact]
    public void Another_seed_is_another_stream()
    {
        Batch Draw(int seed) => new UnitJob(Sampled(seed), new("ssa", 0, 1), Token).Run(PriorWork.None).Batches[0];

        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1).Key, Draw(2).Key);
        Assert.NotEqual(Draw(1).Tally, Draw(2).Tally);
    }

    private static SweepDefinition Sampled(int seed) =>
        SweepParser.Parse($"parameters: {{B: 5, r: 1, N: 10}}\nseed: {seed}\nmethods: [ssa]", "x");
}

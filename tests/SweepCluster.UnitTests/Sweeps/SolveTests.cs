using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class SolveTests
{
    private const string Immigration = "start: 0\ntarget: 5*N\nparameters:\n  B: 2\n";
    private const string NeededRate = "  r: {solve: mtc <= 1e4, from: 1e-6, to: 10, scale: log}\n";

    [Theory]
    [InlineData(20, -0.08529770267506)]
    [InlineData(50, 0.6448367034054)]
    public void The_needed_immigration_has_nine_digits_and_lies_where_the_condition_holds(int n, double log10Rate)
    {
        var (point, solution) = Solve($"{Immigration}  N: {n}\n{NeededRate}");

        Assert.Equal(1, solution.Value / Math.Pow(10, log10Rate), 1e-9);
        Assert.InRange(Answer("exact", point.Analysis).Log10Mean!.Value, 4 - 1e-8, 4);
        Assert.InRange(solution.NarrowingEvaluations, 1, 12);
    }

    [Theory]
    [InlineData("probability >= 0.95, from: 1, to: 140, step: 1", 46)]
    [InlineData("probability >= 0.95, from: 0, to: 500, step: 1", 46)]
    [InlineData("probability >= 0.95, from: 140, to: 1, step: 1", 46)]
    [InlineData("probability < 0.95, from: 1, to: 140, step: 1", 45)]
    [InlineData("probability >= 0.95, from: 10, to: 140, step: 10", 50)]
    public void The_smallest_release_is_on_the_step(string solve, double founders)
    {
        var text = $"parameters: {{B: 2, r: 0, N: 30, size: {{solve: {solve}}}}}\nstart: size\ntarget: 5*N\nfailure: 0";

        Assert.Equal(founders, Solve(text).Solution.Value);
    }

    // The first arrival at the rate x comes after an exponential time.
    [Theory]
    [InlineData("mtc == 8", 0.125, 1e-9)]
    [InlineData("log10_mtc <= -1/2", 3.16227766016838, 1e-9)]
    [InlineData("mtc <= 2*x", 0.707106781186548, 1e-9)]
    [InlineData("mtc < 4 and x > 0.1 or mtc < 0.01", 0.25, 1e-9)]
    [InlineData("risk(50) >= 0.05", 0.00102586588775101, 1e-6)]
    [InlineData("risk(1e-20) >= 1e-21", 0.1, 1e-6)]
    [InlineData("quantile(0.5) <= 3", 0.231049060186648, 1e-6)]
    public void Every_quantity_can_be_solved_for(string condition, double expected, double tolerance)
    {
        var solution = Solve(Arrivals("x", $"{{solve: '{condition}', from: 0, to: 10}}")).Solution;

        Assert.Equal(1, solution.Value / expected, tolerance);
    }

    [Fact]
    public void A_quantile_is_infinite_until_enough_runs_reach_the_target()
    {
        const string Text = """
            model: {events: [{jump: 1, rate: x*n}, {jump: -1, rate: n}]}
            parameters: {x: {solve: quantile(0.5) <= 1, from: 0, to: 4}}
            start: 1
            target: 2
            """;

        var x = Solve(Text).Solution.Value;

        // The first event comes at the rate x + 1, and is a birth with the chance x/(x + 1).
        Assert.Equal(0.5, x / (x + 1) * (1 - Math.Exp(-x - 1)), 1e-6);
    }

    // The mean is under 1 only within 0.25 of the peak, and the scan's points are 1 apart.
    [Theory]
    [InlineData(0.4)]
    [InlineData(11.5)]
    [InlineData(20.3)]
    [InlineData(31.6)]
    public void A_curve_that_turns_twice_between_two_scanned_values_is_not_missed(double peak)
    {
        var rate = FormattableString.Invariant($"1.0625/(1 + (x - {peak})^2)");

        Assert.Equal(peak - 0.25, Solve(Arrivals(rate, "{solve: mtc <= 1, from: 0, to: 32}")).Solution.Value, 2e-8);
        Assert.Equal(peak + 0.25, Solve(Arrivals(rate, "{solve: mtc <= 1, from: 32, to: 0}")).Solution.Value, 2e-8);
    }

    [Fact]
    public void Several_species_seasons_and_dates_can_be_solved_for()
    {
        // A juvenile matures before it dies with the chance x/(x + 1).
        const string Stages = """
            model: {species: [J, A], events: [{reaction: J -> A, mass_action: x}, {reaction: J ->, mass_action: 1}]}
            parameters: {x: {solve: probability >= 0.75, from: 0, to: 5}}
            start: {J: 2}
            target: A >= 1
            failure: J + A == 0
            """;

        // Over half a period the rate integrates to 1/2 + x/pi.
        const string Seasons = """
            model: {period: 1, events: [{jump: 1, rate: 1 + x*sin(2*pi*t)}]}
            parameters: {x: {solve: risk(0.5) >= 0.5, from: 0, to: 1}}
            target: 1
            """;

        // The released individual has the time 10 - x in which to breed.
        const string Date = """
            model: {events: [{jump: 1, rate: n}], interventions: [{at: x, set: 1}]}
            parameters: {x: {solve: risk(10) >= 0.9, from: 1, to: 9}}
            target: 2
            """;

        Assert.Equal(1, Solve(Stages).Solution.Value, 2e-9);
        Assert.Equal(Math.PI * (Math.Log(2) - 0.5), Solve(Seasons).Solution.Value, 1e-5);
        Assert.Equal(10 - Math.Log(10), Solve(Date).Solution.Value, 1e-5);
    }

    [Theory]
    [InlineData("mtc <= 0.01", "is false all the way from x = 1, where mtc is 1.000, to x = 10, where mtc is 0.1000")]
    [InlineData("mtc <= 0.01", "no value in the range will do; to meet it, ask for less, change another parameter, or extend")]
    [InlineData("mtc <= 0.01", "beyond x = 10 if")]
    [InlineData("mtc <= 100", "is true all the way from x = 1")]
    [InlineData("mtc <= 100", "any value in the range will do; to look for where it fails, extend the range beyond x = 1 if")]
    [InlineData("mtc == 100", "is false all the way from x = 1")]
    public void Without_a_turn_the_point_is_undefined_and_the_reason_gives_both_ends(string condition, string reason)
    {
        var sweep = SweepParser.Parse(Arrivals("x", $"{{solve: {condition}, from: 1, to: 10}}"), "x");

        var output = Run(sweep, []);

        Assert.Equal(Status.Undefined, output.Results.Single().Estimate.Status);
        Assert.Contains(reason, output.Results[0].Estimate.Reason);
        Assert.True(double.IsNaN(output.Points[0].Values[0]));
    }

    [Fact]
    public void An_equation_whose_sides_jump_past_each_other_has_no_solution()
    {
        var solution = Solve(Arrivals("floor(x)", "{solve: mtc == 0.4, from: 1, to: 10}")).Solution;

        Assert.Contains("jump past each other", solution.Refusal!.Reason);
    }

    [Fact]
    public void A_stored_solution_is_reused_only_for_the_same_question()
    {
        SweepDefinition Sweep(string rate, string condition) =>
            SweepParser.Parse(Arrivals(rate, $"{{solve: {condition}, from: 0, to: 10}}"), "x");
        PointSolution[] marked = [Run(Sweep("x", "mtc <= 2"), []).Solutions.Single() with { Value = 7 }];

        Assert.Equal(7, Run(Sweep("x", "mtc <= 2"), marked).Points[0].Values[0]);
        Assert.Equal(0.25, Run(Sweep("x", "mtc <= 4"), marked).Points[0].Values[0], 1e-9);
        Assert.Equal(0.25, Run(Sweep("2*x", "mtc <= 2"), marked).Points[0].Values[0], 1e-9);
    }

    [Theory]
    [InlineData("{at: [d], set: n + 3}", "{at: [0, d], set: n + 3}")]
    [InlineData("{at: [d], set: n + 3}, {at: [0], set: n + 3}", "{at: [0, d], set: n + 3}, {at: [0], set: n + 3}")]
    public void Dates_that_are_one_at_the_start_of_the_range_still_make_another_question(string first, string second)
    {
        Guid KeyOf(string interventions)
        {
            var model = $"model: {{events: [{{jump: -1, rate: n}}], interventions: [{interventions}]}}\nstart: 2\ntarget: 0";
            var sweep = SweepParser.Parse($"{model}\nparameters: {{d: {{solve: risk(4) <= 0.92, from: 0, to: 3.95}}}}", "x");
            return sweep.Grid.Solved!.KeyOf(sweep.Grid.List(0, 1, Token).Single());
        }

        Assert.Equal(KeyOf(first), KeyOf(first));
        Assert.NotEqual(KeyOf(first), KeyOf(second));
    }

    [Fact]
    public void A_stored_refusal_is_reused_with_its_code_unless_the_search_was_cut_short()
    {
        var sweep = SweepParser.Parse(Arrivals("x", "{solve: mtc <= 0.01, from: 1, to: 10}"), "x");
        var marked = Run(sweep, []).Solutions.Single() with { Reason = "as stored" };

        Assert.Equal(("undefined", "never_true", null), (marked.Status, marked.Code, marked.Value));
        Assert.Equal(new(ReasonCode.NeverTrue, "as stored"), Run(sweep, [marked]).Results.Single().Estimate.Explanation);
        Assert.NotEqual("as stored", Run(sweep, [marked with { Status = "skipped" }]).Results.Single().Estimate.Reason);
    }

    [Fact]
    public void Planning_prices_the_search_and_shares_out_the_samples_at_the_solved_value()
    {
        const string Methods = "methods: {ssa: {samples: 1e6, max_events: 1e12}}";
        var sweep = SweepParser.Parse($"{Immigration}  N: [20, 500]\n{NeededRate}{Methods}", "x");

        var plan = Planner.Survey(sweep, Token);

        Assert.True(plan.SolvingSeconds > 0);
        Assert.All(plan.Methods, method => Assert.Equal(1, method.Counts[(int)Status.Undefined]));
        Assert.Contains(Planner.Split(sweep, Token), unit => unit is { Method: "ssa", Batch: not null });
    }

    [Fact]
    public void Planning_leaves_an_expensive_search_to_the_workers()
    {
        const string Text = "parameters: {B: 2, r: 1, N: 50, size: {solve: mtc >= 1e99, from: 2e7, to: 6e7}}\ntarget: size";
        var sweep = SweepParser.Parse(Text, "x");
        var listed = sweep.Grid.List(0, 1, Token).Single();
        var evaluation = sweep.Grid.Solved!.PredictSeconds(listed).Seconds;

        var plan = Planner.Survey(sweep, Token);

        Assert.Equal(1, plan.UnsolvedPoints);
        Assert.True(plan.IsSolvingLowerBound);
        Assert.InRange(plan.SolvingSeconds / evaluation, 2, ParameterSolver.TypicalEvaluations);
        Assert.Null(sweep.Grid.Solved.SolveWithin(evaluation / 2, listed));
    }

    [Theory]
    [InlineData("r: {solve: mtc < 9, from: 0, to: 1}, K: {solve: mtc < 9, from: 1, to: 2}", "", "only one parameter")]
    [InlineData("r: {solve: time < 9, from: 0, to: 1}", "", "unknown name 'time'")]
    [InlineData("r: {solve: probability > 0.5, from: 0, to: 1}", "", "there is no failure")]
    [InlineData("r: {solve: mtc, from: 0, to: 1}", "", "is not a condition")]
    [InlineData("r: {solve: B > 1, from: 0, to: 1}", "", "reads no result")]
    [InlineData("r: {solve: quantile(50) > 1, from: 0, to: 1}", "", "above 0 and below 1")]
    [InlineData("r: {solve: mtc < 9}", "", "needs a range")]
    [InlineData("r: {solve: mtc < 9, from: 1, to: 1}", "", "equal ends")]
    [InlineData("r: {solve: mtc < 9, from: 0, to: 1, step: 2}", "", "cannot have the step 2")]
    [InlineData("r: {solve: mtc < 9, from: 0, to: 1}", "where: r > 0", "where depends on r")]
    [InlineData("r: {solve: mtc < 9, from: 0, to: 1}", "start: 0\nfailure: 0", "already failed")]
    [InlineData("r: {solve: mtc < 9, from: 1, to: 2}", "target: 1e14", "needs exact")]
    public void Bad_input_is_refused_with_its_cause(string parameters, string rest, string cause)
    {
        var text = $"parameters: {{B: 2, N: 50, {parameters}}}\n{rest}";

        var error = Assert.Throws<SweepFileException>(() => Planner.Survey(SweepParser.Parse(text, "x"), Token));

        Assert.Contains(cause, error.Message);
    }

    private static string Arrivals(string rate, string x) =>
        $"model: {{events: [{{jump: 1, rate: '{rate}'}}]}}\nparameters: {{x: {x}}}\ntarget: 1";

    private static (Point Point, Solution Solution) Solve(string text)
    {
        var grid = SweepParser.Parse(text, "x").Grid;
        var listed = grid.List(0, grid.Size, Token).Single();
        var solution = grid.Solved!.Solve(listed);
        return (grid.Solved.At(listed, solution), solution);
    }

    private static UnitOutput Run(SweepDefinition sweep, PointSolution[] stored)
    {
        var job = new UnitJob(sweep, WorkUnit.Direct(0, 1, 0), Token);
        job.SolveParameter(stored);
        return job.Run(PriorWork.None);
    }
}

using System.Globalization;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>Holds prices to the CPU time that the work takes. It is timed, so only tests/scripts/prices runs it.</summary>
public class PriceSurvey
{
    private const double Factor = 3;
    private const int MostShown = 25;
    private const int FilesShown = 3;

    // Times are compared with this much added to both, since shorter ones are mostly the runtime's own.
    private const double Noise = 0.005;

    // Work that is over sooner is timed again, now that it is compiled.
    private const double RepeatedBelow = 1.5;

    private readonly double slowdown = Setting("SLOWDOWN", 1);
    private readonly double patience = Setting("PATIENCE", 60);

    [Fact(Explicit = true)]
    public void A_price_is_within_a_factor_of_3_or_is_the_least_that_it_takes()
    {
        var files = Environment
            .GetEnvironmentVariable("SWEEPCLUSTER_PRICE_FILES")
            ?.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        var seeds = Enumerable.Range((int)Setting("FIRST_SEED", 1000), (int)Setting("MODELS", 0));
        Row[] rows =
        [
            .. seeds.SelectMany(seed =>
                Measure($"seed {seed}", () => SweepParser.Parse(FileOf(seed), "price", Tables.Inputs))
                    .Select(row => row with { Seed = seed })
            ),
            .. files.SelectMany(path => Measure(Path.GetFileName(path), () => SweepParser.Load(path))),
        ];

        var output = TestContext.Current.TestOutputHelper!;
        foreach (var row in rows.OrderByDescending(row => row.Error).Take((int)Setting("SHOWN", MostShown)))
        {
            output.WriteLine($"{row}");
        }

        var worstSeeds = rows.Where(row => row.Error > Factor).OrderByDescending(row => row.Error).Select(row => row.Seed);
        foreach (var seed in worstSeeds.OfType<int>().Distinct().Take(FilesShown))
        {
            output.WriteLine($"# seed {seed}\n{FileOf(seed)}");
        }

        var wrong = rows.Count(row => row.Error > Factor);
        output.WriteLine(
            $"{rows.Length} prices, {rows.Count(row => row.Price.IsLowerBound)} of them \"at least\"; {wrong} are wrong"
        );
        Assert.NotEmpty(rows);
        Assert.Equal(0, wrong);
    }

    private static string FileOf(int seed)
    {
        var model = Generator.Draw(seed).Model;
        return Trial.FileOf(model, [.. Comparison.All.Where(each => model.Target is not null || !each.NeedsTarget)]);
    }

    private static double Setting(string name, double usual) =>
        Environment.GetEnvironmentVariable($"SWEEPCLUSTER_PRICE_{name}") is { } text
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : usual;

    private static ProblemAnalysis Fresh(Point point, CancellationToken token) => new(point.Problem, token);

    // At the first point of the sweep.
    private List<Row> Measure(string name, Func<SweepDefinition> read)
    {
        List<Row> rows = [];
        try
        {
            var sweep = read();
            Point First(CancellationToken token) => sweep.Grid.List(0, sweep.Grid.Size, token).First();
            if (sweep.Grid.Solved is { } solved)
            {
                var price = SolvePricer.Price(solved, First(Support.Token)).Solving;
                return [Time($"{name}, solve", price, token => solved.Solve(First(token)).Refusal)];
            }

            var point = First(Support.Token);
            rows.AddRange(
                sweep.Methods.Select(request => Measure($"{name}, {request.Method.Name}", request, point)).OfType<Row>()
            );
        }
        catch (SweepFileException)
        {
            // A file that is refused has no price.
        }

        return rows;
    }

    private Row? Measure(string name, MethodRequest request, Point point)
    {
        var analysis = Fresh(point, Support.Token);
        var plan = request.Method is IDirectMethod ? null : request.Plan(analysis);
        var (price, _, refusal) = plan is null ? request.Quote(analysis) : new(plan.Price, 0, plan.Refusal);

        Estimate? Work(CancellationToken token) =>
            request.Method is IOutput
                ? (
                    Record.Exception(() => request.Compute(Fresh(point, token), default)) switch
                    {
                        null => null,
                        NoAnswerException why => why.Outcome,
                        var error => throw error,
                    }
                )
                : request.Answer(Fresh(point, token), default);

        return refusal is null ? Time(name, price, Work) : null;
    }

    private Row Time(string name, Price price, Func<CancellationToken, Estimate?> work)
    {
        Row Once()
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(Support.Token);
            limit.CancelAfter(TimeSpan.FromSeconds(patience));
            var before = Environment.CpuUsage.TotalTime;
            Estimate? outcome = null;
            var isStopped = Record.Exception(() => outcome = work(limit.Token)) switch
            {
                null => false,
                OperationCanceledException => true,
                var error => throw new InvalidOperationException(name, error),
            };
            return new(name, price, (Environment.CpuUsage.TotalTime - before).TotalSeconds / slowdown, isStopped, outcome);
        }

        var first = Once();
        return first.Seconds < RepeatedBelow && Once() is var second && second.Seconds < first.Seconds ? second : first;
    }

    /// <param name="IsStopped">Whether it would have taken longer.</param>
    private sealed record Row(string Name, Price Price, double Seconds, bool IsStopped, Estimate? Outcome)
    {
        /// <summary>Null unless its model is generated.</summary>
        public int? Seed { get; init; }

        private double Ratio => (Seconds + Noise) / (Price.Seconds + Noise);

        private bool IsTooLarge =>
            Outcome is { Status: Status.Skipped, Code: ReasonCode.TooManyStates or ReasonCode.TooMuchWork };

        /// <summary>
        /// The factor by which the price is out; infinite if it promised an answer that is skipped for its size.
        /// </summary>
        public double Error =>
            Outcome?.Status == Status.Failed ? 0
            : IsTooLarge && Price.Certainty != Certainty.MayBeSkipped ? double.PositiveInfinity
            : Math.Max(
                Price.IsLowerBound ? 0 : Ratio,
                IsStopped || Outcome is { Status: not Status.Ok, Risks: null } ? 0 : 1 / Ratio
            );

        public override string ToString() =>
            $"{Error,6:F1}  {Name}: {Price.Certainty} {Price.Seconds:G3} s, "
            + $"took {(IsStopped ? "over " : "")}{Seconds:G3} s {Outcome?.Code}";
    }
}

using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>One seed's model, put to the product and to the reference.</summary>
internal sealed class Trial(int seed, double falseAlarm)
{
    public const string Solve = "solve";
    public const string Draws = "draws";
    public const string FromQsd = "from the qsd";
    public const string EndlessCascade = "endless cascade";

    public const string WithoutExact = "without exact";
    public const string WithoutMean = "without the mean";

    private const double SolvedShare = 0.25;
    private const double DrawnShare = 0.3;
    private const double SplitShare = 0.2;

    // A few of them are enough to say what is wrong.
    private const int MostShown = 3;

    private readonly Random lots = new(~seed);
    private readonly Dictionary<string, Judge> judges = [];
    private readonly List<string> files = [];

    public ReferenceSolver Reference { get; } = Generator.Draw(seed);

    /// <summary>As "ssa risk".</summary>
    public IEnumerable<string> Compared => judges.SelectMany(each => each.Value.Compared.Select(kind => $"{each.Key} {kind}"));

    /// <summary>The disagreements with all that is needed to repeat them, or null if there are none.</summary>
    public string? Report =>
        judges.Values.All(judge => judge.Disagreements.Count == 0)
            ? null
            : string.Join(
                '\n',
                [
                    $"Seed {seed}, with the coincidences [{string.Join(", ", Reference.Rules.Met)}]:",
                    .. from each in judges
                    from complaint in each.Value.Disagreements.Take(MostShown)
                    select $"  {each.Key}: {complaint}",
                    .. files,
                ]
            );

    public static string FileOf(SmallModel model, Comparison[] asked)
    {
        string Section(IEnumerable<string> names) =>
            string.Concat(
                from each in asked
                where names.Contains(each.Name)
                select $"\n  {each.Name}: {{{model.OptionsOf(each, each.Options(model))}}}"
            );

        var methods = model.Target is null ? " []" : Section(Product.Methods);
        return $"{model.ToYaml()}methods:{methods}\noutputs:{Section(Product.Outputs)}\n";
    }

    public async Task RunAsync()
    {
        try
        {
            await CompareAsync();
        }
        catch (Exception error) when (!Support.Token.IsCancellationRequested)
        {
            JudgeOf("the trial").Require(false, error.ToString());
        }
    }

    private async Task CompareAsync()
    {
        var model = Reference.Model;
        Comparison[] asked =
        [
            .. Comparison.All.Where(each => lots.NextDouble() < each.Share && (model.Target is not null || !each.NeedsTarget)),
        ];
        var product = await RunAsync(FileOf(model, asked));
        if (Reference.HasEndlessCascade)
        {
            ExpectFailure(product, asked);
            return;
        }

        JudgeOf("the file").Require(product.Refusal is null, $"is refused: {product.Refusal}");
        foreach (var comparison in product.Refusal is null ? asked : [])
        {
            var (answer, judge) = (product.AnswerOf(comparison.Name), JudgeOf(comparison.Name));
            judge.Require(answer.Estimate is not null || answer.Series.Length > 0, "gives nothing");
            judge.Require(answer.Estimate is null or { Status: Status.Ok } or { Reason.Length: > 0 }, "gives no reason");
            judge.Require(answer.Estimate?.Status != Status.Failed, "fails");
            comparison.Compare(Reference, answer, judge);
            if (judge.Disagreements.Count > 0 && answer.Estimate is { Reason: not null } estimate)
            {
                judge.Disagreements.Insert(0, $"is {estimate.Status}: {estimate.Reason}");
            }
        }

        if (lots.NextDouble() < SolvedShare && ExactChecks.SolveFile(Reference) is { } file)
        {
            ExactChecks.Solved(Reference, (await RunAsync(file)).Parameter("gain"), JudgeOf(Solve));
        }

        CompareCounts();
        if (lots.NextDouble() < DrawnShare && ExactChecks.SolveFile(Reference) is not null)
        {
            CompareDraws();
        }

        if (model.Target is not null)
        {
            LongRunChecks.FromQsd(Reference, await RunAsync(LongRunChecks.FromQsdFile(model)), JudgeOf(FromQsd));
            await CompareAskingForLessAsync();
        }
    }

    private void CompareCounts()
    {
        if (CountChecks.Draw(Reference.Model, new(seed)) is var (file, table, log))
        {
            files.AddRange(file, table);
            var run = new LocalRun(LocalRun.Parse(file, table, Tables.Inputs));
            CountChecks.Compare(Reference.Model, run.Results.Single().Estimate, log, JudgeOf(CountChecks.Name));
        }
    }

    // The risk over a table of weighted draws.
    private void CompareDraws()
    {
        var file = Reference.Model.ToYaml("drawn") + "draws: table.csv\nmethods: {exact: {horizons: 1, mean: false}}\n";
        files.Add(file);
        var summary = new LocalRun(LocalRun.Parse(file, "drawn,weight\n1,3\n1.25,1\n", Tables.Inputs)).Summaries.Single();
        var expected = ((3 * Reference.Risk(1)) + Reference.At(1.25).Risk(1)) / 4;
        JudgeOf(Draws).Digits("risk", summary.Mean ?? double.NaN, expected, 1e-6);
    }

    // Even seeds ask for no mean, and odd ones turn exact off.
    private async Task CompareAskingForLessAsync()
    {
        var hasMean = seed % 2 == 1;
        var mean = hasMean ? "" : ", mean: false";
        var hasSplitting = lots.NextDouble() < SplitShare;
        var exact = hasMean ? "false" : $"{{{ExactChecks.HorizonsOption(Reference.Model)}{mean}}}";
        var splitting = hasSplitting ? $", splitting: {{{RunChecks.SplittingOptions}{mean}}}" : "";
        var product = await RunAsync(
            $"{Reference.Model.ToYaml()}methods: {{exact: {exact}, ssa: {{{RunChecks.SsaOptions}{mean}}}{splitting}}}\n"
        );
        var judge = JudgeOf(hasMean ? WithoutExact : WithoutMean);
        RunChecks.Ssa(Reference, product.AnswerOf("ssa"), judge, hasMean);
        if (hasSplitting)
        {
            RunChecks.Splitting(Reference, product.AnswerOf("splitting"), judge);
        }

        if (hasMean)
        {
            judge.Require(product.AnswerOf("exact").Estimate is null, "has an exact answer");
            return;
        }

        ExactChecks.Risks(Reference, product.AnswerOf("exact").Estimate!, judge);
        foreach (var estimate in Product.Methods.Select(name => product.AnswerOf(name).Estimate).OfType<Estimate>())
        {
            judge.Require(estimate is { Log10Mean: null, Log10Probability: null, Quantiles: null }, "gives more than risks");
            judge.Require(estimate.Risks is null || estimate.Status == Status.Ok, "has risks, and is not ok");
        }
    }

    // A fault near the start refuses the whole file. Otherwise a method fails, unless it skips such models anyway.
    private void ExpectFailure(Product product, Comparison[] asked)
    {
        var judge = JudgeOf(EndlessCascade);
        var failed = product.Refusal is not null || product.AnswerOf("ensemble").Estimate?.Status == Status.Failed;
        judge.Check("failure", failed, "is missing from ensemble");

        // A few paths may all miss the cascade.
        foreach (var name in asked.Select(each => each.Name).Except(["trajectories"]))
        {
            var (estimate, series) = product.AnswerOf(name);
            var isSilent = estimate is null or { Status: Status.Failed or Status.Skipped, Risks: null or [] };
            judge.Require(isSilent && series.Length == 0, $"{name} answers");
        }
    }

    private Task<Product> RunAsync(string file)
    {
        files.Add(file);
        return Product.RunAsync(file);
    }

    private Judge JudgeOf(string name) => judges[name] = judges.GetValueOrDefault(name) ?? new(falseAlarm);
}

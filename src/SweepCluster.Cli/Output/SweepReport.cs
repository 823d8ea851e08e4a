using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Reports.Exports;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>A sweep as it stands: its first results, how the methods agree, and what has no answer.</summary>
internal sealed record SweepReport(
    Progress Progress,
    List<Outcome> Outcomes,
    List<Agreement> Agreement,
    ResultTables Tables,
    List<(string Output, long Points)> Outputs
)
{
    public List<BriefFit> Fits { get; init; } = [];

    /// <summary>Null without draws. With them, it takes the place of the first points.</summary>
    public SummaryTables? Summaries { get; init; }

    public ExitCode ExitCode => Progress.State == "done" ? ExitCode.Success : ExitCode.Failure;

    public static async Task<SweepReport> ReadAsync(Database database, int id, CancellationToken cancellation)
    {
        var store = new ProgressStore(database);
        var progress = await store.GetAsync(id, cancellation)
            ?? throw new StorageException(InputCode.SweepChanged.Text(), "the sweep has been deleted.");
        return new(
            await store.CheckDiskAsync(progress, cancellation),
            [
                .. (await store.OutcomesAsync(id, cancellation))
                    .ByMethod(outcome => outcome.Method)
                    .ThenBy(outcome => outcome.Status),
            ],
            [.. (await store.AgreementAsync(id, cancellation)).ByMethod(agreement => agreement.Method)],
            await ResultTables.ReadAsync(database, progress, cancellation),
            await new SweepStore(database).CountOutputsAsync(id, cancellation)
        )
        {
            Fits = await new PreviewStore(database).FitsAsync(id, FitTable.FitsShown + 1, cancellation),
            Summaries = await SummaryTables.ReadAsync(new(database), id, cancellation),
        };
    }

    public static string ViewOf(string output) => $"sweep.{ViewNames.OfOutput(output)}";

    public static Dictionary<string, object?> ToJson(Progress progress) =>
        new()
        {
            ["name"] = progress.Name,
            ["revision"] = progress.Revision,
            ["state"] = progress.State,
            ["error"] = progress.Error,
            ["points"] = progress.Points,
            ["units"] = progress.Units,
            ["units_done"] = progress.UnitsDone,
            ["progress"] = progress.Fraction,
            ["predicted_cpu_seconds"] = progress.Seconds,
            ["seconds_left"] = SweepWatcher.PredictSecondsLeft(progress),
            ["failed_results"] = progress.FailedResults,
            ["submitted_at"] = progress.SubmittedAt,
            ["finished_at"] = progress.FinishedAt,
        };

    public Dictionary<string, object?> ToJson() =>
        new(ToJson(Progress))
        {
            ["outcomes"] = Outcomes.GroupBy(each => (each.Method, each.Status), (_, same) => same.Aggregate(Add)),
            ["agreement"] = Agreement,
            ["outputs"] = Outputs.Select(each => new { each.Output, each.Points }),
        };

    public void Print()
    {
        var state = Progress.State + (Progress.Error is null ? "" : $": {Progress.Error}");
        if (Progress.IsActive)
        {
            var activity = SweepWatcher.Describe(Progress, SweepWatcher.PredictSecondsLeft(Progress));
            state = $"{Progress.State}, {Math.Floor(100 * Progress.Fraction)}% ({activity})";
        }

        Terminal.Line($"{Progress.Name} (revision {Progress.Revision}, {Words.Count(Progress.Points, "point")}): {state}");
        var methods = Outcomes.Select(outcome => outcome.Method).Intersect(MethodCatalog.All.Select(method => method.Name));
        FitTable.Print(Fits);
        if ((Summaries?.Print() ?? Tables.Print([.. methods], showsLikelihood: Fits.Count == 0)) || Fits.Count > 0)
        {
            Terminal.Line();
        }

        foreach (var (output, points) in Outputs)
        {
            Terminal.Line($"{output} at {Words.Count(points, "point")}, in {ViewOf(output)}");
        }

        Agreement.ForEach(PrintAgreement);
        PrintReasons();
        var reused = Outcomes.Sum(outcome => outcome.Reused);
        if (reused > 0)
        {
            Terminal.Line($"{Words.Count(reused, "result")} came from earlier sweeps.");
        }
    }

    private static Outcome Add(Outcome first, Outcome next) =>
        first with
        {
            Points = first.Points + next.Points,
            Reused = first.Reused + next.Reused,
            Events = first.Events + next.Events,
            WithReason = first.WithReason + next.WithReason,
        };

    private static void PrintAgreement(Agreement agreement)
    {
        var median = Words.Deviation(agreement.MedianAbsLog10Ratio);
        var worst = Words.Deviation(agreement.WorstAbsLog10Ratio);
        var errors = agreement.RmsZ is { } z ? $"; rms z = {z:F2} (about 1 when they agree within sampling error)" : "";
        var points = Words.Count(agreement.Points, "point");
        Terminal.Line($"{agreement.Method} against exact, over {points}: median {median} off, worst {worst}{errors}");
    }

    private void PrintReasons()
    {
        var withReason = Outcomes.Where(outcome =>
            outcome.Reason is { } reason
            && !Fits.Exists(fit => fit.Reason is not null && reason.EndsWith(fit.Reason, StringComparison.Ordinal))
        );
        foreach (var same in withReason.GroupBy(outcome => (outcome.Status, outcome.WithReason, outcome.Reason)))
        {
            var methods = string.Join(", ", same.Select(outcome => outcome.Method));
            var points = Words.Count(same.Key.WithReason, "point");
            var which = same.Key.WithReason > 1 ? ". The first" : "";
            Terminal.Line($"{methods} {Words.Outcome(same.Key.Status)} at {points}{which}: {same.Key.Reason}");
        }

        var hasAnswer = Outputs.Count > 0 || Tables.HasAnswer || Outcomes.Any(outcome => outcome.Status == "ok");
        if (!Progress.IsActive && Outcomes.Count > 0 && !hasAnswer)
        {
            Terminal.Line("No point has an answer.");
        }
    }
}

using System.Text.Json;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>A sweep as it stands: its first results, how the methods agree, and what has no answer.</summary>
internal sealed record SweepReport(
    Progress Progress,
    List<Outcome> Outcomes,
    List<Agreement> Agreement,
    List<BriefResult> First,
    List<(string Output, long Points)> Outputs
)
{
    private const int PointsShown = 40;

    public ExitCode ExitCode => Progress.State == "done" ? ExitCode.Success : ExitCode.Failure;

    public static async Task<SweepReport> ReadAsync(Database database, int id, CancellationToken cancellation)
    {
        var store = new ProgressStore(database);
        return new(
            await store.GetAsync(id, cancellation) ?? throw new StorageException("the sweep has been deleted."),
            [
                .. (await store.OutcomesAsync(id, cancellation))
                    .ByMethod(outcome => outcome.Method)
                    .ThenBy(outcome => outcome.Status),
            ],
            [.. (await store.AgreementAsync(id, cancellation)).ByMethod(agreement => agreement.Method)],
            (await store.FirstResultsAsync(id, PointsShown, cancellation)).FindAll(result => !IsOutput(result.Method)),
            await new SweepStore(database).CountOutputsAsync(id, cancellation)
        );
    }

    public static string ViewOf(string output) =>
        output switch
        {
            "ensemble" or "distribution" => $"sweep.{output}s",
            "sensitivity" => "sweep.sensitivities",
            _ => $"sweep.{output}",
        };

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
            ["outcomes"] = Outcomes,
            ["agreement"] = Agreement,
            ["outputs"] = Outputs.Select(each => new { each.Output, each.Points }),
        };

    public void Print()
    {
        var state = Progress.IsActive
            ? $"{Progress.State}, {Math.Floor(100 * Progress.Fraction)}% ({SweepWatcher.Describe(Progress, SweepWatcher.PredictSecondsLeft(Progress))})"
            : Progress.State + (Progress.Error is null ? "" : $": {Progress.Error}");
        Terminal.Line($"{Progress.Name} (revision {Progress.Revision}, {Words.Count(Progress.Points, "point")}): {state}");
        if (First.Count > 0)
        {
            PrintResults();
            Terminal.Line();
        }

        foreach (var (output, points) in Outputs)
        {
            Terminal.Line($"{output} at {Words.Count(points, "point")}, in {ViewOf(output)}");
        }

        foreach (var (method, points, median, worst, rmsZ) in Agreement)
        {
            var errors = rmsZ is { } z ? $"; rms z = {z:F2} (about 1 if only chance parts them)" : "";
            Terminal.Line(
                $"{method} against exact, over {Words.Count(points, "point")}: median {Words.Deviation(median)} off, worst {Words.Deviation(worst)}{errors}"
            );
        }

        foreach (
            var same in Outcomes
                .Where(outcome => outcome.Reason is not null)
                .GroupBy(outcome => (outcome.Status, outcome.WithReason, outcome.Reason))
        )
        {
            var (status, points, reason) = same.Key;
            var verb = status == "ok" ? "has a note" : status;
            Terminal.Line(
                $"{string.Join(", ", same.Select(outcome => outcome.Method))} {verb} at {Words.Count(points, "point")}{(points > 1 ? ". The first" : "")}: {reason}"
            );
        }

        if (!Progress.IsActive && Outputs.Count == 0 && Outcomes.Count > 0 && Outcomes.All(outcome => outcome.Status != "ok"))
        {
            Terminal.Line("No point has an answer.");
        }

        if (Outcomes.Sum(outcome => outcome.Reused) is var reused and > 0)
        {
            Terminal.Line($"{Words.Count(reused, "result")} came from earlier sweeps.");
        }
    }

    private static bool IsOutput(string name) => MethodCatalog.Outputs.Any(output => output.Name == name);

    private void PrintResults()
    {
        var points = First
            .GroupBy(result => result.Point)
            .Select(results => (Values: ReadParameters(results.First().Params), Results: results))
            .ToList();
        var methods = Outcomes.Select(outcome => outcome.Method).Distinct().Where(name => !IsOutput(name)).ToList();
        var names = points[0]
            .Values.Keys.OrderBy(name => AlleeModel.ParameterNames.TakeWhile(known => known != name).Count())
            .ToList();

        // A model of one's own may wait for anything.
        var goal =
            First.All(result => result.Target == 0) ? "extinction"
            : names is ["B", "r", "N", ..] && !First.Any(result => result.Target < result.Start) ? "colonization"
            : "the target";
        Terminal.Line($"\nMean time to {goal}{(points.Count < Progress.Points ? $", first {points.Count} points" : "")}:");
        Terminal.Table(
            names.Concat(methods).Select(header => (header, true)),
            points.Select(point =>
                names
                    .Select(name => point.Values[name])
                    .Concat(
                        methods.Select(method =>
                            point.Results.FirstOrDefault(result => result.Method == method) is { } result
                                ? Words.Time(result.Status, result.Log10Mtc, result.RelStderr, digits: 4)
                                : "..."
                        )
                    )
            )
        );
    }

    // A label is shown as it was written, even one such as 007.
    private static Dictionary<string, string> ReadParameters(string json) =>
        JsonSerializer
            .Deserialize<Dictionary<string, JsonElement>>(json)!
            .ToDictionary(
                each => each.Key,
                each =>
                    each.Value.ValueKind == JsonValueKind.Number ? NumberText.Rounded(each.Value.GetDouble(), 6)
                    : each.Value.ToString() is "Infinity" ? "inf"
                    : each.Value.ToString().ReplaceLineEndings(" ")
            );
}

using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps;
using static SweepCluster.Reports.Pages.Html;

namespace SweepCluster.Reports.Pages;

/// <summary>The parts of a sweep's page. The live page replaces each part, by its id, whenever it changes.</summary>
internal static class SweepPage
{
    public static Html Heading(Report report, Html more)
    {
        var results = report.Results;
        var only = report.Only;
        static string Brief(double value) => NumberText.Rounded(value, 6);
        var sweep = results.Sweep;
        var size = $"{sweep.Points:N0} point{(sweep.Points == 1 ? "" : "s")}";
        size += sweep.Outline.Draws is { } draws ? $", {draws:N0} draws to a scenario" : "";
        var constant = results.Dimensions.Where(each => each.Values.Length == 1);
        var constants = constant.Select(each => $"{each.Title} = {each.TextOf(0)}");
        var varying = results.Dimensions.Where(each => each.Varies && !each.IsLabel);
        static double Least(Dimension dimension) => dimension.Values.First(value => !double.IsNaN(value));
        var ranges = varying.Select(each => $"{each.Title} from {Brief(Least(each))} to {Brief(each.Values[^1])}");
        string?[] warnings =
        [
            sweep.IsComplete ? null : $"This sweep is {sweep.State}, so the page has only what has been computed so far.",
            !sweep.IsComplete && sweep.Outline.Draws is not null ? "Its draws are summarised only when all have ended." : null,
            sweep.State == "failed" ? "This sweep failed, at some points or as a whole." : null,
            only.Length == 0
                ? null
                : $"Only the points with {string.Join(" and ", only)} are drawn and counted; the agreement is the whole sweep's.",
        ];
        return Of(
            $"""
            <header id="heading"><h1>{sweep.Name} {State(sweep.State)}</h1>
            <p class="quiet">{string.Join(" · ", [size, .. constants, .. ranges])}</p>
            {Solution(report)}{more}{warnings.OfType<string>().Select(Note)}</header>
            """
        );
    }

    public static Html State(string state) => Of($"""<span class="state {state}">{state}</span>""");

    /// <param name="stamp">Changes whenever the figures do.</param>
    public static Html Gallery(Gallery gallery, string stamp, Html more)
    {
        static IEnumerable<Html> Options(Selector selector) =>
            selector.Options.Select((text, i) => Option(text, i == selector.Initial, FileNames.Safe(selector.SuffixOf(i))));
        static Html Select(Selector selector) =>
            Of(
                $"""
                <label{(selector.Options.Count == 1 ? " hidden" : "")}>{selector.Title}
                <select data-pick="{selector.Name}" autocomplete="off">{Options(selector)}</select>
                <input type="range" aria-label="{selector.Name}" max="{selector.Options.Count - 1}" value="{selector.Initial}">
                </label>
                """
            );

        return Of(
            $"""
            <section id="{gallery.Id}" class="gallery" data-stamp="{stamp}"><h2>{gallery.Title}</h2>
            <div class="controls">{gallery.Selectors.Select(Select)}{more}{gallery.Notes.Select(Note)}</div>
            <div class="figures"></div></section>
            """
        );
    }

    public static Html Tables(Report report) =>
        Of(
            $"""
            {ScenarioTables.Of(report.Rows, report.Results.Sweep)}{report.Responses.Select(Agreement)}
            {Remarks(report.Results)}{Gaps(report)}
            {Section("methods", "Methods", Of($"<p>{MethodsParagraph.Of(report)}</p>"))}{Definition(report.Results.Sweep)}
            """
        );

    public static Html Note(string text) => Of($"""<p class="note">{text}</p>""");

    // A single solved value needs no figure.
    private static Html Solution(Report report)
    {
        if (report.Responses.Find(each => each.Response.IsSolved) is not { Count: 1, Exact: not null } solved)
        {
            return None;
        }

        var value = solved.Dimensions.First(each => each.Name == solved.Sweep.Outline.Solved?.Name)[0];
        return Of($"""<p class="answer">{solved.Response.Title} is {NumberText.Rounded(value, 9)}.</p>""");
    }

    private static Html Agreement(SweepResults results)
    {
        object[] Row(MethodResults method, AgreementRow row)
        {
            var close = results.Points.Count(point => MethodResults.IsClose(method.Log10Ratio(point, results.Exact!).Value));
            var worstAt = NonBreaking(new PointName(row.WorstParams, results.Sweep.Outline).Describe());
            var within = results.Count == results.Sweep.Points ? Of($"{close:N0}") : None;
            var rmsZ = Of($"{row.RmsZ:F2}");
            return [row.Method, Of($"{row.Points:N0}"), within, Factor(row.Median), Factor(row.Worst), worstAt, rmsZ];
        }

        var rows = results.Compared.Join(results.Agreement, method => method.Name, row => row.Method, Row).ToList();
        var content = Of(
            $"""
            {Table(["method", "points compared", "within 10%", "median factor", "worst factor", "worst at", "rms z"], rows)}
            <p class="quiet">A factor is the larger of the two values over the smaller, so 1 is full agreement.
            The root mean square of z is about 1 when a simulation agrees with exact within sampling error.</p>
            """
        );
        var (id, what) = results.Response.IsMean ? ("agreement", "mean time") : ("chance-agreement", "chance");
        return rows.Count == 0 ? None : Section(id, $"Agreement with exact: the {what}", content);
    }

    private static string NonBreaking(string text) => text.Replace(" = ", "\u00A0=\u00A0");

    // With as many digits as it takes to show that a factor near 1 is not 1.
    private static string Factor(double log10) =>
        log10 == 0 ? "1"
        : log10 < 1e-7 ? $"1 + {NumberText.Rounded(log10 * Math.Log(10), 2)}"
        : NumberText.PowerOfTen(log10, Math.Max(3, 2 - (int)Math.Floor(Math.Log10(log10 * Math.Log(10)))));

    private static Html Gaps(Report report)
    {
        var rows = Reasons(report.Results, result => result.IsRefused);
        var table = Table(["method", "status", Counted(report.Results), "for example at", "the reason there"], rows);
        var note = Of($"""<p class="quiet">A method that gives no mean time may still give chances and risks.</p>""");
        var content = Of($"{table}{(report.AsksChances ? note : None)}");
        return rows.Count == 0 ? None : Section("gaps", "Points without an answer", content);
    }

    private static string Counted(SweepResults results) => results.Response.Summarised is null ? "points" : "scenarios";

    // As that a ceiling has changed the answer.
    private static Html Remarks(SweepResults results)
    {
        var rows = Reasons(results, result => !result.IsRefused && result.Reason is not null);
        var withoutStatus = rows.Select(object?[] (row) => [row[0], .. row[2..]]);
        var table = Table(["method", Counted(results), "for example at", "the note there"], withoutStatus);
        return rows.Count == 0 ? None : Section("remarks", "Notes on the answers", table);
    }

    // Methods that give the same reason at the same points share a row.
    private static List<object?[]> Reasons(SweepResults results, Func<Result, bool> isListed) =>
        [
            .. from method in results.Rows
            from same in results.Points.Where(at => isListed(method[at])).GroupBy(at => method[at].Status)
            let example = same.FirstOrDefault(at => method[at].Reason is not null, same.First())
            group method.Name by (Status: same.Key, Count: same.Count(), At: example, method[example].Reason) into names
            let gap = names.Key
            let place = NonBreaking(Dimension.Describe(results.Dimensions.Where(each => each.Varies), gap.At))
            let status = State(Theme.Of(gap.Status).Name)
            select new object?[] { string.Join(", ", names), status, Of($"{gap.Count:N0}"), place, gap.Reason },
        ];

    private static Html Definition(SweepInfo sweep) =>
        Of(
            $"""
            <section id="definition"><h2>Definition</h2>
            <pre>{sweep.Definition.TrimEnd()}</pre>
            {sweep.Overrides.Select(each => Of($"<p>Overridden with <code>--set {each}</code></p>"))}
            <p class="quiet">Revision {sweep.Revision}, seed {sweep.Seed}, submitted {sweep.SubmittedAt:yyyy-MM-dd HH:mm} UTC
            with SweepCluster {sweep.Version}; drawn with {ProgramVersion.Text}.</p></section>
            """
        );
}

using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace SweepCluster.Reports.Pages;

/// <summary>Markup, written as an interpolated string. Every hole is escaped unless it holds markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

    public static Html None => new(0, 0);

    public static Html Of(Html markup) => markup;

    /// <summary>For this program's own script, style and base64, and never for anything that a user wrote.</summary>
    public static Html Trusted(string markup)
    {
        var html = None;
        html.AppendLiteral(markup);
        return html;
    }

    /// <summary>A cell is markup, or else a value to be escaped.</summary>
    public static Html Table(IEnumerable<string> headers, IEnumerable<object?[]> rows) =>
        Of(
            $"""
            <div class="scroll"><table><thead><tr>{headers.Select(header => Of($"<th>{header}</th>"))}</tr></thead>
            <tbody>{rows.Select(row => Of($"<tr>{row.Zip(headers, Cell)}</tr>\n"))}</tbody></table></div>
            """
        );

    public static Html Section(string id, string title, Html content) =>
        Of($"""<section id="{id}"><h2>{title}</h2>{content}</section>""");

    /// <param name="file">What it adds to the name of a figure's file.</param>
    public static Html Option(string text, bool isSelected, string file = "") =>
        Of($"""<option value="{text}" data-file="{file}"{(isSelected ? " selected" : "")}>{text}</option>""");

    public void AppendLiteral(string markup) => text.Append(markup);

    public void AppendFormatted<T>(T value, string? format = null) =>
        _ = value switch
        {
            Html markup => text.Append(markup.text),
            IEnumerable<Html> parts => text.AppendJoin("", parts),
            IFormattable number => text.Append(WebUtility.HtmlEncode(number.ToString(format, CultureInfo.InvariantCulture))),
            _ => text.Append(WebUtility.HtmlEncode(value?.ToString())),
        };

    public override string ToString() => text.ToString();

    // On a narrow screen a cell stands beside its header.
    private static Html Cell(object? cell, string header) => Of($"""<td data-header="{header}">{cell}</td>""");
}

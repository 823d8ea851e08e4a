using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Pages;

/// <summary>Figures as page.js reads them: gzipped JSON with each figure's SVG, and where in it each hover row lies.</summary>
internal static class ViewPacker
{
    private static readonly JsonSerializerOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Pack(FigureSet view)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            var tables = view.Tables.Values.Distinct().ToList();
            var whole = new
            {
                figures = view.Figures.Select(each => Describe(each, tables.IndexOf(view.Tables.GetValueOrDefault(each.Name)!))),
                answers = view.Answers,
                hover = view.Hover.ToJson(),
                tables = tables.Select(table => table.ToJson()),
            };
            JsonSerializer.Serialize(gzip, whole, Options);
        }

        return packed.ToArray();
    }

    private static object Describe(Figure figure, int table)
    {
        var chart = figure.Panels[0].Chart;
        var (svg, area) = figure.ToSvg();
        Pixel At(double x, double y) => chart.PixelOf(x, y, area);
        return new
        {
            name = FileNames.Safe(figure.Name),
            caption = figure.Caption,
            width = figure.Width,
            height = figure.Height,
            svg,
            table,
            xs = chart.Cells?.Xs.Select(x => Math.Round(At(x, chart.Y.Min).X, 2)),
            ys = chart.Cells?.Ys.Select(y => Math.Round(At(chart.X.Min, y).Y, 2)),
            marks = chart
                .Marks.Where(mark => mark.Y >= chart.Y.Min && mark.Y <= chart.Y.Max)
                .Select(mark => new[] { Math.Round(At(mark.X, mark.Y).X, 1), Math.Round(At(mark.X, mark.Y).Y, 1), mark.Row }),
        };
    }
}

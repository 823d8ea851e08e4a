using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Pages;

/// <summary>A view as page.js reads it: gzipped JSON with each figure's SVG, and where in it each hover row lies.</summary>
internal static class ViewPacker
{
    public static byte[] Pack(View view)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        using (var json = new Utf8JsonWriter(gzip, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WritePropertyName("figures");
            JsonSerializer.Serialize(json, view.Figures.Select(Describe));
            json.WritePropertyName("hover");
            view.Hover.Write(json);
            json.WriteEndObject();
        }

        return packed.ToArray();
    }

    private static object Describe(Figure figure)
    {
        var (chart, (svg, area)) = (figure.Panels[0].Chart, figure.ToSvg());
        Pixel At(double x, double y) => chart.PixelOf(x, y, area);
        return new
        {
            name = FileNames.Safe(figure.Name),
            caption = figure.Caption,
            width = figure.Width,
            height = figure.Height,
            svg,
            xs = chart.Cells?.Xs.Select(x => Math.Round(At(x, chart.Y.Min).X, 2)),
            ys = chart.Cells?.Ys.Select(y => Math.Round(At(chart.X.Min, y).Y, 2)),
            marks = chart
                .Marks.Where(mark => mark.Y >= chart.Y.Min && mark.Y <= chart.Y.Max)
                .Select(mark => new[] { Math.Round(At(mark.X, mark.Y).X, 1), Math.Round(At(mark.X, mark.Y).Y, 1), mark.Row }),
        };
    }
}

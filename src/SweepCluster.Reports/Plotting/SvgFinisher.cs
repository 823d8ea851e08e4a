using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace SweepCluster.Reports.Plotting;

/// <summary>Makes Skia's SVG stand alone: its text becomes outlines, so that it looks the same with any fonts or none.</summary>
internal static partial class SvgFinisher
{
    private const int Em = 1000;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly XName Link = XNamespace.Get("http://www.w3.org/1999/xlink") + "href";
    private static readonly ConcurrentDictionary<Rune, (string Path, float Advance)> Glyphs = [];

    public static string Finish(Stream drawn, string title)
    {
        using var reader = new XmlTextReader(drawn) { DtdProcessing = DtdProcessing.Prohibit, Normalization = false };
        var root = XElement.Load(reader);
        root.DescendantNodes().OfType<XText>().Where(space => space.Parent!.Name != Svg + "text").Remove();
        root.Descendants().Where(IsInvisible).Remove();
        var used = new SortedSet<Rune>();
        foreach (var text in root.Descendants(Svg + "text").ToList())
        {
            text.ReplaceWith(Outline(text, used));
        }

        // A heat map's pixel is a result, and must not be blurred into its neighbours.
        root.SetAttributeValue("image-rendering", "optimizeSpeed");
        root.SetAttributeValue("style", "image-rendering:pixelated");
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        XElement Define(Rune rune) =>
            new(Svg + "path", new XAttribute("id", $"u{rune.Value}"), new XAttribute("d", Glyphs[rune].Path));
        root.AddFirst(new XElement(Svg + "title", Legal(title)), new XElement(Svg + "defs", used.Select(Define)));
        return root.ToString(SaveOptions.DisableFormatting);
    }

    private static bool IsInvisible(XElement element) =>
        (string?)element.Attribute("fill-opacity") == "0" || (string?)element.Attribute("stroke-opacity") == "0";

    private static XElement Outline(XElement text, SortedSet<Rune> used)
    {
        float First(string name) => float.Parse(text.Attribute(name)!.Value.Split(',')[0], CultureInfo.InvariantCulture);
        var words = Legal(text.Value.Trim());
        var place = FormattableString.Invariant($"translate({First("x")} {First("y")}) scale({First("font-size") / Em})");
        var transform = new XAttribute("transform", $"{text.Attribute("transform")?.Value} {place}".Trim());
        var group = new XElement(Svg + "g", new XAttribute("aria-label", words), transform, text.Attribute("fill"));
        var x = 0f;
        foreach (var rune in words.EnumerateRunes())
        {
            var (path, advance) = Glyphs.GetOrAdd(rune, Trace);
            if (path != "")
            {
                used.Add(rune);
                group.Add(new XElement(Svg + "use", new XAttribute(Link, $"#u{rune.Value}"), new XAttribute("x", (int)x)));
            }

            x += advance;
        }

        return group;
    }

    private static (string, float) Trace(Rune rune)
    {
        using var font = new SKFont(Typeface.Inter, Em) { Hinting = SKFontHinting.None };
        using var path = font.GetGlyphPath(font.GetGlyph(rune.Value));
        return (Fraction().Replace(path?.ToSvgPathData() ?? "", ""), font.MeasureText(rune.ToString()));
    }

    private static string Legal(string text) =>
        string.Concat(text.Select(character => XmlConvert.IsXmlChar(character) ? character : '?'));

    [GeneratedRegex(@"\.\d+(e-\d+)?")]
    private static partial Regex Fraction();
}

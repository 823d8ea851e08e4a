using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Loads untrusted XML, and reads its elements with errors that name the file and the line.</summary>
internal static class SbmlXml
{
    public const int MegabyteLimit = 16;
    public const int DepthLimit = 200;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        MaxCharactersInDocument = MegabyteLimit << 20,
    };

    /// <param name="file">The name to blame.</param>
    public static XElement Load(string text, string file)
    {
        try
        {
            RefuseDeepNesting(text, file);
            using var reader = XmlReader.Create(new StringReader(text), Settings);
            var document = XDocument.Load(reader, LoadOptions.SetLineInfo);
            document.AddAnnotation(file);
            return document.Root!;
        }
        catch (XmlException error)
        {
            // The reader gives no line for a DTD.
            var declaration = text.IndexOf("<!DOCTYPE", StringComparison.OrdinalIgnoreCase);
            if (declaration >= 0 && error.LineNumber == 0)
            {
                var line = text.AsSpan(0, declaration).Count('\n') + 1;
                var isPage = text.AsSpan(declaration).StartsWith("<!DOCTYPE html", StringComparison.OrdinalIgnoreCase);
                var fault = isPage ? "this is a web page, not SBML" : "the file has a DOCTYPE (a DTD), which SBML does not use";
                var fix = isPage ? "Download the model itself." : "Remove it.";
                throw new SweepFileException(isPage ? InputCode.WrongFileType : InputCode.SbmlInvalid, line, fault, fix)
                {
                    SourceFile = file,
                };
            }

            var cause = $"this is not valid XML: {error.Message.TrimEnd('.')}";
            throw new SweepFileException(InputCode.SbmlInvalid, Math.Max(1, error.LineNumber), cause, "Give an SBML file.")
            {
                SourceFile = file,
            };
        }
    }

    public static int Line(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    public static string File(this XElement element) => element.Document!.Annotation<string>()!;

    public static string Tag(this XElement element) => element.Name.LocalName;

    /// <summary>What messages call it, such as reaction Birth.</summary>
    public static string Title(this XElement element)
    {
        var name = element.Text("id") ?? element.Text("variable") ?? element.Text("symbol") ?? element.Text("species");
        return name is null ? $"<{element.Tag()}>" : $"{element.Tag()} {name}";
    }

    /// <summary>The same with its place, for messages whose own line is in the sweep file.</summary>
    public static string TitleAndPlace(this XElement element) => $"{element.Title()} (line {element.Line()} of {element.File()})";

    public static SweepFileException Error(this XElement element, InputCode code, string cause, string fix) =>
        new(code, element.Line(), cause, fix) { SourceFile = element.File() };

    public static XElement? Child(this XElement element, string tag) => element.Element(element.Name.Namespace + tag);

    /// <summary>The elements with this tag in a list such as listOfSpecies.</summary>
    public static IEnumerable<XElement> Items(this XElement? element, string list, string tag) =>
        element?.Child(list)?.Elements(element.Name.Namespace + tag) ?? [];

    public static string? Text(this XElement element, string attribute) => element.Attribute(attribute)?.Value.Trim();

    public static string Require(this XElement element, string attribute) =>
        element.Text(attribute) is { Length: > 0 } text
            ? text
            : throw element.Error(InputCode.SbmlInvalid, $"{element.Title()} has no {attribute}", "Give it one.");

    public static bool? Flag(this XElement element, string attribute) =>
        element.Text(attribute) switch
        {
            null => null,
            "true" or "1" => true,
            "false" or "0" => false,
            var text => throw element.Error(
                InputCode.SbmlInvalid,
                $"{attribute} of {element.Title()} is '{text}'",
                "Write true or false."
            ),
        };

    public static double? Number(this XElement element, string attribute) =>
        element.Text(attribute) is { } text ? element.ParseNumber(text) : null;

    public static double ParseNumber(this XElement element, string text) =>
        text switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
            _ => throw element.Error(
                InputCode.SbmlInvalid,
                $"'{text}' in {element.Title()} is not a number",
                "Write one such as 0.5 or 1e-3."
            ),
        };

    private static void RefuseDeepNesting(string text, string file)
    {
        using var reader = XmlReader.Create(new StringReader(text), Settings);
        while (reader.Read())
        {
            if (reader.Depth > DepthLimit)
            {
                var cause = $"elements are nested past the limit of {DepthLimit} levels";
                var line = ((IXmlLineInfo)reader).LineNumber;
                throw new SweepFileException(InputCode.OverLimit, line, cause, "Simplify the formula.") { SourceFile = file };
            }
        }
    }
}

using System.Xml.Linq;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Level 3's packages. Programs declare them whether or not a model uses them.</summary>
internal static class SbmlPackages
{
    // Ports and definitions serve only submodels, and an uncertainty describes a value without changing it.
    private static readonly string[] WithoutEffect =
    [
        "listOfPorts",
        "listOfModelDefinitions",
        "listOfExternalModelDefinitions",
        "listOfUncertainties",
    ];

    /// <summary>The namespaces of the declared packages, none of which is read.</summary>
    public static HashSet<XNamespace> Check(XElement root, UnsupportedParts unsupported, List<SweepNote> notes)
    {
        // A package says whether the model can be understood without it.
        var packages = root.Attributes().Where(each => each.Name.LocalName == "required").ToArray();
        foreach (var required in packages.Where(each => each.Value.Trim() is not ("false" or "0")))
        {
            var package = required.Name.Namespace;
            var name = root.GetPrefixOfNamespace(package) ?? package.NamespaceName;
            if (root.Elements().Select(each => FindUse(each, package)).FirstOrDefault(use => use is not null) is { } first)
            {
                var cause = $"the SBML package {name}, which {first.Title()} uses, is not supported";
                unsupported.Add(
                    first.Error(InputCode.SbmlUnsupported, cause, "Convert the model to core SBML, as by flattening it.")
                );
            }
            else
            {
                var text = $"The package {name} in {root.File()} is set aside, since nothing of it changes the model.";
                notes.Add(new(InputCode.SbmlSetAside, text));
            }
        }

        return [.. packages.Select(each => each.Name.Namespace).Where(each => each != root.Name.Namespace)];
    }

    // iBioSim defines a function for each random draw in every model.
    private static bool IsNeverCalled(XElement element) =>
        element.Tag() == "functionDefinition"
        && !element.Document!.Descendants(MathReader.MathML + "ci").Any(name => name.Value.Trim() == element.Text("id"));

    private static XElement? FindUse(XElement element, XNamespace package)
    {
        if (element.Name.Namespace == package)
        {
            var isEmptyList = element.Tag().StartsWith("listOf", StringComparison.Ordinal) && !element.HasElements;
            return isEmptyList || WithoutEffect.Contains(element.Tag()) ? null : element;
        }

        return element.Tag() is "notes" or "annotation" || IsNeverCalled(element) ? null
            : element.Attributes().Any(each => each.Name.Namespace == package) ? element
            : element.Elements().Select(each => FindUse(each, package)).FirstOrDefault(use => use is not null);
    }
}

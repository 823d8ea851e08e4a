using System.Xml.Linq;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>The part of SBML that is read. Anything else that could change the model is refused, and never dropped.</summary>
internal static class SbmlSubset
{
    private const string Core = "http://www.sbml.org/sbml/level";

    // The elements that each may hold. Only a listOf may hold more than one of a kind.
    private static readonly Dictionary<string, string[]> Children = new Dictionary<string, string>
    {
        ["sbml"] = "model",
        ["model"] =
            "listOfFunctionDefinitions listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules "
            + "listOfConstraints listOfReactions listOfEvents",
        ["listOfFunctionDefinitions"] = "functionDefinition",
        ["functionDefinition"] = "math",
        ["listOfCompartments"] = "compartment",
        ["listOfSpecies"] = "species",
        ["listOfParameters"] = "parameter",
        ["listOfLocalParameters"] = "localParameter",
        ["listOfInitialAssignments"] = "initialAssignment",
        ["initialAssignment"] = "math",
        ["listOfRules"] = "assignmentRule",
        ["assignmentRule"] = "math",
        ["listOfReactions"] = "reaction",
        ["reaction"] = "listOfReactants listOfProducts kineticLaw",
        ["listOfReactants"] = "speciesReference",
        ["listOfProducts"] = "speciesReference",
        ["speciesReference"] = "stoichiometryMath",
        ["stoichiometryMath"] = "math",
        ["kineticLaw"] = "math listOfParameters listOfLocalParameters",
        ["listOfEvents"] = "event",
        ["event"] = "trigger listOfEventAssignments",
        ["trigger"] = "math",
        ["listOfEventAssignments"] = "eventAssignment",
        ["eventAssignment"] = "math",
    }.ToDictionary(each => each.Key, each => each.Value.Split(' '));

    // These describe a model and never change it.
    private static readonly string[] Descriptive =
    [
        "notes",
        "annotation",
        "listOfUnitDefinitions",
        "listOfCompartmentTypes",
        "listOfSpeciesTypes",
        "listOfModifiers",
    ];

    /// <summary>The model of a file that keeps within the subset.</summary>
    public static XElement FindModel(XElement root)
    {
        if (root.Tag() != "sbml" || !root.Name.NamespaceName.StartsWith(Core, StringComparison.Ordinal))
        {
            throw root.Error(
                InputCode.WrongFileType,
                $"this is not SBML: it starts with <{root.Tag()}>, outside SBML's namespace",
                "Give an SBML file."
            );
        }

        if (root.Require("level") is not ("2" or "3"))
        {
            throw root.Error(
                InputCode.SbmlUnsupported,
                $"SBML Level {root.Text("level")} is not supported",
                "Convert the file to Level 2 or 3."
            );
        }

        // A package says whether the model can be understood without it.
        var packages = root.Attributes().Where(each => each.Name.LocalName == "required").ToArray();
        if (Array.Find(packages, each => each.Value.Trim() is not ("false" or "0")) is { } required)
        {
            var name = root.GetPrefixOfNamespace(required.Name.Namespace) ?? required.Name.NamespaceName;
            throw root.Error(
                InputCode.SbmlUnsupported,
                $"the SBML package {name} is not supported",
                "Convert the model to core SBML, as by flattening it."
            );
        }

        Check(root, [.. packages.Select(each => each.Name.Namespace).Where(each => each != root.Name.Namespace)]);
        return root.Child("model")
            ?? throw root.Error(InputCode.SbmlInvalid, "the file has no model", "Give a file with a <model>.");
    }

    private static void Check(XElement parent, HashSet<XNamespace> optionalPackages)
    {
        if (parent.Tag() == "reaction" && parent.Flag("fast") == true)
        {
            throw parent.Error(
                InputCode.SbmlUnsupported,
                $"{parent.Title()} is fast, which is not supported",
                "Give it a high rate, with fast=\"false\"."
            );
        }

        var seen = new HashSet<string>();
        foreach (var child in parent.Elements().Where(each => !optionalPackages.Contains(each.Name.Namespace)))
        {
            var tag = child.Tag();
            if (Descriptive.Contains(tag) || IsZeroDelay(child))
            {
                continue;
            }

            var expected = tag == "math" ? MathReader.MathML : parent.Name.Namespace;
            if (child.Name.Namespace != expected || Children.GetValueOrDefault(parent.Tag())?.Contains(tag) != true)
            {
                throw Unsupported(child, parent);
            }

            if (!seen.Add(tag) && !parent.Tag().StartsWith("listOf", StringComparison.Ordinal))
            {
                throw child.Error(InputCode.SbmlInvalid, $"{parent.Title()} has <{tag}> twice", "Keep one of them.");
            }

            if (tag != "math")
            {
                Check(child, optionalPackages);
            }
        }
    }

    // COPASI gives every event a delay, of 0 if it has none.
    private static bool IsZeroDelay(XElement element)
    {
        var formula = element.Tag() == "delay" ? element.Elements(MathReader.MathML + "math").Elements().ToArray() : [];
        return formula.Length == 1 && formula[0].Tag() == "cn" && MathReader.ReadNumber(formula[0]) == 0;
    }

    private static SweepFileException Unsupported(XElement child, XElement parent) =>
        child.Tag() switch
        {
            "rateRule" => child.Error(
                InputCode.SbmlUnsupported,
                $"the rate rule (rateRule) for {child.Text("variable")} has no meaning in a jump process",
                "Write the change as reactions."
            ),
            "algebraicRule" => child.Error(
                InputCode.SbmlUnsupported,
                "an algebraic rule (algebraicRule) is not supported",
                "Write it as an assignment rule."
            ),
            "delay" => child.Error(
                InputCode.SbmlUnsupported,
                $"{parent.Title()} has a delay, which is not supported",
                "Remove the delay."
            ),
            "priority" => child.Error(
                InputCode.SbmlUnsupported,
                $"{parent.Title()} has a priority, which is not supported",
                "Remove it: events fire in the file's order."
            ),
            "constraint" => child.Error(
                InputCode.SbmlUnsupported,
                "a constraint is not supported",
                "Remove it. To end a run on a condition, use failure."
            ),
            "math" when child.Name.Namespace != MathReader.MathML => child.Error(
                InputCode.SbmlInvalid,
                $"<math> in {parent.Title()} is outside MathML's namespace",
                $"Write <math xmlns=\"{MathReader.MathML}\">."
            ),
            _ => child.Error(
                InputCode.SbmlUnsupported,
                $"<{child.Tag()}> in {parent.Title()} is not supported",
                "Remove it, or check its spelling."
            ),
        };
}

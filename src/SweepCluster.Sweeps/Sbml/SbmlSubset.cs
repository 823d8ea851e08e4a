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
        ["listOfConstraints"] = "constraint",
        ["constraint"] = "math",
        ["listOfReactions"] = "reaction",
        ["reaction"] = "listOfReactants listOfProducts kineticLaw",
        ["listOfReactants"] = "speciesReference",
        ["listOfProducts"] = "speciesReference",
        ["speciesReference"] = "stoichiometryMath",
        ["stoichiometryMath"] = "math",
        ["kineticLaw"] = "math listOfParameters listOfLocalParameters",
        ["listOfEvents"] = "event",
        ["event"] = "trigger priority listOfEventAssignments",
        ["priority"] = "math",
        ["trigger"] = "math",
        ["listOfEventAssignments"] = "eventAssignment",
        ["eventAssignment"] = "math",
    }.ToDictionary(each => each.Key, each => each.Value.Split(' '));

    // These describe a model and never change it.
    private static readonly string[] Descriptive =
    [
        "notes",
        "annotation",
        "message",
        "listOfUnitDefinitions",
        "listOfCompartmentTypes",
        "listOfSpeciesTypes",
        "listOfModifiers",
    ];

    /// <param name="unsupported">Collects what is outside the subset.</param>
    /// <param name="notes">Collects what is set aside.</param>
    public static XElement FindModel(XElement root, UnsupportedParts unsupported, List<SweepNote> notes)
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

        Check(root, SbmlPackages.Check(root, unsupported, notes), unsupported);
        var model = root.Child("model")
            ?? throw root.Error(InputCode.SbmlInvalid, "the file has no model", "Give a file with a <model>.");
        if (model.Items("listOfConstraints", "constraint").FirstOrDefault() is { } constraint)
        {
            notes.Add(
                new(
                    InputCode.SbmlSetAside,
                    $"The constraints in {root.File()}, from line {constraint.Line()} on, are not checked. "
                        + "To end a run on a condition, use target or failure."
                )
            );
        }

        return model;
    }

    private static void Check(XElement parent, HashSet<XNamespace> packages, UnsupportedParts unsupported)
    {
        if (parent.Tag() == "reaction" && parent.Flag("fast") == true)
        {
            var cause = $"{parent.Title()} is fast, which is not supported";
            unsupported.Add(parent.Error(InputCode.SbmlUnsupported, cause, "Give it a high rate, with fast=\"false\"."));
        }

        var seen = new HashSet<string>();
        foreach (var child in parent.Elements().Where(each => !packages.Contains(each.Name.Namespace)))
        {
            var tag = child.Tag();
            if (Descriptive.Contains(tag) || IsZeroDelay(child))
            {
                continue;
            }

            var expected = tag == "math" ? MathReader.MathML : parent.Name.Namespace;
            if (child.Name.Namespace != expected || Children.GetValueOrDefault(parent.Tag())?.Contains(tag) != true)
            {
                unsupported.Add(Unsupported(child, parent));
                continue;
            }

            if (!seen.Add(tag) && !parent.Tag().StartsWith("listOf", StringComparison.Ordinal))
            {
                throw child.Error(InputCode.SbmlInvalid, $"{parent.Title()} has <{tag}> twice", "Keep one of them.");
            }

            if (tag != "math")
            {
                Check(child, packages, unsupported);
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

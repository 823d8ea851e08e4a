using System.Text.RegularExpressions;
using System.Xml.Linq;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>The parts of an SBML model by their ids.</summary>
internal sealed partial class SbmlDocument
{
    public SbmlDocument(XElement model, UnsupportedParts unsupported)
    {
        Model = model;
        Reactions = [.. model.Items("listOfReactions", "reaction")];
        Events = [.. model.Items("listOfEvents", "event")];
        XElement[] quantities =
        [
            .. model.Items("listOfSpecies", "species"),
            .. model.Items("listOfParameters", "parameter"),
            .. model.Items("listOfCompartments", "compartment"),
            .. Reactions.SelectMany(References).Where(each => each.Text("id") is not null),
        ];
        Symbols = Index([.. quantities, .. Reactions], "id");
        Functions = Index(model.Items("listOfFunctionDefinitions", "functionDefinition"), "id");
        Rules = Index(model.Items("listOfRules", "assignmentRule"), "variable");
        InitialAssignments = Index(model.Items("listOfInitialAssignments", "initialAssignment"), "symbol");
        Locals = Reactions.ToDictionary(reaction => reaction, reaction => Index(LocalParameters(reaction), "id"));
        EventAssignments = Events
            .SelectMany(each => Index(Assignments(each), "variable"))
            .ToLookup(each => each.Key, each => each.Value);
        CheckTargets(unsupported);
    }

    public XElement Model { get; }

    public bool IsLevel2 => Model.Parent!.Text("level") == "2";

    public IReadOnlyList<XElement> Reactions { get; }

    public IReadOnlyList<XElement> Events { get; }

    /// <summary>Whatever a formula can read, in the file's order, with the species first.</summary>
    public OrderedDictionary<string, XElement> Symbols { get; }

    public OrderedDictionary<string, XElement> Functions { get; }

    /// <summary>The assignment rules, by the id that they set.</summary>
    public OrderedDictionary<string, XElement> Rules { get; }

    public OrderedDictionary<string, XElement> InitialAssignments { get; }

    public ILookup<string, XElement> EventAssignments { get; }

    /// <summary>The local parameters of each reaction.</summary>
    public Dictionary<XElement, OrderedDictionary<string, XElement>> Locals { get; }

    public static IEnumerable<XElement> References(XElement reaction) =>
        reaction.Items("listOfReactants", "speciesReference").Concat(reaction.Items("listOfProducts", "speciesReference"));

    public static IEnumerable<XElement> Assignments(XElement source) => source.Items("listOfEventAssignments", "eventAssignment");

    public static XElement EventOf(XElement assignment) => assignment.Parent!.Parent!;

    /// <summary>Whether reactions leave a species as it is.</summary>
    public static bool IsBoundary(XElement species) =>
        species.Flag("boundaryCondition") == true || species.Flag("constant") == true;

    /// <summary>What an attribute refers to, which must have this tag.</summary>
    public XElement Find(XElement source, string attribute, string tag)
    {
        var id = source.Require(attribute);
        var found = Symbols.GetValueOrDefault(id);
        return found?.Tag() == tag
            ? found
            : throw source.Error(InputCode.UnknownName, $"unknown {tag} '{id}' in {source.Title()}", $"Give the id of a {tag}.");
    }

    /// <summary>The parameter that multiplies a species' stoichiometries; null if there is none.</summary>
    public XElement? ConversionFactorOf(XElement species) =>
        Array.Find([species, Model], each => each.Text("conversionFactor") is not null) is { } owner
            ? Find(owner, "conversionFactor", "parameter")
            : null;

    private static IEnumerable<XElement> LocalParameters(XElement reaction)
    {
        var law = reaction.Child("kineticLaw");
        return law.Items("listOfParameters", "parameter").Concat(law.Items("listOfLocalParameters", "localParameter"));
    }

    private static OrderedDictionary<string, XElement> Index(IEnumerable<XElement> elements, string attribute)
    {
        var index = new OrderedDictionary<string, XElement>();
        foreach (var element in elements)
        {
            var id = element.Require(attribute);
            if (!Id().IsMatch(id))
            {
                throw element.Error(
                    InputCode.SbmlInvalid,
                    $"'{id}' cannot be an id",
                    "Use up to 500 letters, digits and _, starting with a letter or _."
                );
            }

            if (!index.TryAdd(id, element))
            {
                throw element.Error(
                    InputCode.SbmlInvalid,
                    $"the {attribute} {id} is used twice, here and on line {index[id].Line()}",
                    "Keep one of them."
                );
            }
        }

        return index;
    }

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_]{0,499}\z")]
    private static partial Regex Id();

    private void CheckTargets(UnsupportedParts unsupported)
    {
        var byEvents = EventAssignments.SelectMany(group => group.Select(each => KeyValuePair.Create(group.Key, each)));
        foreach (var (id, setter) in Rules.Concat(InitialAssignments).Concat(byEvents))
        {
            var target = Symbols.GetValueOrDefault(id);
            if (target is null || target.Tag() == "reaction")
            {
                throw setter.Error(
                    InputCode.UnknownName,
                    $"{setter.Title()} sets nothing that the model has",
                    "Give the id of a species or a parameter."
                );
            }

            if (Rules.TryGetValue(id, out var rule) && rule != setter)
            {
                throw setter.Error(
                    InputCode.SbmlInvalid,
                    $"{id} is set both here and by the rule on line {rule.Line()}",
                    "Keep one of them."
                );
            }

            if (setter.Tag() == "eventAssignment" && target.Tag() is not ("species" or "parameter"))
            {
                var cause = $"an event that sets {target.Title()} is not supported";
                unsupported.Add(setter.Error(InputCode.SbmlUnsupported, cause, "Set species and parameters only."));
            }
        }
    }
}

using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>How a run knows the value of a parameter that events set.</summary>
internal enum EventParameter
{
    /// <summary>It gets constants at fixed times, and so is a step function of t.</summary>
    Steps,

    /// <summary>It gets constants, and the state holds the number of the assignment that came last.</summary>
    Switch,

    /// <summary>The state holds its value, which must be whole.</summary>
    Counter,

    /// <summary>It is a <see cref="ScaledParameter"/>, and the state holds how often each change has happened.</summary>
    Scaled,
}

/// <summary>Decides, before the sweep's parameters are known, which whole numbers make up the state of a run.</summary>
internal sealed class SbmlState
{
    private readonly SbmlDocument document;
    private readonly MoleculeScale scale;
    private readonly HashSet<string> varying;
    private readonly HashSet<string> readByEvents;

    /// <param name="scaled">The parameters that are <see cref="EventParameter.Scaled"/>.</param>
    public SbmlState(SbmlDocument document, MoleculeScale scale, IReadOnlyCollection<string> scaled)
    {
        this.document = document;
        this.scale = scale;
        var readings = Readings(document).ToArray();
        var changing = document.Symbols.Where(each => IsSpecies(each.Value) || each.Value.Tag() == "reaction");
        var timed = document.Rules.Concat(document.Functions).Where(each => ReadsTime(each.Value));
        var assigned = document.EventAssignments.Select(group => group.Key);
        varying = Reach(
            changing.Concat(timed).Select(each => each.Key).Concat(assigned),
            readings.ToLookup(each => each.Read, each => each.Reader)
        );
        readByEvents = Reach(document.Events.SelectMany(NamesIn), readings.ToLookup(each => each.Reader, each => each.Read));
        Parameters = assigned
            .Where(id => document.Symbols[id].Tag() == "parameter")
            .ToDictionary(id => id, id => scaled.Contains(id) ? EventParameter.Scaled : Classify(id));
        Species = [.. document.Symbols.SelectMany(each => NamesInState(each.Key, each.Value))];
        if (Species.Count is 0 or > ModelDefinition.SpeciesLimit)
        {
            throw document.Model.Error(
                Species.Count == 0 ? InputCode.SbmlInvalid : InputCode.OverLimit,
                $"the model has {Species.Count} species that can change",
                $"Give it from 1 to the limit of {ModelDefinition.SpeciesLimit}."
            );
        }
    }

    /// <summary>The file's species, and then what stands for the parameters that events set.</summary>
    public IReadOnlyList<string> Species { get; }

    /// <summary>The parameters that events set.</summary>
    public IReadOnlyDictionary<string, EventParameter> Parameters { get; }

    /// <summary>The species that holds which assignment to a parameter came last, from 1, or 0 before any has.</summary>
    public static string SwitchOf(string parameter) => $"{parameter}.event";

    /// <summary>The species that counts the changes by one assignment to a scaled parameter.</summary>
    /// <param name="place">Among the assignments to it, from 0.</param>
    public static string CountOf(string parameter, int place) => $"{parameter}.count{place + 1}";

    /// <summary>Whether a formula may change during a run.</summary>
    public bool Varies(XElement owner) => ReadsTime(owner) || NamesIn(owner).Any(varying.Contains);

    private static IEnumerable<string> NamesIn(XElement owner) =>
        owner.DescendantsAndSelf(MathReader.MathML + "ci").Select(name => name.Value.Trim());

    private static bool ReadsTime(XElement owner) => owner.DescendantsAndSelf().Any(MathReader.IsTime);

    // A species reads its compartment, for its concentration.
    private static IEnumerable<(string Reader, string Read)> Readings(SbmlDocument document)
    {
        var reactions = document.Symbols.Where(each => each.Value.Tag() == "reaction");
        var formulas = document.Rules.Concat(document.Functions).Concat(reactions);
        return formulas
            .SelectMany(each => NamesIn(each.Value).Select(name => (each.Key, name)))
            .Concat(document.Symbols.Select(each => (each.Key, each.Value.Text("compartment") ?? "")));
    }

    private static HashSet<string> Reach(IEnumerable<string> first, ILookup<string, string> next)
    {
        var found = first.ToHashSet();
        var waiting = new Stack<string>(found);
        while (waiting.TryPop(out var id))
        {
            foreach (var other in next[id].Where(found.Add))
            {
                waiting.Push(other);
            }
        }

        return found;
    }

    // A species that never changes is kept too if it is a whole number, so that start can set it.
    private bool IsSpecies(XElement symbol)
    {
        var id = symbol.Require("id");
        if (symbol.Tag() != "species" || document.Rules.ContainsKey(id))
        {
            return false;
        }

        var amount = document.InitialAssignments.ContainsKey(id) ? null : symbol.Number("initialAmount") * scale.CountOf(symbol);
        var isWhole = amount is >= 0 and <= Model.SizeLimit && double.IsInteger(amount.Value);
        return isWhole || !SbmlDocument.IsBoundary(symbol) || document.EventAssignments.Contains(id);
    }

    private IEnumerable<string> NamesInState(string id, XElement symbol)
    {
        if (!Parameters.TryGetValue(id, out var kind))
        {
            return IsSpecies(symbol) ? [id] : [];
        }

        return kind switch
        {
            EventParameter.Switch => [SwitchOf(id)],
            EventParameter.Counter => [id],
            EventParameter.Scaled => document
                .EventAssignments[id]
                .Select((assignment, place) => Varies(assignment) ? CountOf(id, place) : SwitchOf(id))
                .Distinct(),
            _ => [],
        };
    }

    private EventParameter Classify(string id)
    {
        var assignments = document.EventAssignments[id];
        if (assignments.Any(Varies))
        {
            return EventParameter.Counter;
        }

        var areDated = assignments.All(assignment => IsDated(SbmlDocument.EventOf(assignment)));
        return areDated && !readByEvents.Contains(id) ? EventParameter.Steps : EventParameter.Switch;
    }

    // Whether the trigger says no more than that the time has reached a constant.
    private bool IsDated(XElement source)
    {
        var parts = source.Child("trigger")?.Elements(MathReader.MathML + "math").Elements().Elements().ToArray() ?? [];
        if (parts.Length != 3)
        {
            return false;
        }

        return parts[0].Tag() switch
        {
            "geq" or "gt" => MathReader.IsTime(parts[1]) && !Varies(parts[2]),
            "leq" or "lt" => MathReader.IsTime(parts[2]) && !Varies(parts[1]),
            _ => false,
        };
    }
}

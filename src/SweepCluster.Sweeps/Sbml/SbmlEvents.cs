using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>
/// Makes interventions of SBML's events, with SBML's rules for persistence and for values from the time of the trigger. Events
/// with the same trigger and the same rules become one intervention, so that no exit comes between them.
/// </summary>
/// <param name="line">Where the sweep file names the SBML file.</param>
internal sealed class SbmlEvents(SbmlSymbols symbols, int line, List<SweepNote> notes, UnsupportedParts unsupported)
{
    private readonly SbmlDocument document = symbols.Document;

    public static SweepFileException VaryingParameter(XElement assignment) =>
        assignment.Error(
            InputCode.SbmlUnsupported,
            $"events set parameter {assignment.Text("variable")} to values that vary and may be fractional, "
                + "which is not supported",
            "Set it only to constants and multiples of itself, or only to whole numbers, as with floor; or write it as a rule."
        );

    public IReadOnlyList<Intervention> Read()
    {
        if (document.Events.Count > InterventionParser.CountLimit)
        {
            throw document
                .Events[^1]
                .Error(InputCode.OverLimit, $"the events are over the limit of {InterventionParser.CountLimit}", "Use fewer.");
        }

        var groups = new List<EventGroup>();
        foreach (var next in InOrder(ReadEach()))
        {
            var group = groups.FindLast(each => each.Priority == next.Priority && each.Trigger.FiresWith(next.Trigger));
            if (group is null || !CanJoin(group, next.Source))
            {
                groups.Add(next);
            }
            else
            {
                Join(group, next.Source, next.Sizes);
            }
        }

        return [.. groups.Select(ToIntervention)];
    }

    private static bool UsesOldValues(XElement source) => source.Flag("useValuesFromTriggerTime") != false;

    private static bool IsPersistent(XElement source) => source.Child("trigger")!.Flag("persistent") != false;

    // An event that is not persistent is dropped if an earlier one undoes its trigger, which none can do to a date.
    private static bool CanJoin(EventGroup group, XElement source) =>
        UsesOldValues(group.Source) == UsesOldValues(source)
        && (group.Trigger.Condition is null || (IsPersistent(group.Source) && IsPersistent(source)));

    // Those that can fire and that change the state.
    private List<EventGroup> ReadEach()
    {
        var events = new List<EventGroup>();
        var priorities = new List<double>();
        foreach (var source in document.Events)
        {
            var priority = double.NegativeInfinity;
            SbmlTrigger? trigger = null;
            unsupported.Try(() => trigger = SbmlTrigger.Read(symbols, source));
            unsupported.Try(() => priority = symbols.PriorityOf(source));
            priorities.Add(priority);
            var sizes = NewSizes(source);
            if (sizes.Count > 0 && trigger is { Condition: not null } or { Times.Length: > 0 })
            {
                events.Add(new(source, trigger, priority, sizes));
            }
        }

        if (priorities.Where(double.IsFinite).CountBy(priority => priority).Any(each => each.Value > 1))
        {
            notes.Add(
                new(
                    InputCode.SbmlAssumption,
                    "Events of equal priority that are due together fire in the file's order, where SBML picks one at random."
                )
            );
        }

        return events;
    }

    // Within a moment all conditions come before all dates. Where the priorities say otherwise, the dates become conditions.
    private IEnumerable<EventGroup> InOrder(List<EventGroup> events)
    {
        var isDated = events.ToLookup(each => each.Trigger.Condition is null, each => each.Priority);
        var comesFirst = isDated[true].Any(date => isDated[false].Any(condition => date > condition));
        return events
            .OrderByDescending(each => each.Priority)
            .Select(each =>
                comesFirst ? each with { Trigger = SbmlTrigger.Read(symbols, each.Source, asCondition: true) } : each
            );
    }

    private void Join(EventGroup group, XElement source, SortedDictionary<int, Expression> sizes)
    {
        var earlier = UsesOldValues(source) ? [] : new Dictionary<int, Expression>(group.Sizes);
        foreach (var (species, size) in sizes)
        {
            var joined = size.Substitute(position => earlier.GetValueOrDefault(position - symbols.FirstSpecies));
            group.Sizes[species] = symbols.Math.Compile(source.Title(), joined, source).Tree;
        }
    }

    private Intervention ToIntervention(EventGroup group)
    {
        var source = group.Source;
        var trigger = group.Trigger;
        Formula Compile(Expression tree) => symbols.Math.Compile($"the trigger of {source.Title()}", tree, source);
        Assignment Assign(int species, Expression size)
        {
            var guarded = trigger.Guard is Number ? size : new Call(Operation.If, trigger.Guard, size, symbols.SizeOf(species));
            return new(species, symbols.Math.Compile(source.Title(), guarded, source));
        }

        double[] times = [.. trigger.Times.OfType<Number>().Select(time => time.Value)];
        var condition = trigger.Condition is null ? null : Compile(trigger.Condition);
        return new(line, source.TitleAndPlace(), times, condition, [.. group.Sizes.Select(each => Assign(each.Key, each.Value))])
        {
            HoldsBeforeStart = trigger.HoldsBeforeStart || condition is null,
            IsPersistent = condition is not null && IsPersistent(source),
            UsesValuesFromTriggerTime = UsesOldValues(source),
            OnlyIf = trigger.Guard is Number ? null : Compile(trigger.Guard),
            TimeFormulas = [.. trigger.Times.Where(time => time is not Number).Select(Compile)],
        };
    }

    // By species. A parameter that is a step function of t needs none.
    private SortedDictionary<int, Expression> NewSizes(XElement source)
    {
        var sizes = new SortedDictionary<int, Expression>();
        foreach (var assignment in SbmlDocument.Assignments(source))
        {
            var id = assignment.Require("variable");
            if (symbols.SpeciesOf(id) is { } species)
            {
                unsupported.Try(() => sizes[species] = NewSize(assignment, document.Symbols[id]));
            }
            else if (symbols.State.Parameters.GetValueOrDefault(id) == EventParameter.Scaled)
            {
                foreach (var (count, size) in new ScaledParameter(symbols, id).NewSizes(assignment))
                {
                    sizes[count] = size;
                }
            }
            else if (symbols.SpeciesOf(SbmlState.SwitchOf(id)) is { } last)
            {
                sizes[last] = new Number(document.EventAssignments[id].ToList().IndexOf(assignment) + 1);
            }
        }

        return sizes;
    }

    private Expression NewSize(XElement assignment, XElement target)
    {
        var size = symbols.ToAmount(target, symbols.Read(assignment, Moment.Run), Moment.Run);
        var isWhole = symbols.IsWhole(size);
        if (target.Tag() != "species" && !isWhole)
        {
            throw VaryingParameter(assignment);
        }

        var canBeRounded = symbols.Scale.IsGiven && size is Number { Value: <= double.MaxValue };
        if (size is Number number && (!(isWhole || canBeRounded) || number.Value < 0))
        {
            var advice = number.Value > 0 && !symbols.Scale.IsGiven ? $" {MoleculeScale.Advice}" : "";
            throw assignment.Error(
                InputCode.SbmlUnsupported,
                $"an event sets {target.Title()} to {NumberText.Exact(number.Value)}, a fractional or negative amount",
                $"Make it a whole number, 0 or more.{advice}"
            );
        }

        if (!isWhole)
        {
            notes.Add(
                new(InputCode.SbmlAssumption, $"The amount that {assignment.TitleAndPlace()} gives is rounded to a whole number.")
            );
        }

        return size;
    }

    /// <param name="Source">The first of the events.</param>
    /// <param name="Sizes">What they set each species to.</param>
    private sealed record EventGroup(
        XElement Source,
        SbmlTrigger Trigger,
        double Priority,
        SortedDictionary<int, Expression> Sizes
    );
}

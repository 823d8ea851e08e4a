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
internal sealed class SbmlEvents(SbmlSymbols symbols, int line, List<SweepNote> notes)
{
    private static readonly Operation[] KeepWhole =
    [
        Operation.Add,
        Operation.Subtract,
        Operation.Multiply,
        Operation.Min,
        Operation.Max,
        Operation.Negate,
        Operation.Abs,
    ];

    private readonly SbmlDocument document = symbols.Document;

    public IReadOnlyList<Intervention> Read()
    {
        if (document.Events.Count > InterventionParser.CountLimit)
        {
            throw document
                .Events[^1]
                .Error(InputCode.OverLimit, $"the events are over the limit of {InterventionParser.CountLimit}", "Use fewer.");
        }

        var groups = new List<EventGroup>();
        foreach (var source in document.Events)
        {
            var trigger = SbmlTrigger.Read(symbols, source);
            var sizes = NewSizes(source);
            if (sizes.Count == 0 || (trigger.Condition is null && trigger.Times.Length == 0))
            {
                continue;
            }

            var group = groups.FindLast(each => each.Trigger.FiresWith(trigger));
            if (group is null || !CanJoin(group, source))
            {
                groups.Add(new(source, trigger, sizes));
            }
            else
            {
                Join(group, source, sizes);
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
                sizes[species] = NewSize(assignment, document.Symbols[id]);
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
        var isWhole = IsWhole(size);
        if (target.Tag() != "species" && !isWhole)
        {
            throw assignment.Error(
                InputCode.SbmlUnsupported,
                $"events set {target.Title()} to values that vary and may be fractional, which is not supported",
                "Set it only to constants or only to whole numbers, as with floor, or write it as a rule."
            );
        }

        if (size is Number number && (!isWhole || number.Value < 0))
        {
            throw assignment.Error(
                InputCode.SbmlUnsupported,
                $"an event sets {target.Title()} to {NumberText.Exact(number.Value)}, a fractional or negative amount",
                "Make it a whole number, 0 or more."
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

    private bool IsWhole(Expression tree) =>
        tree switch
        {
            Number number => Amounts.IsWhole(number.Value),
            Variable variable => variable.Position >= symbols.FirstSpecies && variable != symbols.Time,
            Call { Operation: Operation.Floor or Operation.Ceiling } => true,
            Call { Operation: Operation.If } call => IsWhole(call.Second!) && IsWhole(call.Third!),
            Call call when KeepWhole.Contains(call.Operation) => IsWhole(call.First) && IsWhole(call.Second ?? call.First),
            _ => false,
        };

    /// <param name="Source">The first of the events.</param>
    /// <param name="Sizes">What they set each species to.</param>
    private sealed record EventGroup(XElement Source, SbmlTrigger Trigger, SortedDictionary<int, Expression> Sizes);
}

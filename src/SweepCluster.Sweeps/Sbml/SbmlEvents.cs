using System.Xml.Linq;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Makes interventions of SBML's events. A parameter that they set at given times becomes a step function of t.</summary>
/// <param name="line">Where the sweep file names the SBML file.</param>
internal sealed class SbmlEvents(SbmlSymbols symbols, int line, List<string> notes)
{
    private readonly SbmlDocument document = symbols.Document;

    /// <summary>The value over time of a parameter that only events with times set.</summary>
    public static Expression Steps(SbmlSymbols symbols, XElement parameter)
    {
        var steps = new List<(Expression Time, Expression Guard, Expression Value)>();
        foreach (var assignment in symbols.Document.EventAssignments[parameter.Require("id")])
        {
            var trigger = SbmlTrigger.Read(symbols, assignment.Parent!.Parent!);
            var value = symbols.Read(assignment, Moment.Event);
            steps.AddRange(trigger.Times.Select(time => (time, trigger.Guard, value)));
            if (trigger.Condition is not null || symbols.Varies(value))
            {
                throw assignment.Error(
                    $"setting {parameter.Title()} to a value that varies is not supported",
                    "Set it to a constant at a given time, or write it as a rule."
                );
            }
        }

        if (steps.Count > 1 && steps.Any(step => step.Time is not Number))
        {
            throw parameter.Error($"several events set {parameter.Title()}, at times that the sweep changes", "Write it as a rule of the time.");
        }

        var tree = symbols.Amount(parameter, Moment.Start);
        foreach (var (time, guard, value) in steps.OrderBy(step => (step.Time as Number)?.Value))
        {
            Expression hasCome = new Call(Operation.LessOrEqual, time, symbols.Time);
            tree = symbols.Math.Make(parameter, Operation.If, guard is Number ? hasCome : new Call(Operation.And, guard, hasCome), value, tree);
        }

        return tree;
    }

    public IReadOnlyList<Intervention> Read()
    {
        if (document.Events.Count > InterventionParser.CountLimit)
        {
            throw document.Events[^1].Error($"the events are over the limit of {InterventionParser.CountLimit}", "Use fewer.");
        }

        var all = document.Events.Select(source => (Source: source, Intervention: Read(source))).Where(each => HasEffect(each.Intervention)).ToArray();
        foreach (var (source, later) in all)
        {
            var earlier = all.TakeWhile(each => each.Source != source).Select(each => each.Intervention);
            CheckTogether(source, later, earlier);
        }

        return [.. all.Select(each => each.Intervention)];
    }

    private static bool HasEffect(Intervention each) =>
        each.Assignments.Length > 0 && (each.Condition is not null || each.Times.Length + each.TimeFormulas.Length > 0);

    private Intervention Read(XElement source)
    {
        var trigger = SbmlTrigger.Read(symbols, source);
        Formula Compile(Expression tree) => symbols.Math.Compile($"the trigger of {source.Title()}", tree, source);
        Assignment[] assignments =
        [
            .. from assignment in SbmlDocument.Assignments(source)
            let species = symbols.SpeciesOf(assignment.Require("variable"))
            where species is not null
            select Assign(assignment, species.Value, trigger.Guard),
        ];
        double[] times = [.. trigger.Times.OfType<Number>().Select(time => time.Value)];
        return new(line, source.TitleAndPlace(), times, trigger.Condition is null ? null : Compile(trigger.Condition), assignments)
        {
            HoldsBeforeStart = trigger.HoldsBeforeStart || trigger.Condition is null,
            TimeFormulas = [.. trigger.Times.Where(time => time is not Number).Select(Compile)],
        };
    }

    private Assignment Assign(XElement assignment, int species, Expression guard)
    {
        var target = document.Symbols[document.Species[species]];
        var size = symbols.ToAmount(target, symbols.Read(assignment, Moment.Event), Moment.Event);
        var isWhole = IsWhole(size);
        if (size is Number number && !(isWhole && number.Value >= 0))
        {
            throw assignment.Error(
                $"an event sets {target.Title()} to {NumberText.Exact(number.Value)}, a fractional or negative amount",
                "Make it a whole number, 0 or more."
            );
        }

        if (!isWhole && target.Tag() != "species")
        {
            throw assignment.Error($"an event on a condition can set {target.Title()} only to whole numbers", "Use floor, or write a rule.");
        }

        if (!isWhole)
        {
            notes.Add($"The amount that {assignment.TitleAndPlace()} gives is rounded to a whole number.");
        }

        size = guard is Number ? size : new Call(Operation.If, guard, size, new Variable(symbols.FirstSpecies + species));
        return new(species, symbols.Math.Compile(assignment.Title(), size, assignment));
    }

    private bool IsWhole(Expression tree) =>
        tree switch
        {
            Number number => Math.Abs(number.Value - Math.Round(number.Value)) <= 1e-9,
            Variable variable => variable.Position >= symbols.FirstSpecies && variable != symbols.Time,
            Call { Operation: Operation.Floor or Operation.Ceiling } => true,
            Call { Operation: Operation.If } call => IsWhole(call.Second!) && IsWhole(call.Third!),
            Call { Operation: Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Min or Operation.Max } call =>
                IsWhole(call.First) && IsWhole(call.Second!),
            _ => false,
        };

    // Events that fire together take their turns here, each on the sizes that the last one left. By default, SBML decides
    // on all of them first.
    private void CheckTogether(XElement source, Intervention later, IEnumerable<Intervention> earlier)
    {
        var usesOldValues = source.Flag("useValuesFromTriggerTime") != false;
        var decided = usesOldValues ? later.Assignments.Select(each => each.Size) : [];
        var reads = decided.Append(later.Condition).SelectMany(formula => formula?.Uses.ToArray() ?? []).ToHashSet();
        var rivals = earlier
            .Where(each => (each.Condition is null) == (later.Condition is null))
            .Where(each => each.Assignments.Any(assignment => reads.Contains(symbols.FirstSpecies + assignment.Species)))
            .ToList();
        if (rivals.Find(each => each.Times.Intersect(later.Times).Any()) is { } rival)
        {
            throw source.Error(
                $"{source.Title()} reads a species that {rival.Name} sets at the same time, which is not supported",
                "Join them into one event, or set useValuesFromTriggerTime=\"false\"."
            );
        }

        if (rivals.Find(each => each.Times.Length == 0 || later.Times.Length == 0) is { } possible)
        {
            notes.Add($"Whenever {later.Name} fires together with {possible.Name}, it comes second and sees the new amounts.");
        }
    }
}

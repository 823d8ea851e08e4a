using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Makes an event of each reaction, and two of a reversible one.</summary>
/// <param name="line">Where the sweep file names the SBML file.</param>
internal sealed class SbmlReactions(SbmlSymbols symbols, int line, List<SweepNote> notes)
{
    private const string NetRateFix = "A kinetic law must be the rate of one direction. Write a net rate as two reactions.";

    private readonly SbmlDocument document = symbols.Document;
    private readonly List<string> oneWay = [];

    public IReadOnlyList<ModelEvent> Read()
    {
        var events = document.Reactions.SelectMany(Events).Take(ModelDefinition.EventLimit + 1).ToArray();
        if (oneWay.Count > 0)
        {
            var names = string.Join(", ", oneWay);
            notes.Add(
                new(
                    InputCode.SbmlAssumption,
                    $"These reactions are reversible by SBML's default, but have no backward term and run forwards: {names}."
                )
            );
        }

        if (events.Length > ModelDefinition.EventLimit)
        {
            var cause = $"the reactions are over the limit of {ModelDefinition.EventLimit}";
            throw document.Model.Error(InputCode.OverLimit, cause, "Use fewer. A reversible one counts twice.");
        }

        return events.Length > 0
            ? events
            : throw document.Model.Error(InputCode.SbmlInvalid, "no reaction changes a species", "Give it reactions.");
    }

    private IEnumerable<ModelEvent> Events(XElement reaction)
    {
        var law = symbols.Amount(reaction);
        var jumps = Jumps(reaction);
        var name = reaction.TitleAndPlace();
        ModelEvent Event(string title, Expression rate, bool isBackward)
        {
            var id = reaction.Require("id");
            var changes = jumps.Select(jump =>
            {
                var size = isBackward ? symbols.Math.Make(reaction, Operation.Negate, jump.Value) : jump.Value;
                return new Change(jump.Key, JumpKind.Fixed, symbols.Math.Compile(id, size, reaction));
            });
            return new(line, title, symbols.Math.Compile(id, rate, reaction), [.. changes]) { NegativeRateFix = NetRateFix };
        }

        var isReversible = reaction.Flag("reversible");
        if (jumps.Count == 0 || isReversible == false)
        {
            return jumps.Count == 0 ? [] : [Event(name, law, false)];
        }

        var reversible = new ReversibleLaw(symbols, jumps);
        if (reversible.Split(law) is { } rates)
        {
            return [Event($"{name}, forwards,", rates.Forward, false), Event($"{name}, backwards,", rates.Backward, true)];
        }

        // Level 2 calls a reaction reversible if it says nothing.
        if (isReversible is null && !reversible.HasBackwardTerm(law))
        {
            oneWay.Add(reaction.Require("id"));
            return [Event(name, law, false)];
        }

        throw reaction.Error(
            InputCode.SbmlUnsupported,
            $"{reaction.Title()} is reversible, and its kinetic law cannot be split into a forward and a backward rate",
            "Write it as two reactions, or set reversible=\"false\" if it only runs forwards."
        );
    }

    // The net change of each species that has one.
    private SortedDictionary<int, Expression> Jumps(XElement reaction)
    {
        var jumps = new SortedDictionary<int, Expression>();
        foreach (var reference in SbmlDocument.References(reaction))
        {
            var species = document.Find(reference, "species", "species");
            if (SbmlDocument.IsBoundary(species))
            {
                continue;
            }

            var position = symbols.SpeciesOf(species.Require("id"))
                ?? throw reference.Error(
                    InputCode.SbmlInvalid,
                    $"both {reaction.Title()} and a rule change {species.Title()}",
                    "Make it a boundary species."
                );
            var count =
                symbols.Math.Make(reference, Operation.Multiply, symbols.Stoichiometry(reference), ConversionFactor(species));
            var operation = reference.Parent!.Tag() == "listOfProducts" ? Operation.Add : Operation.Subtract;
            jumps[position] = symbols.Math.Make(reference, operation, jumps.GetValueOrDefault(position) ?? new Number(0), count);
        }

        foreach (var (position, jump) in jumps.ToArray())
        {
            if (jump is Number { Value: 0 })
            {
                jumps.Remove(position);
            }
            else if (jump is Number size && !(Math.Abs(size.Value - Math.Round(size.Value)) <= 1e-9))
            {
                throw reaction.Error(
                    InputCode.SbmlUnsupported,
                    $"{reaction.Title()} changes {symbols.State.Species[position]} by {NumberText.Exact(size.Value)}, "
                        + "a fractional stoichiometry",
                    "Make it a whole number of molecules."
                );
            }
        }

        return jumps;
    }

    private Expression ConversionFactor(XElement species)
    {
        var owner = Array.Find([species, document.Model], each => each.Text("conversionFactor") is not null);
        return owner is null ? new Number(1) : symbols.Amount(document.Find(owner, "conversionFactor", "parameter"));
    }
}

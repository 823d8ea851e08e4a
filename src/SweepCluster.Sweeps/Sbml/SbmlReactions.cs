using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Makes an event of each reaction, and two of a reversible one.</summary>
/// <param name="line">Where the sweep file names the SBML file.</param>
internal sealed class SbmlReactions(SbmlSymbols symbols, int line, List<SweepNote> notes, UnsupportedParts unsupported)
{
    private const string NetRateFix = "A kinetic law must be the rate of one direction. Write a net rate as two reactions.";

    private readonly SbmlDocument document = symbols.Document;
    private readonly List<string> oneWay = [];
    private readonly List<string> slowed = [];
    private readonly List<string> twoWays = [];
    private readonly List<string> stopped = [];
    private readonly List<ShortReactant> shortReactants = [];

    public IReadOnlyList<ModelEvent> Read()
    {
        var events = new List<ModelEvent>();
        foreach (var reaction in document.Reactions.TakeWhile(_ => events.Count <= ModelDefinition.EventLimit))
        {
            unsupported.Try(() => events.AddRange(Events(reaction)));
        }

        Note("These reactions are reversible in the file, but have no backward term and run forwards", oneWay);
        Note("These reversible reactions run only forwards, so what their law subtracts slows them and undoes nothing", slowed);
        Note("These reversible reactions run both ways, backwards at the rate that their law subtracts", twoWays);
        notes.AddRange(ShortReactant.Describe(shortReactants));
        Note("With molecules, these reactions stop while they would take a species below 0", stopped);
        if (events.Count > ModelDefinition.EventLimit)
        {
            var cause = $"the reactions are over the limit of {ModelDefinition.EventLimit}";
            throw document.Model.Error(InputCode.OverLimit, cause, "Use fewer. A reversible one counts twice.");
        }

        return events.Count > 0 || !unsupported.IsEmpty
            ? events
            : throw document.Model.Error(InputCode.SbmlInvalid, "no reaction changes a species", "Give it reactions.");
    }

    private void Note(string remark, List<string> reactions)
    {
        if (reactions.Count > 0)
        {
            notes.Add(new(InputCode.SbmlAssumption, $"{remark}: {string.Join(", ", reactions.Distinct())}."));
        }
    }

    private IEnumerable<ModelEvent> Events(XElement reaction)
    {
        var jumps = Jumps(reaction);
        var law = symbols.Amount(reaction);
        var name = reaction.TitleAndPlace();
        var id = reaction.Require("id");
        ModelEvent Event(string title, Expression rate, bool isBackward)
        {
            Change[] changes =
            [
                .. from jump in jumps
                let size = isBackward ? symbols.Math.Make(reaction, Operation.Negate, jump.Value) : jump.Value
                select new Change(jump.Key, JumpKind.Fixed, symbols.Math.Compile(id, size, reaction)),
            ];
            shortReactants.AddRange(FindShort(title, rate, Reactants(reaction, isBackward)));
            rate = symbols.Scale.IsGiven ? InMolecules(reaction, rate, changes) : rate;
            return new(line, title, symbols.Math.Compile(id, rate, reaction), changes) { NegativeRateFix = NetRateFix };
        }

        var isReversible = reaction.Flag("reversible");
        if (jumps.Count == 0 || isReversible == false)
        {
            return jumps.Count == 0 ? [] : [Event(name, law, false)];
        }

        var reversible = new ReversibleLaw(symbols, jumps);
        if (reversible.Split(law) is { } rates)
        {
            twoWays.Add(id);
            return [Event($"{name}, forwards,", rates.Forward, false), Event($"{name}, backwards,", rates.Backward, true)];
        }

        // Level 2 calls a reaction reversible if it says nothing, and some programs call every reaction so.
        var subtracts = reversible.HasBackwardTerm(law);
        if (!subtracts || reversible.NeedsReactant(law))
        {
            (subtracts ? slowed : oneWay).Add(id);
            return [Event(name, law, false)];
        }

        throw reaction.Error(
            InputCode.SbmlUnsupported,
            $"{reaction.Title()} is reversible, and its kinetic law cannot be split into a forward and a backward rate",
            "Write it as two reactions, or set reversible=\"false\" if it only runs forwards."
        );
    }

    private IEnumerable<ShortReactant> FindShort(string title, Expression rate, IEnumerable<(int, double)> reactants) =>
        ShortReactant.Find(title, rate, reactants, symbols.FirstSpecies, symbols.State.Species);

    // How many it takes of each species that reactions change.
    private IEnumerable<(int, double)> Reactants(XElement reaction, bool isBackward) =>
        from reference in reaction.Items(isBackward ? "listOfProducts" : "listOfReactants", "speciesReference")
        let id = reference.Require("species")
        where !SbmlDocument.IsBoundary(document.Symbols[id])
        group (Count(reference, document.Symbols[id]) as Number)?.Value ?? 0 by id into counts
        select (symbols.SpeciesOf(counts.Key)!.Value, counts.Sum());

    // A law for concentrations knows nothing of the last molecule, so it is cut to 0 where it would lead below 0. If it is
    // negative there, that is still a fault.
    private Expression InMolecules(XElement reaction, Expression law, Change[] changes)
    {
        var changed = Array.ConvertAll(changes, change => document.Symbols[symbols.State.Species[change.Species]]);
        var rate = symbols.Math.Make(
            reaction,
            Operation.Multiply,
            symbols.Scale.PerExtent(reaction, changed, symbols.Parameters),
            law
        );
        Expression[] conditions =
        [
            .. from change in changes
            let taken = -(change.Size.Tree as Number)?.Value ?? 0
            where FindShort("", law, [(change.Species, taken)]).Any()
            select new Call(Operation.LessOrEqual, new Number(taken), symbols.SizeOf(change.Species)),
        ];
        if (conditions.Length == 0)
        {
            return rate;
        }

        stopped.Add(reaction.Require("id"));
        var hasEnough = conditions.Aggregate((first, second) => new Call(Operation.And, first, second));
        var ceiling = new Call(Operation.If, hasEnough, new Number(double.PositiveInfinity), new Number(0));
        return symbols.Math.Make(reaction, Operation.Min, rate, ceiling);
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
            var count = Count(reference, species);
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

    // In molecules.
    private Expression Count(XElement reference, XElement species)
    {
        var factor = document.ConversionFactorOf(species) is { } parameter ? symbols.Amount(parameter) : new Number(1);
        var count = symbols.Math.Make(reference, Operation.Multiply, symbols.Stoichiometry(reference), factor);
        var perEvent = symbols.Scale.PerEvent(species);
        count = perEvent == 1 ? count : symbols.Math.Make(reference, Operation.Multiply, count, new Number(perEvent));
        return perEvent != 1 && count is Number near && Amounts.IsWhole(near.Value) ? new Number(Math.Round(near.Value)) : count;
    }
}

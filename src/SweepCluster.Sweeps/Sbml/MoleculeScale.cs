using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>
/// The key <c>molecules</c>: how many molecules, Ω, make a unit of amount. A state holds X = Ω·x, the file's formulas read X/Ω,
/// and a reaction happens at Ω times its law, so x follows the same rate equations for any Ω.
/// </summary>
internal sealed class MoleculeScale
{
    public const string Advice =
        "To count so many molecules to a unit of amount, add molecules: 100 beside sbml, or molecules: units.";

    private const string Key = "molecules";
    private const string NumberFix = "Give a number in place of units, as in molecules: 100.";

    private readonly SbmlDocument document;
    private readonly SbmlUnits units;
    private readonly Node? given;
    private readonly bool followsUnits;

    // Null for a formula of the parameters.
    private readonly double? count = 1;

    /// <param name="given">The key's value; null if the sweep has none.</param>
    public MoleculeScale(SbmlDocument document, Node? given)
    {
        this.document = document;
        this.given = given;
        units = new(document);
        followsUnits = string.Equals(given?.AsText(Key), "units", StringComparison.OrdinalIgnoreCase);
        if (given is not null && !followsUnits)
        {
            count = given.ReadsName() ? null : given.AsNumber(Key);
        }

        if (count is <= 0 or double.PositiveInfinity)
        {
            var fix = "Give a finite number above 0, a formula of the parameters, or the word units.";
            throw given!.Error(InputCode.BadValue, $"{Key} cannot be {NumberText.Exact(count.Value)}", fix);
        }
    }

    /// <summary>Whether the sweep has the key, so that amounts are rounded.</summary>
    public bool IsGiven => given is not null;

    /// <summary>Null if it differs from point to point.</summary>
    public double? CountOf(XElement species) => followsUnits ? Molecules(units.Of(species), species, species.Title()) : count;

    public Expression Of(XElement species, IReadOnlyList<string> parameters) =>
        CountOf(species) is { } known ? new Number(known) : given!.AsFormula(Key, parameters).Tree;

    /// <summary>The events in a unit of a reaction's extent.</summary>
    /// <param name="changed">The species that it changes.</param>
    public Expression PerExtent(XElement reaction, XElement[] changed, IReadOnlyList<string> parameters)
    {
        if (!followsUnits)
        {
            return Of(changed[0], parameters);
        }

        double[] counts = [.. changed.Select(species => CountOf(species)!.Value / PerEvent(species))];
        return counts.All(each => each == counts[0] || RoundOff.AreClose(each, counts[0]))
            ? new Number(counts[0])
            : throw reaction.Error(
                InputCode.SbmlUnsupported,
                $"{reaction.Title()} changes species in different units, with no conversion factor",
                NumberFix
            );
    }

    /// <summary>Turns a conversion factor, in the species' unit per unit of extent, into molecules per event.</summary>
    public double PerEvent(XElement species) =>
        followsUnits && document.ConversionFactorOf(species) is not null
            ? CountOf(species)!.Value / Molecules(units.Extent, document.Model, "the reactions' extent")
            : 1;

    /// <summary>Null unless amounts in another unit are taken for molecules.</summary>
    public SweepNote? NoteUnits()
    {
        var all = document.Model.Items("listOfSpecies", "species").Select(units.Of).OfType<AmountUnit>();
        return !IsGiven && all.FirstOrDefault(unit => unit.Molecules != 1) is { } other
            ? new(
                InputCode.SbmlAssumption,
                $"Amounts in {document.Model.File()} are taken as numbers of molecules, although their unit is '{other.Name}'. "
                    + Advice
            )
            : null;
    }

    private static double Molecules(AmountUnit? unit, XElement owner, string what) =>
        unit?.Molecules
        ?? throw owner.Error(
            InputCode.SbmlUnsupported,
            unit is null ? $"{what} has no unit" : $"{what} is in '{unit.Name}', which is no number of molecules",
            NumberFix
        );
}

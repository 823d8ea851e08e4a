using System.Xml.Linq;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>A unit of amount.</summary>
/// <param name="Name">What it is, such as millimole, and not its id in the file.</param>
/// <param name="Molecules">In one unit; null if it counts none, as a gram does not.</param>
internal sealed record AmountUnit(string Name, double? Molecules);

/// <summary>The units in which a file gives its amounts.</summary>
internal sealed class SbmlUnits(SbmlDocument document)
{
    /// <summary>The value that SBML fixes for its unit and its symbol avogadro.</summary>
    public const double SbmlAvogadro = 6.02214179e23;

    // Exact, by the definition of the mole.
    private const double Avogadro = 6.02214076e23;

    private static readonly Dictionary<double, string> Prefixes = new()
    {
        [1] = "",
        [1e-3] = "milli",
        [1e-6] = "micro",
        [1e-9] = "nano",
        [1e-12] = "pico",
        [1e-15] = "femto",
    };

    private readonly ILookup<string?, XElement> definitions = document
        .Model.Items("listOfUnitDefinitions", "unitDefinition")
        .ToLookup(each => each.Text("id"));

    /// <summary>The unit of a kinetic law, times time; null if the file does not say.</summary>
    public AmountUnit? Extent => Find(document.Model.Text("extentUnits"));

    /// <summary>Null if the file does not say.</summary>
    public AmountUnit? Of(XElement species) => Find(species.Text("substanceUnits") ?? document.Model.Text("substanceUnits"));

    private static AmountUnit Part(string kind, double factor, double exponent)
    {
        double? molecules = kind switch
        {
            "item" or "dimensionless" => 1,
            "mole" => Avogadro,
            "avogadro" => SbmlAvogadro,
            _ => null,
        };
        var name =
            kind is "mole" or "gram" or "litre" && Prefixes.TryGetValue(factor, out var prefix) ? prefix + kind
            : factor == 1 ? kind
            : $"{NumberText.Rounded(factor, 6)} {kind}";
        return exponent == 1
            ? new(name, factor * molecules)
            : new($"{name}^{NumberText.Exact(exponent)}", molecules == 1 ? Math.Pow(factor, exponent) : null);
    }

    // In Level 2 all is in the unit called substance, which is the mole unless the file defines it.
    private AmountUnit? Find(string? id)
    {
        id ??= document.IsLevel2 ? "substance" : null;
        if (id is null || definitions[id].FirstOrDefault() is not { } definition)
        {
            return id is null ? null : Part(id == "substance" && document.IsLevel2 ? "mole" : id, 1, 1);
        }

        static double Factor(XElement unit) =>
            (unit.Number("multiplier") ?? 1)
            * (NumberText.TryParse($"1e{NumberText.Exact(unit.Number("scale") ?? 0)}", out var power) ? power : double.NaN);
        var parts = definition
            .Items("listOfUnits", "unit")
            .Select(unit => Part(unit.Text("kind") ?? "", Factor(unit), unit.Number("exponent") ?? 1))
            .ToArray();
        var molecules = parts.Aggregate((double?)1, (product, part) => product * part.Molecules);
        return parts.Length == 0
            ? null
            : new(
                string.Join(" × ", parts.Select(part => part.Name)),
                molecules is > 0 and <= double.MaxValue ? molecules : null
            );
    }
}

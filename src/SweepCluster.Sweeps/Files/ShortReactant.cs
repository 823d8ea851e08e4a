using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>A reaction whose rate is above 0 with too few of a reactant, as k·X² is for 2 X → X with one left.</summary>
/// <param name="Taken">How many of the species it takes.</param>
internal sealed record ShortReactant(string Reaction, string Species, double Taken)
{
    private const int ReactionsNamed = 5;

    /// <param name="reactants">How many it takes of each, by their positions among the species.</param>
    public static IEnumerable<ShortReactant> Find(
        string reaction,
        Expression rate,
        IEnumerable<(int Species, double Taken)> reactants,
        int parameters,
        IReadOnlyList<string> species
    )
    {
        var probe = new TrialRate(rate, parameters, species.Count);
        return from each in reactants
               where each.Taken > 0 && probe.IsAboveZeroAt(each.Species, Math.Ceiling(each.Taken) - 1)
               select new ShortReactant(reaction, species[each.Species], Math.Ceiling(each.Taken));
    }

    /// <summary>A note on each of the first few, the last of which names the rest.</summary>
    public static IEnumerable<SweepNote> Describe(IReadOnlyList<ShortReactant> found)
    {
        var rest = found.Count > ReactionsNamed ? $" The same goes for {found.Count - ReactionsNamed} more." : "";
        return found
            .Take(ReactionsNamed)
            .Select(
                (each, i) => new SweepNote(InputCode.SuspectFormula, each.Describe() + (i == ReactionsNamed - 1 ? rest : ""))
            );
    }

    private string Describe()
    {
        var (taken, left) = (NumberText.Exact(Taken), NumberText.Exact(Taken - 1));
        var middle = Taken > 3 ? "...*" : "";
        var form = Taken switch
        {
            1 => $"A rate that is 0 there has a factor such as {Species} or min({Species}, 1).",
            2 => $"The stochastic form of {Species}^2 is {Species}*({Species} - 1).",
            _ => $"The stochastic form of {Species}^{taken} is {Species}*({Species} - 1)*{middle}({Species} - {left}).",
        };
        return $"The rate of {Reaction} is above 0 at {Species} = {left}, although it takes {taken} {Species}. {form}";
    }
}

using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>What the outputs record of a state: species, and then named formulas.</summary>
internal sealed class RecordedVariables
{
    private readonly Observable[] observables;
    private readonly int[] places;

    /// <param name="kept">Their places among all, in rising order; none for all.</param>
    public RecordedVariables(ModelDefinition definition, params double[] kept)
    {
        var species = definition.Species;
        observables = [.. definition.Observables];
        places =
            kept.Length > 0
                ? Array.ConvertAll(kept, place => (int)place)
                : [.. Enumerable.Range(0, species.Count + observables.Length)];
        Names = Array.ConvertAll(places, place =>
            place < species.Count ? species[place] : observables[place - species.Count].Name
        );
        Species = places.Count(place => place < species.Count);
        AreAllSizes = Species == species.Count && Species == places.Length;
        ReadsEnvironment = places[Species..]
            .Any(place => observables[place - species.Count].Formula.Uses.Contains(definition.EnvironmentPosition));
    }

    public bool ReadsEnvironment { get; }

    public string[] Names { get; }

    /// <summary>How many of them are species.</summary>
    public int Species { get; }

    /// <summary>Whether they are all the species and nothing else.</summary>
    public bool AreAllSizes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(ModelState state, int variable)
    {
        var sizes = state.Sizes;
        var place = places[variable];
        return place < sizes.Length ? sizes[place] : state.Evaluate(observables[place - sizes.Length].Formula);
    }
}

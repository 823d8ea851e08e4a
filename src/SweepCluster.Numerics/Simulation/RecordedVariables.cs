using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>What the simulated outputs record of a state: each species, and then each named formula.</summary>
internal sealed class RecordedVariables(ModelDefinition definition)
{
    private readonly Observable[] observables = [.. definition.Observables];

    public string[] Names { get; } = [.. definition.Species, .. definition.Observables.Select(each => each.Name)];

    public int Species => definition.Species.Count;

    public bool HasFormulas => observables.Length > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(ModelState state, int variable)
    {
        var sizes = state.Sizes;
        return variable < sizes.Length ? sizes[variable] : state.Evaluate(observables[variable - sizes.Length].Formula);
    }
}

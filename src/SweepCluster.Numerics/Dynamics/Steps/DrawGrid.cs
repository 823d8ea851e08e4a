namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>How closely an exact solution follows the draws that have no finite list of outcomes.</summary>
/// <param name="Spacing">Of the nodes of a continuous draw, in about its sds.</param>
/// <param name="Depth">Minus the logarithm of the chance that a draw's tail may have where it is cut off.</param>
internal sealed record DrawGrid(double Spacing, double Depth)
{
    /// <summary>A new one each time, since a solution writes to it.</summary>
    public static DrawGrid Coarsest => new(0.7, 40);

    /// <summary>Whether a solution has used the nodes of a continuous draw.</summary>
    public bool HasNodes { get; set; }

    /// <summary>Whether a tail that it has cut off may hold outcomes that the rest of the draw cannot give.</summary>
    public bool HidesOutcomes { get; set; }

    /// <summary>Whether it has found no answer, which longer tails might give.</summary>
    public bool IsTooShallow { get; set; }
}

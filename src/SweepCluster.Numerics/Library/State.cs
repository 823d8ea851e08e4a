namespace SweepCluster.Numerics;

/// <summary>What a rate or a jump that is a C# function may depend on.</summary>
public readonly struct State
{
    internal State(double size, double environment)
    {
        N = size;
        E = environment;
    }

    /// <summary>The population size. The approximations also ask for sizes that are not whole.</summary>
    public double N { get; }

    /// <summary>The environment's value; 0 if there is no environment.</summary>
    public double E { get; }
}

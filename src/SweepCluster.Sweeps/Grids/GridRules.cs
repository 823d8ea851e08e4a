using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A formula of the parameters, with the key and line that it came from.</summary>
internal sealed record Rule(string Key, int Line, Formula Formula)
{
    /// <summary>Whether it is a condition on the species, which it reads after the parameters, and not a size.</summary>
    public bool IsCondition { get; init; }

    /// <summary>The SBML file that its line is in, if it is not in the sweep file. Such a size is never rounded.</summary>
    public string? ModelFile { get; init; }
}

/// <summary>Which combinations are points, and the passage that is asked for at each. Null means the default.</summary>
/// <param name="Start">For each species.</param>
/// <param name="MaxSize">For each species.</param>
internal sealed record GridRules(Rule? Where, Rule?[] Start, Rule? Target, Rule? Failure, Rule?[] MaxSize)
{
    public IEnumerable<Rule> All => ((Rule?[])[Where, .. Start, Target, Failure, .. MaxSize]).OfType<Rule>();
}

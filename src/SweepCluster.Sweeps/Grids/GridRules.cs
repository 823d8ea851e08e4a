using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A formula of the parameters, with the key and line that it came from.</summary>
internal sealed record Rule(string Key, int Line, Formula Formula);

/// <summary>Which combinations are points, and the passage that is asked for at each. Null means the default.</summary>
internal sealed record GridRules(Rule? Where, Rule? Start, Rule? Target, Rule? MaxSize)
{
    public IEnumerable<Rule> All => new[] { Where, Start, Target, MaxSize }.OfType<Rule>();
}

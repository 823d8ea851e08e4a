using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Models;

/// <summary>The parameters from which a problem's model was made, for whatever needs to move them.</summary>
internal interface IParameterPoint
{
    IReadOnlyList<string> Names { get; }

    double[] Values { get; }

    /// <summary>Names the values, and the formulas by which some follow others.</summary>
    ContentKey Key { get; }

    bool IsFormula(int position);

    /// <summary>The model with one parameter changed, and with the formulas that read it following.</summary>
    /// <exception cref="NoAnswerException">The model does not allow that value.</exception>
    Model ModelWith(int position, double value);
}

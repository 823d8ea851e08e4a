namespace SweepCluster.Numerics.Models;

/// <summary>A model with its parameters left open. They are all those of a sweep, or of a population in the library.</summary>
internal interface IModelFamily
{
    /// <summary>The positions of the parameters that the model reads itself.</summary>
    IEnumerable<int> Inputs { get; }

    /// <summary>What a parameter must be, if the value is not that; otherwise null.</summary>
    string? FindViolation(string parameter, double value);

    /// <exception cref="ModelException">A number that the parameters decide is not allowed.</exception>
    Model Bind(double[] values);
}

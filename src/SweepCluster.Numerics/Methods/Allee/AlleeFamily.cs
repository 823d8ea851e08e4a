using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>The built-in model among any list of parameters. It reads B, r and N, and K if that is there.</summary>
internal sealed class AlleeFamily(IReadOnlyList<string> parameters) : IModelFamily
{
    private readonly int[] positions = [.. AlleeModel.ParameterNames.Select(name => parameters.ToList().IndexOf(name))];

    public IEnumerable<int> Inputs => positions;

    public string? FindViolation(string parameter, double value) => AlleeModel.Violation(parameter, value);

    public Model Bind(double[] values)
    {
        double Value(int which) => positions[which] < 0 ? double.PositiveInfinity : values[positions[which]];
        return new AlleeModel(Value(0), Value(1), Value(2), Value(3));
    }
}

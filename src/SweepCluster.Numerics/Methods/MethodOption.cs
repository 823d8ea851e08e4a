namespace SweepCluster.Numerics.Methods;

/// <summary>A number that a sweep file may set on a method, with its default and its inclusive bounds.</summary>
internal sealed record MethodOption(string Name, double Default, double Minimum, double Maximum, bool IsWhole = false);

/// <summary>The options that a sweep set on one method.</summary>
internal sealed class MethodSettings(IReadOnlyDictionary<MethodOption, double> given)
{
    public static MethodSettings Defaults { get; } = new(new Dictionary<MethodOption, double>());

    public double this[MethodOption option] => given.GetValueOrDefault(option, option.Default);
}

using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Methods;

/// <summary>A number that a sweep file may set on a method or an output, with its default and its inclusive bounds.</summary>
internal sealed record MethodOption(string Name, double? Default, double Minimum, double Maximum)
{
    /// <summary>The times by which to give the probability of having reached the target.</summary>
    public static MethodOption Horizons { get; } =
        new("horizons", null, 1e-300, 1e300) { MostValues = 1000, ShapesSamples = true };

    /// <summary>The probabilities at which to give the time by which so many of the passages that succeed are over.</summary>
    public static MethodOption Quantiles { get; } = new("quantiles", null, 1e-300, 1 - 1e-9) { MostValues = 1000 };

    /// <summary>The species and named formulas that an output keeps, by their places among the species and then the formulas.</summary>
    public static MethodOption Species { get; } = new("species", null, 0, int.MaxValue) { MostValues = int.MaxValue };

    /// <summary>False to give only the risks by the horizons, past the last of which no run then goes.</summary>
    public static MethodOption Mean { get; } = new("mean", null, 0, 1) { IsSwitch = true };

    /// <summary>Whether it is written as true or false. True is the default and has no value, and false is 0.</summary>
    public bool IsSwitch { get; init; }

    /// <summary>Whether it changes what is kept of a sample, and not only how many are drawn.</summary>
    public bool ShapesSamples { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>Whether it is a formula of the state, and so allows no number.</summary>
    public bool IsFormula { get; init; }

    /// <summary>Above 1 for an option that takes a list or a range, whose values are then kept in rising order.</summary>
    public int MostValues { get; init; } = 1;

    /// <summary>Whether it is written as a list of parameters, whose positions are then its values.</summary>
    public bool NamesParameters { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>The name of an option that cannot be given beside this one.</summary>
    public string? Replaces { get; init; }

    public bool Allows(double value) =>
        !IsFormula && value >= Minimum && value <= Maximum && (!IsWhole || double.IsInteger(value));
}

/// <summary>The options that a sweep set on one method or output.</summary>
internal sealed class MethodSettings(IReadOnlyDictionary<MethodOption, double[]> given)
{
    public static MethodSettings Defaults { get; } = new(new Dictionary<MethodOption, double[]>());

    /// <summary>The options that are formulas. They read the variables of the model's definition.</summary>
    public IReadOnlyDictionary<MethodOption, Formula> Formulas { get; init; } = new Dictionary<MethodOption, Formula>();

    public bool WantsMean => !given.ContainsKey(MethodOption.Mean);

    /// <summary>The value of an option that has a default.</summary>
    public double this[MethodOption option] => Find(option)!.Value;

    public double? Find(MethodOption option) => given.TryGetValue(option, out var values) ? values[0] : option.Default;

    /// <summary>All the values of an option; none if it was not given and has no default.</summary>
    public double[] List(MethodOption option) => given.GetValueOrDefault(option) ?? (option.Default is { } value ? [value] : []);
}

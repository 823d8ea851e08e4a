using SweepCluster.Numerics.Methods;
using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Data;

/// <summary>How a response's values are laid along an axis.</summary>
public enum ResponseScale
{
    Logarithmic,
    Linear,

    /// <summary>Linear from 0, logarithmic, or both, as its values need.</summary>
    Probability,

    /// <summary>Linear up to 0, with most colours near there.</summary>
    Likelihood,
}

/// <summary>The values of a method's option, each of which has its own answer: the horizons or the quantiles.</summary>
/// <param name="Name">As an axis or a selector.</param>
/// <param name="Methods">Those that should have an answer for them.</param>
internal sealed record OptionValues(string Name, double[] Values, string[] Methods)
{
    /// <summary>How many there were before any was left out.</summary>
    public int Asked { get; } = Values.Length;
}

/// <summary>A number that is drawn against the parameters. Each gets its own maps and curves.</summary>
/// <param name="Name">Starts the names of its figures' files, and names its statement in responses.sql.</param>
/// <param name="Symbol">Its short name, for axes.</param>
public sealed record Response(string Name, string Symbol, string Title, ResponseScale Scale = ResponseScale.Logarithmic)
{
    public const string StandardErrorBars = "Bars are ± one standard error.";

    public const string BandOfDraws = "95% of the draws";

    private const string MeanName = "mtc";

    public bool IsMean => Name == MeanName;

    /// <summary>Whether <c>sweep.surfaces</c> compares the methods with exact in it.</summary>
    public bool IsCompared { get; private init; }

    /// <summary>Whether it is a parameter, and so is read from the points and not from a method's rows.</summary>
    public bool IsSolved { get; private init; }

    /// <summary>Its name in <c>sweep.summaries</c> if it is a mean over the draws, whose points are then scenarios; otherwise null.</summary>
    public string? Summarised { get; private init; }

    internal OptionValues? OptionValues { get; init; }

    public static Response Likelihood { get; } =
        new(
            "likelihood",
            "log-likelihood, from the best",
            "Log-likelihood of the counts, less its largest value",
            ResponseScale.Likelihood
        );

    /// <summary>What the error bars of a simulation are.</summary>
    public string? Bars { get; private init; } = StandardErrorBars;

    public static Response MeanTime(Goal goal)
    {
        var symbol = goal.Noun == Goal.Colonization ? "MTC" : $"mean time {goal.Brief.To}";
        return new(MeanName, symbol, $"Mean time {goal.To}{goal.Given}") { IsCompared = true };
    }

    public static Response Chance(Goal goal) =>
        new("probability", $"chance {goal.Brief.Of}", $"Chance {goal.Of} before {goal.Failure}", ResponseScale.Probability)
        {
            IsCompared = true,
        };

    /// <summary>Null if no method has horizons.</summary>
    public static Response? Risk(Goal goal, SweepOutline outline)
    {
        if (ValuesOf(MethodOption.Horizons, "horizon", outline) is not { } values)
        {
            return null;
        }

        var by = values.Values is [var only] ? $" by t = {Notation.Number(only)}" : null;
        return new("risk", $"chance {goal.Brief.Of}{by}", $"Chance {goal.Of}{by ?? " by the horizon"}", ResponseScale.Probability)
        {
            OptionValues = values,
            Bars = "Bars are 95% intervals.",
        };
    }

    /// <summary>Null if no method was asked for quantiles.</summary>
    public static Response? Quantile(Goal goal, SweepOutline outline)
    {
        if (ValuesOf(MethodOption.Quantiles, "quantile", outline) is not { } values)
        {
            return null;
        }

        var which = values.Values switch
        {
            [0.5] => "Median",
            [var only] => $"{Notation.Number(only)} quantile of the",
            _ => "Quantiles of the",
        };
        var symbol = values.Values.Length == 1 ? $"{which.ToLowerInvariant()} time" : "time";

        // A simulation gives some quantiles without being asked.
        return new("quantile", $"{symbol} {goal.Brief.To}", $"{which} time {goal.To}{goal.Given}")
        {
            OptionValues = values with { Methods = [.. values.Methods.Union(outline.SamplingMethods)] },
            Bars = null,
        };
    }

    public static Response Solved(string name, string condition, bool isLogarithmic)
    {
        var scale = isLogarithmic ? ResponseScale.Logarithmic : ResponseScale.Linear;
        var shown = Notation.Formula(condition);
        var symbol = name.Length + shown.Length <= 36 ? $"{name} for {shown}" : name;
        return new("solved", symbol, $"The critical value of {name} for {shown}", scale) { IsSolved = true };
    }

    /// <summary>Its mean over the draws.</summary>
    public Response OverDraws(string quantity) =>
        this with
        {
            Summarised = quantity,
            Symbol = Scale == ResponseScale.Probability ? $"mean {Symbol}" : Symbol,
            Title = $"{Title}, {(IsMean ? "geometric " : "")}mean over the draws",
            IsCompared = false,
            IsSolved = false,
            Bars = $"Bands and bars hold {BandOfDraws}.",
        };

    private static OptionValues? ValuesOf(MethodOption option, string name, SweepOutline outline)
    {
        var asked = outline.ValuesOf(option.Name).ToList();
        double[] values = [.. asked.SelectMany(each => each.Values).Distinct().Order()];
        while (outline.Names.Contains(name))
        {
            name += "_";
        }

        return asked.Count == 0 ? null : new(name, values, [.. asked.Select(each => each.Method)]);
    }
}

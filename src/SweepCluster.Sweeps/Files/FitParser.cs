using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Fitting;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a fitted parameter, as in <c>b: {fit: 0.3, from: 0, to: 2}</c>.</summary>
internal static class FitParser
{
    /// <summary>The differences of one step of the search grow as the square of their number.</summary>
    public const int CountLimit = 12;

    public static IReadOnlyList<string> Keys { get; } = ["fit", "from", "to", "scale"];

    public static bool IsFitted(Node value) => value is Mapping mapping && mapping["fit"] is not null;

    /// <exception cref="SweepFileException">A parameter is fitted, and there are no counts.</exception>
    public static void RequireData(ParameterSet parameters, DataParser? data)
    {
        if (data is null && parameters.All.FirstOrDefault(each => each.Fit is not null) is { } fitted)
        {
            throw new SweepFileException(
                InputCode.MissingKey,
                fitted.Line,
                $"fitting {fitted.Name} needs counts",
                $"Give them, as in {DataParser.Example}"
            );
        }
    }

    /// <param name="violation">What a value must be, if it is not that; otherwise null.</param>
    public static FitRange Parse(string name, Mapping node, Func<double, string?> violation)
    {
        var fields = node.Fields("key of a fitted parameter", Keys);
        if (!fields.ContainsKey("from") || !fields.ContainsKey("to"))
        {
            throw node.Error(InputCode.BadRange, $"fitting {name} needs a range to search", "Add its ends, as in from: 0, to: 2.");
        }

        var ends = new Mapping(node.Line, [.. node.Entries.Where(entry => AxisParser.IsRangeKey(entry.Key.Text))]);
        var (from, to, isLog) = AxisParser.Ends(name, ends, violation);
        if (!(from < to && double.IsFinite(to - from)))
        {
            throw node.Error(InputCode.BadRange, $"the range of {name} must rise", "Give finite ends, with from below to.");
        }

        var guess = fields["fit"].AsNumber($"the first guess of {name}");
        return guess >= from && guess <= to
            ? new(name, guess, from, to, isLog)
            : throw fields["fit"].Error(
                InputCode.BadRange,
                $"the first guess of {name}, {NumberText.Exact(guess)}, is outside its range",
                $"Give one from {NumberText.Exact(from)} to {NumberText.Exact(to)}, or widen the range."
            );
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>What a range makes of its end.</summary>
internal enum RangeEnd
{
    /// <summary>It goes as far as the end, and is empty if it starts past it.</summary>
    Included,

    /// <summary>It stops before the end, as in Python.</summary>
    Excluded,

    /// <summary>It goes up to the end in steps of 1. To a lower end R would count down, and MATLAB not at all.</summary>
    Above,
}

/// <summary>A range whose ends, step or count read parameters, so that each point has its own values.</summary>
internal sealed record FormulaRange(Mapping Range, RangeEnd End) : Node(Range.Line)
{
    public static bool HasFormulas(Mapping range) => Parts(range).Any(part => part.Value.ReadsName());

    public override ContentKey Digest(ContentKey key) => Range.Digest(key.With($"{End}"));

    /// <param name="name">Of the intervention.</param>
    /// <param name="read">Gives the times of a range of numbers.</param>
    public TimeRange ToTimes(string name, ModelScope scope, Func<Node, double[]> read)
    {
        var fields = Range.Fields("key of a range", AxisParser.RangeKeys);
        var parts = Parts(Range).ToArray();
        double[] TimesOf(double[] values)
        {
            var numbers = parts.Zip(values, (part, value) => (part.Key, (Node)new Scalar(Line, NumberText.Exact(value))));
            try
            {
                return Values(new(Line, [.. numbers, .. Range.Entries.Except(parts)]), read);
            }
            catch (SweepFileException error)
            {
                throw new ModelException(ReasonCode.BadParameter, Line, $"in {name}, {error.Message}", error.Fix);
            }
        }

        var keys = string.Join(' ', parts.Select(part => part.Key.Text));
        return new(
            $"{End} {keys} {fields.GetValueOrDefault("scale")?.AsText("scale")}",
            [.. parts.Select(part => scope.ReadConstant(part.Value, $"the times of {name}"))],
            TimesOf
        );
    }

    private static IEnumerable<(Scalar Key, Node Value)> Parts(Mapping range) =>
        range.Entries.Where(entry => !entry.Key.Text.Equals("scale", StringComparison.OrdinalIgnoreCase));

    private double[] Values(Mapping numbers, Func<Node, double[]> read)
    {
        double? Part(string key) => numbers[key]?.AsNumber(key);
        var (from, to, step) = (Part("from"), Part("to"), Part("step"));
        if (End == RangeEnd.Above && to < from)
        {
            throw Error(
                InputCode.Ambiguous,
                $"the range from {NumberText.Exact(from.Value)} to {NumberText.Exact(to.Value)} counts down in R, "
                    + "but is empty in MATLAB",
                "Give the step, as in seq(1, Y, by = 1), which is empty where Y is below 1."
            );
        }

        var isEmpty = (to < from && step > 0) || (to > from && step < 0) || Part("count") == 0;
        return isEmpty ? [] : [.. read(numbers).Where(time => End != RangeEnd.Excluded || time != to)];
    }
}

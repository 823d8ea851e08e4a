using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads an axis: a number, a range, or a list of numbers and ranges.</summary>
internal static class AxisParser
{
    private const int ListLimit = 1_000_000;

    public static IReadOnlyList<string> RangeKeys { get; } = ["from", "to", "step", "count", "scale"];

    public static bool IsRangeKey(string key) => RangeKeys.Contains(key, StringComparer.OrdinalIgnoreCase);

    /// <param name="violation">What a value must be, if it is not that; otherwise null.</param>
    public static Axis Parse(string name, Node node, Func<double, string?> violation)
    {
        node = (node as FormulaRange)?.Range ?? node;
        if (node is not Sequence list)
        {
            return node is Mapping range ? Range(name, range, violation) : Axis.Of(Value(name, node, violation));
        }

        var parts = new List<Axis>();
        var count = 0L;
        foreach (var item in list.Items)
        {
            parts.Add(Parse(name, item, violation));
            count += parts[^1].Written;
            if (count > ListLimit)
            {
                throw item.Error(
                    InputCode.OverLimit,
                    $"the list of {name} is over the limit of a million values",
                    "Write it as one range."
                );
            }
        }

        return count > 0
            ? Axis.Join(parts)
            : throw node.Error(InputCode.WrongShape, $"the list of {name} is empty", "Give at least one value.");
    }

    /// <summary>What a sample needs of a range. A step or a count plays no part.</summary>
    public static (double From, double To, bool IsLog) Ends(string name, Mapping range, Func<double, string?> violation)
    {
        var fields = Fields(range);
        if (!fields.TryGetValue("from", out var first) || !fields.TryGetValue("to", out var last))
        {
            throw range.Error(InputCode.BadRange, $"the range of {name} needs from and to", "Write {from: 1, to: 5, step: 1}.");
        }

        RefuseNames(name, fields);
        var from = Value(name, first, violation);
        var to = Value(name, last, violation);
        if (double.IsInfinity(from) || double.IsInfinity(to))
        {
            throw range.Error(
                InputCode.BadRange,
                $"the range of {name} has an infinite end",
                "Put inf in a list beside the range: [{from: ...}, inf]."
            );
        }

        var isLog =
            fields.TryGetValue("scale", out var scale)
            && new Scalar(scale.Line, scale.AsText("scale")).OneOf(InputCode.BadRange, "scale", ["linear", "log"]) == "log";
        return isLog && Math.Min(from, to) <= 0
            ? throw range.Error(
                InputCode.BadRange,
                $"the log range of {name} reaches 0 or below",
                "Give it positive ends, such as from: 1e-6."
            )
            : (from, to, isLog);
    }

    private static Dictionary<string, Node> Fields(Mapping range) => range.Fields("key of a range", RangeKeys);

    private static void RefuseNames(string name, Dictionary<string, Node> fields)
    {
        if (fields.FirstOrDefault(field => field.Key != "scale" && field.Value.ReadsName()).Value is Scalar part)
        {
            throw part.Error(
                InputCode.UnknownName,
                $"the range of {name} has '{part.Text}' in it, and only that of an intervention's at can read a name",
                "Give a number. To follow a parameter, leave points out with where, or scale a range in a formula, as in x*N."
            );
        }
    }

    private static double Value(string name, Node node, Func<double, string?> violation)
    {
        var value = node.AsNumber(name);
        return violation(value) is { } rule
            ? throw node.Error(InputCode.BadValue, $"{name} cannot be {NumberText.Exact(value)}", $"Give {rule}.")
            : value;
    }

    private static Axis Range(string name, Mapping range, Func<double, string?> violation)
    {
        var (from, to, isLog) = Ends(name, range, violation);
        var fields = Fields(range);
        if (fields.ContainsKey("step") == fields.ContainsKey("count"))
        {
            throw range.Error(
                InputCode.BadRange,
                $"the range of {name} needs either step or count",
                "Write {from: 1, to: 5, step: 1} or {from: 1, to: 5, count: 9}."
            );
        }

        var axis = fields.TryGetValue("step", out var step)
            ? Stepped(
                name,
                from,
                to,
                isLog
                    ? throw step.Error(InputCode.BadRange, "a log range has no step", "Give count, the number of values.")
                    : step
            )
            : Counted(from, to, (long)fields["count"].AsNumber("count", 1, Grid.PointLimit, whole: true), isLog);
        return axis.IsResolved
            ? axis
            : throw range.Error(InputCode.BadRange, $"the values of {name} are too close to tell apart", "Use fewer of them.");
    }

    private static Axis Counted(double from, double to, long count, bool isLog) =>
        count == 1 || from == to ? Axis.Of(from)
        : isLog ? Ranges.Log(from, to, count)
        : Ranges.Linear(from, to, count);

    private static Axis Stepped(string name, double from, double to, Node node)
    {
        var step = node.AsNumber("step");
        if (step == 0 || double.IsInfinity(step) || Math.Sign(to - from) == -Math.Sign(step))
        {
            throw node.Error(
                InputCode.BadRange,
                $"a step of {NumberText.Exact(step)} never takes {name} from {NumberText.Exact(from)} to {NumberText.Exact(to)}",
                $"Give a finite step {(to < from ? "below" : "above")} 0."
            );
        }

        return (to - from) / step < Grid.PointLimit
            ? Ranges.Stepped(from, to, step)
            : throw node.Error(
                InputCode.OverLimit,
                $"{name} has {NumberText.Rounded((to - from) / step)} values, over the limit of 1e9 points",
                "Use a larger step."
            );
    }
}

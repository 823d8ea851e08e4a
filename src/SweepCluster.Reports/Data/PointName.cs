using System.Text.Json;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Data;

/// <summary>A point's <c>params</c> in the sweep file's order, to be named and sorted.</summary>
public sealed class PointName(string json, SweepOutline outline) : IComparable<PointName>
{
    private readonly List<Value> values =
        [.. JsonElement.Parse(json).EnumerateObject().Select(Parse).OrderBy(value => outline.PositionOf(value.Name))];

    public string Json => json;

    /// <summary>Its number among the results, or −1 if it has none.</summary>
    public int FindIn(SweepResults results)
    {
        var points = results.Points;
        foreach (var (dimension, value) in results.Dimensions.Join(values, d => d.Name, v => v.Name, ValueTuple.Create))
        {
            points = dimension.IsLabel
                ? points.Where(at => dimension.TextAt(at) == value.Label)
                : points.Where(at => dimension[at].Equals(value.Number));
        }

        return points.FirstOrDefault(-1);
    }

    /// <summary>The values of the sweep's parameters, as its formulas read them.</summary>
    public double[] Numbers => [.. outline.Names.Select(name => values.Find(each => each.Name == name)?.Number ?? double.NaN)];

    /// <summary>The names whose values are not the same at all of these points.</summary>
    public static HashSet<string> Varying(IEnumerable<PointName> points)
    {
        var counts = points.SelectMany(point => point.values).Distinct().CountBy(each => each.Name);
        return [.. counts.Where(count => count.Value > 1).Select(count => count.Key)];
    }

    /// <param name="only">The names to keep; by default all.</param>
    public string Describe(int digits = 6, HashSet<string>? only = null)
    {
        string Text(double number) => double.IsNaN(number) ? "none" : NumberText.Rounded(number, digits);
        var kept = values.Where(each => only is null || only.Contains(each.Name));
        return string.Join(", ", kept.Select(each => $"{each.Name} = {each.Label ?? Text(each.Number)}"));
    }

    public int CompareTo(PointName? other) => values.Zip(other!.values, Compare).FirstOrDefault(order => order != 0);

    private static int Compare(Value first, Value second) =>
        first.Label is null ? first.Number.CompareTo(second.Number) : string.CompareOrdinal(first.Label, second.Label);

    private static Value Parse(JsonProperty key)
    {
        if (key.Value.ValueKind == JsonValueKind.Null)
        {
            return new(key.Name, double.NaN, null);
        }

        var text = key.Value.ToString();
        var isNumber = key.Value.ValueKind == JsonValueKind.Number || text == "Infinity";
        return isNumber && NumberText.TryParse(text, out var number) ? new(key.Name, number, null) : new(key.Name, 0, text);
    }

    private sealed record Value(string Name, double Number, string? Label);
}

using System.Text.Json;
using SweepCluster.Numerics;

namespace SweepCluster.Reports.Data;

/// <summary>A point's <c>params</c> in the sweep file's order, to be named and sorted.</summary>
internal sealed class PointName(string json, Outline outline) : IComparable<PointName>
{
    private readonly (string Name, double Number, string? Label)[] values =
    [
        .. JsonSerializer
            .Deserialize<Dictionary<string, JsonElement>>(json)!
            .OrderBy(each => outline.PositionOf(each.Key))
            .Select(each =>
                (each.Value.ValueKind == JsonValueKind.Number || each.Value.ToString() == "Infinity")
                && NumberText.TryParse(each.Value.ToString(), out var number)
                    ? (each.Key, number, null)
                    : (each.Key, 0.0, (string?)each.Value.ToString())
            ),
    ];

    public string Json => json;

    /// <summary>Its number among the results, or −1 if it has none.</summary>
    public int FindIn(SweepResults results)
    {
        var pairs = results.Dimensions.Join(values, each => each.Name, each => each.Name, ValueTuple.Create).ToList();
        bool IsAt(int point) =>
            pairs.TrueForAll(pair =>
                pair is var (dimension, value)
                && (
                    dimension.IsLabel
                        ? dimension.TextOf(dimension.Levels[point]) == value.Label
                        : dimension[point] == value.Number
                )
            );
        return Enumerable.Range(0, results.Count).FirstOrDefault(IsAt, -1);
    }

    public string ToString(int digits) =>
        string.Join(", ", values.Select(each => $"{each.Name} = {each.Label ?? NumberText.Rounded(each.Number, digits)}"));

    public override string ToString() => ToString(6);

    public int CompareTo(PointName? other) =>
        values
            .Zip(other!.values, (own, others) =>
                own.Label is null ? own.Number.CompareTo(others.Number) : string.CompareOrdinal(own.Label, others.Label)
            )
            .FirstOrDefault(order => order != 0);
}

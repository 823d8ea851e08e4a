using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>
/// Makes parameters of the sweep of those SBML constants that it needs as such: the ones that parameters and where read, and
/// the ones that sensitivity moves. The others are worked into the rates as numbers.
/// </summary>
internal static class SbmlParameters
{
    /// <summary>The sweep's parameters as written, and then those from the file with their values there.</summary>
    /// <param name="fields">The keys at the top of the sweep file.</param>
    public static Node Add(Node parameters, SbmlSource source, Dictionary<string, Node> fields, PointTable? table)
    {
        var written = parameters.AsMapping("parameters", "parameters: {k: [1, 2]}");
        var outputs = fields.TryGetValue("outputs", out var node)
            ? new Mapping(node.Line, [.. MethodParser.Entries(node)])
            : null;
        var sensitivity = outputs?["sensitivity"];
        var movesAll = sensitivity is not null && !sensitivity.Words().Any();
        Node?[] readers = [written, fields.GetValueOrDefault("where"), sensitivity];
        var read = readers.SelectMany(reader => reader?.Words() ?? []).ToHashSet();
        var columns = table?.Parameters.Select(column => column.Name) ?? [];
        var given = written.Entries.Select(entry => entry.Key.Text).Concat(columns).ToHashSet();
        var line = fields["model"].Line;
        var added = source
            .Constants.Where(each => Formula.IsName(each.Name) && !given.Contains(each.Name))
            .Where(each => read.Contains(each.Name) || (movesAll && each.IsParameter && each.Value != 0))
            .Select(each => (new Scalar(line, each.Name), (Node)new Scalar(line, NumberText.Exact(each.Value))))
            .ToArray();
        if (movesAll && given.Count + added.Length > ParameterParser.CountLimit)
        {
            throw sensitivity!.Error(
                InputCode.OverLimit,
                $"sensitivity would move {given.Count + added.Length} parameters, over the limit of {ParameterParser.CountLimit}",
                "Name some, as in sensitivity: {parameters: [k1, k2]}."
            );
        }

        return written with { Entries = [.. written.Entries, .. added] };
    }
}

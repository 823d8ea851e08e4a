using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Solving;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a solved parameter, as in <c>r: {solve: mtc &lt;= 1e4, from: 1e-6, to: 10, scale: log}</c>.</summary>
internal static class SolveParser
{
    public static IReadOnlyList<string> Keys { get; } = ["solve", "from", "to", "step", "scale"];

    public static bool IsSolved(Node value) => value is Mapping mapping && mapping["solve"] is not null;

    /// <param name="names">Of all the parameters.</param>
    /// <param name="violation">What a value must be, if it is not that; otherwise null.</param>
    public static ParameterSolver Parse(string name, Mapping node, IReadOnlyList<string> names, Func<double, string?> violation)
    {
        var fields = node.Fields("key of a solved parameter", Keys);
        if (!fields.ContainsKey("from") || !fields.ContainsKey("to"))
        {
            throw node.Error(
                InputCode.BadRange,
                $"solving for {name} needs a range to search",
                "Add its ends, as in from: 1e-6, to: 10, scale: log."
            );
        }

        var ends = new Mapping(node.Line, [.. node.Entries.Where(entry => AxisParser.IsRangeKey(entry.Key.Text))]);
        var (from, to, isLog) = AxisParser.Ends(name, ends, violation);
        var range =
            new SolveRange(from, to, isLog, fields.TryGetValue("step", out var step) ? Math.Abs(step.AsNumber("step")) : null);
        if (range.FindFault() is { } fault)
        {
            throw node.Error(InputCode.BadRange, $"the range of {name} {fault.Cause}", fault.Fix);
        }

        try
        {
            return new(name, new(fields["solve"].AsText("solve"), names), range);
        }
        catch (FormulaException error)
        {
            throw fields["solve"].Error(error.Code, $"solve: {error.Message}", error.Fix);
        }
    }
}

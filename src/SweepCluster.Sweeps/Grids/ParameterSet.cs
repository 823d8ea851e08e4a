using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Fitting;
using SweepCluster.Numerics.Methods.Solving;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A parameter, which has either an axis of values or a formula of the others.</summary>
/// <param name="IsColumn">
/// Whether its axis runs along the rows of a points file or a sample, in step with the others there.
/// </param>
internal sealed record Parameter(string Name, int Line, Axis? Axis, Formula? Formula, bool IsColumn = false)
{
    /// <summary>The formulas that give its value: none, one, or those of a list such as [N, 2*N].</summary>
    public IReadOnlyList<Formula> Formulas { get; init; } = Formula is null ? [] : [Formula];

    /// <summary>Set if it is solved for. Its axis is then the start of its range.</summary>
    public ParameterSolver? Solver { get; init; }

    /// <summary>Set if it is fitted. Its axis is then its first guess.</summary>
    public FitRange? Fit { get; init; }

    /// <summary>Whether its formula calls a draw, or reads a column of the table of draws.</summary>
    public bool IsDrawn { get; init; }

    public IEnumerable<int> Uses => Formulas.SelectMany(formula => formula.Uses);
}

/// <summary>A sweep's parameters, in the file's order.</summary>
/// <param name="FormulaOrder">The positions of those with a formula, each after the ones that it reads.</param>
/// <param name="Rows">Of the points file or the sample, or else 1. Each meets every combination of the other axes.</param>
internal sealed record ParameterSet(IReadOnlyList<Parameter> All, int[] FormulaOrder, long Rows = 1, PointTable? Table = null)
{
    private readonly int[] columns = [.. Enumerable.Range(0, All.Count).Where(position => All[position].IsColumn)];

    // By position, what each parameter multiplies the grid by. A list of formulas has the axis of their places in it.
    private readonly Axis?[] crossed =
    [
        .. All.Select(each =>
            each.IsColumn ? null
            : each.Formulas.Count > 1 ? new Axis(each.Formulas.Count, place => place)
            : each.Axis
        ),
    ];

    public IReadOnlyList<string> Names { get; } = [.. All.Select(parameter => parameter.Name)];

    /// <summary>The positions of those that a length, an index or a <c>where</c> of the model reads.</summary>
    public int[] Structural { get; init; } = [];

    /// <summary>Null if no parameter is uncertain. Otherwise the last parameter is the draw's number.</summary>
    public DrawSet? Draws { get; init; }

    /// <summary>−1 without draws.</summary>
    public int DrawPosition => Draws is null ? -1 : All.Count - 1;

    /// <summary>A scenario is one combination of the other axes, and has so many consecutive indices.</summary>
    public long DrawsPerScenario => Draws?.PerScenario ?? 1;

    public int[] Fitted => field ??= PositionsWhere(each => each.Fit is not null);

    /// <summary>The positions of those that uncertainty comes from, which with draws includes the fitted ones.</summary>
    public int[] Sources => field ??= Draws is null ? [] : PositionsWhere(each => each.IsDrawn || each.Fit is not null);

    /// <summary>The positions of those that can differ between the draws of a scenario.</summary>
    public IReadOnlySet<int> Uncertain =>
        field ??= WithFollowers(
            Draws is null
                ? []
                : [DrawPosition, .. Sources, .. PositionsWhere(each => each.Solver?.Requirement.IsAveraged == false)]
        );

    /// <summary>The positions of those that have no part in naming a scenario, being uncertain or known only by a fit.</summary>
    public IReadOnlySet<int> OutsideScenario => field ??= WithFollowers([.. Uncertain, .. Fitted]);

    /// <summary>To 13 digits, so that a value does not depend on the last bits of a platform's logarithm.</summary>
    public static double Tidy(double value) =>
        double.IsInteger(value) || !double.IsFinite(value)
            ? value + 0.0
            : double.Parse(value.ToString("E12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The number of combinations as written, repeats included. A double, because it may be absurd.</summary>
    public double Combinations => crossed.Aggregate((double)Rows, (product, axis) => product * (axis?.Written ?? 1));

    /// <summary>
    /// The number of distinct combinations, to be asked only once <see cref="Combinations"/> is known to be sane.
    /// </summary>
    public long Size => crossed.Aggregate(Rows, (product, axis) => product * (axis?.Count ?? 1));

    /// <summary>The parameter's position, or −1 if the sweep has none of that name.</summary>
    public int PositionOf(string name) => Names.ToList().IndexOf(name);

    /// <summary>Fills in the values of one combination. The last axis varies fastest, and the row slowest.</summary>
    public void Evaluate(long index, Span<double> values)
    {
        for (var position = All.Count - 1; position >= 0; position--)
        {
            if (crossed[position] is { } axis)
            {
                index = Math.DivRem(index, axis.Count, out var offset);
                values[position] = axis[offset];
            }
        }

        foreach (var position in columns)
        {
            values[position] = All[position].Axis![index];
        }

        foreach (var position in FormulaOrder)
        {
            var formulas = All[position].Formulas;
            values[position] = formulas[formulas.Count > 1 ? (int)values[position] : 0].Evaluate(values) + 0.0;
        }
    }

    /// <summary>
    /// The combinations in which only these parameters leave their first values. If those are too many, it is the first, the
    /// last and a seeded sample.
    /// </summary>
    public IEnumerable<long> IndicesVarying(IReadOnlySet<int> positions, int most)
    {
        List<(long Count, long Stride)> axes = [];
        var stride = 1L;
        for (var position = All.Count - 1; position >= 0; position--)
        {
            var length = crossed[position]?.Count ?? 1;
            axes.Add((positions.Contains(position) ? length : 1, stride));
            stride *= length;
        }

        axes.Add((columns.Any(positions.Contains) ? Rows : 1, stride));
        var count = axes.Aggregate(1L, (product, axis) => product * axis.Count);
        for (var i = 0; i < Math.Min(count, most); i++)
        {
            var rest =
                count <= most || i == 0 ? i
                : i == 1 ? count - 1
                : (long)(SplitMix.At(0, (ulong)i) % (ulong)count);
            var index = 0L;
            foreach (var axis in axes)
            {
                rest = Math.DivRem(rest, axis.Count, out var offset);
                index += offset * axis.Stride;
            }

            yield return index;
        }
    }

    /// <summary>One combination's values with one changed, and with the formulas that read it following.</summary>
    public double[] Follow(long index, double[] values, int position, double value)
    {
        double[] moved = [.. values];
        moved[position] = value;
        foreach (var follower in FormulaOrder.Where(each => each != position))
        {
            moved[follower] = FormulaAt(index, follower)!.Evaluate(moved) + 0.0;
        }

        return moved;
    }

    /// <summary>The same with several changed.</summary>
    public double[] Follow(long index, double[] values, IReadOnlyDictionary<int, double> changes)
    {
        double[] moved = [.. values.Select((value, position) => changes.GetValueOrDefault(position, value))];
        foreach (var follower in FormulaOrder.Where(each => !changes.ContainsKey(each)))
        {
            moved[follower] = FormulaAt(index, follower)!.Evaluate(moved) + 0.0;
        }

        return moved;
    }

    /// <summary>A combination's values with every drawn parameter at its median, which all of a scenario's draws share.</summary>
    public double[] CentreOf(long index)
    {
        var values = new double[All.Count];
        Evaluate(index, values);
        return Draws is null ? values : Follow(index, values, DrawPosition, 0);
    }

    /// <summary>The formula that gives a parameter its value in one combination; null if it has an axis.</summary>
    public Formula? FormulaAt(long index, int position)
    {
        var formulas = All[position].Formulas;
        if (formulas.Count <= 1)
        {
            return formulas.SingleOrDefault();
        }

        var stride = crossed.Skip(position + 1).Aggregate(1L, (product, axis) => product * (axis?.Count ?? 1));
        return formulas[(int)(index / stride % formulas.Count)];
    }

    /// <summary>Names one combination's values and formulas.</summary>
    public ContentKey KeyOf(long index, double[] values)
    {
        var key = default(ContentKey);
        foreach (var position in Enumerable.Range(0, values.Length).OrderBy(at => Names[at], StringComparer.Ordinal))
        {
            key = key.With($"${Names[position]}", values[position]);
            key = FormulaAt(index, position)?.Digest(key, Names) ?? key;
        }

        return key;
    }

    /// <summary>The text that the points file has beside one combination's values.</summary>
    public (string Name, string Text)[] LabelsAt(long index) => Table is { Labels.Count: > 0 } ? LabelsOfRow(RowOf(index)) : [];

    /// <summary>How many earlier rows of the points file have this combination's values, under other labels.</summary>
    public int ReplicateAt(long index) => Table is { Labels.Count: > 0 } ? Table.Replicates[RowOf(index)] : 0;

    /// <summary>The given positions, with all that their formulas read, directly or not.</summary>
    /// <param name="given">Those whose formulas are not followed.</param>
    public HashSet<int> WithInputs(IEnumerable<int> positions, IEnumerable<int>? given = null)
    {
        var found = positions.ToHashSet();
        foreach (var position in FormulaOrder.Reverse().Except(given ?? []).Where(found.Contains))
        {
            found.UnionWith(All[position].Uses);
        }

        return found;
    }

    /// <summary>The given positions, with all whose formulas read them, directly or not.</summary>
    public HashSet<int> WithFollowers(IEnumerable<int> positions)
    {
        var found = positions.ToHashSet();
        found.UnionWith(FormulaOrder.Where(position => All[position].Uses.Any(found.Contains)));
        return found;
    }

    public string Describe(double[] values)
    {
        var isSolved = All.Any(each => each.Solver is not null || each.Fit is not null);
        string Show(double value) => isSolved && double.IsNaN(value) ? "none" : NumberText.Exact(value);
        return string.Join(", ", Names.Select((name, i) => $"{name} = {Show(values[i])}"));
    }

    private int[] PositionsWhere(Func<Parameter, bool> holds) => [.. Enumerable.Range(0, All.Count).Where(at => holds(All[at]))];

    private int RowOf(long index) => (int)(index / (Size / Rows));

    private (string, string)[] LabelsOfRow(int row) => [.. Table!.Labels.Select(label => (label.Name, label.Cells[row]))];
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>matrix</c>: its tables, and the kinds of year that they make.</summary>
internal sealed class MatrixParser
{
    private const int YearLimit = 100;

    private readonly Node node;
    private readonly Node? weights;

    // For each kind of year. One table alone is both, and its first row is the births.
    private readonly (MatrixTable Survival, MatrixTable Fecundity)[] years;
    private readonly bool isSplit;

    /// <param name="weights">Those given beside the matrix, if any.</param>
    /// <param name="read">Gives the text of a file.</param>
    public MatrixParser(Node node, Node? weights, Func<Scalar, string> read)
    {
        this.node = node;
        var fields = (node as Mapping)?.Fields("key of a matrix", "survival", "fecundity", "weights");
        isSplit = fields is not null;
        if (fields?.Keys.Count(key => key != "weights") < 2)
        {
            throw node.Error(
                InputCode.MissingKey,
                "the matrix needs both survival and fecundity",
                "Write matrix: {survival: U.csv, fecundity: F.csv}, or matrix: A.csv with the births in its first row."
            );
        }

        this.weights =
            weights is not null && fields?.ContainsKey("weights") == true
                ? throw weights.Error(InputCode.Duplicate, "weights is given twice", "Keep one of them.")
                : weights ?? fields?.GetValueOrDefault("weights");

        MatrixTable[] Tables(Node files) =>
            ItemsOf(files) is { Count: > 0 and <= YearLimit } items
                ? [.. items.Select(item => new Scalar(item.Line, item.AsText("a matrix's file"))).Select(ReadTable)]
                : throw files.Error(
                    InputCode.OverLimit,
                    $"the matrices are not from 1 to the limit of {YearLimit}",
                    "Name their files."
                );
        MatrixTable ReadTable(Scalar path) => MatrixTable.Read(path.Text, () => read(path));

        var survival = Tables(fields?["survival"] ?? node);
        var fecundity = fields is null ? survival : Tables(fields["fecundity"]);
        var count = Math.Max(survival.Length, fecundity.Length);
        MatrixTable Of(MatrixTable[] tables, int year) =>
            tables.Length == 1 || tables.Length == count
                ? tables[year % tables.Length].OrderedAs(survival[0])
                : throw node.Error(
                    InputCode.WrongShape,
                    $"there are {survival.Length} tables of survival and {fecundity.Length} of fecundity",
                    "Give one of each for each kind of year, or one that serves all."
                );
        years = [.. Enumerable.Range(0, count).Select(year => (Of(survival, year), Of(fecundity, year)))];
    }

    public IReadOnlyList<Scalar> Stages => Array.ConvertAll(years[0].Survival.Stages, stage => new Scalar(node.Line, stage));

    /// <summary>The names in its cells.</summary>
    public IEnumerable<string> Words =>
        from year in years
        from row in year.Survival.Cells.Concat(year.Fecundity.Cells)
        from cell in row
        from word in cell.Words()
        where !year.Survival.Stages.Contains(word)
        select word;

    public Step Parse(Formula every, ModelScope scope, List<SweepNote> notes)
    {
        if (!isSplit)
        {
            notes.Add(
                new(
                    InputCode.TableAssumption,
                    $"The first row of the matrix, {scope.Species[0]}, is read as births, and all others as survival. If it holds "
                        + "survivors too, or births enter other stages, give matrix: {survival: U.csv, fecundity: F.csv}."
                )
            );
        }

        ProjectionYear[] kinds =
        [
            .. years.Zip(ReadWeights(scope), (year, weight) =>
                new ProjectionYear(
                    year.Survival.File,
                    ReadCells(year.Survival, scope, isSurvival: true),
                    ReadCells(year.Fecundity, scope, isSurvival: false),
                    weight
                )
            ),
        ];
        try
        {
            return ProjectionMatrix.ToStep(node.Line, every, kinds, scope.Species, scope.StartUpdate("the matrix"));
        }
        catch (FormulaException error)
        {
            throw node.Error(error.Code, error.Message, error.Fix);
        }
    }

    private static IReadOnlyList<Node> ItemsOf(Node list) => (list as Sequence)?.Items ?? [list];

    private static double? Known(Formula formula) => formula.Uses.Count == 0 ? formula.Evaluate([]) : null;

    private Formula[] ReadWeights(ModelScope scope)
    {
        if (weights is null)
        {
            return Array.ConvertAll(years, _ => Formula.Constant(1));
        }

        Formula[] given = [.. ItemsOf(weights).Select(item => scope.Read(item, "a weight"))];
        return given.Length != years.Length
                ? throw weights.Error(
                    InputCode.WrongShape,
                    $"there are {given.Length} weights for {years.Length} kinds of year",
                    "Give one for each."
                )
            : given.Any(weight => Known(weight) is < 0 or double.PositiveInfinity) || given.All(weight => Known(weight) == 0)
                ? throw weights.Error(
                    InputCode.BadValue,
                    "the weights are not allowed",
                    "Give finite ones, 0 or more and not all 0."
                )
            : given;
    }

    private Formula[][] ReadCells(MatrixTable table, ModelScope scope, bool isSurvival) => MatrixTable.Blaming(table.File, () =>
        {
            var transposed =
                "The matrix goes from the column's stage to the row's, and may be transposed. "
                + (isSplit ? "Births belong under fecundity." : "Only its first row is births.");
            Formula Read(int row, int column)
            {
                var cell = table.Cells[row][column];
                var formula =
                    isSplit || isSurvival == row > 0 ? scope.Read(cell, table.NameCell(row, column)) : Formula.Constant(0);
                return Known(formula) is not { } value || (value >= 0 && value <= (isSurvival ? 1 : double.MaxValue))
                    ? formula
                    : throw cell.Error(
                        InputCode.BadValue,
                        $"{table.NameCell(row, column)} is {cell.Text}",
                        isSurvival ? $"Give a probability from 0 to 1. {transposed}" : "Give a finite mean, 0 or more."
                    );
            }

            var all = Enumerable.Range(0, table.Stages.Length).ToArray();
            var cells = Array.ConvertAll(all, row => Array.ConvertAll(all, column => Read(row, column)));
            foreach (var column in isSurvival ? all : [])
            {
                if (cells.Sum(row => Known(row[column]) ?? 0) is > ProjectionMatrix.MostSurvival and var sum)
                {
                    throw table
                        .Cells[Array.FindLastIndex(cells, row => Known(row[column]) > 0)][column]
                        .Error(
                            InputCode.BadValue,
                            $"the survivals in the column {table.Stages[column]} add up to {NumberText.Rounded(sum, 12)}, "
                                + "more than 1",
                            $"Keep their sum to 1. {transposed}"
                        );
                }
            }

            return cells;
        });
}

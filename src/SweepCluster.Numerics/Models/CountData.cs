using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Models;

/// <summary>One survey.</summary>
/// <param name="Name">How messages call it, as "line 4 of counts.csv (year 1991)".</param>
/// <param name="Label">Its time as the table has it.</param>
/// <param name="Values">One for each observed column; NaN where nothing was observed.</param>
internal sealed record CountRow(string Name, string Label, double Time, double[] Values);

/// <summary>The surveys of one population, in the order of their times.</summary>
internal sealed record CountSeries(string Name, CountRow[] Rows);

/// <summary>
/// Counts, and how they come from a model's sizes. Its formulas read the sweep's parameters, the species, t and e, in that order.
/// </summary>
/// <param name="Observed">The law of each column, named as the column is.</param>
/// <param name="Start">For each species, the law of its size at a series' first row; null where that row gives it.</param>
internal sealed record CountData(int Parameters, Setting[] Observed, Setting?[] Start, CountSeries[] Series)
{
    // For each column that is a sum of sizes, or a binomial of one, the species in that sum; otherwise null.
    private readonly int[]?[] summed = Array.ConvertAll(Observed, column =>
        column.Kind is DrawKind.Value or DrawKind.Binomial ? Terms(column.First.Tree, Parameters, Start.Length) : null
    );

    public IEnumerable<Formula> Formulas => Observed.Concat(Start.OfType<Setting>()).SelectMany(each => each.Formulas);

    /// <summary>Whether a series' first row is taken as it is, and so adds nothing to the likelihood.</summary>
    public bool IsFirstRowGiven => Start.All(law => law is null);

    /// <summary>Whether a column can hold only whole numbers from 0.</summary>
    public bool IsCount(int column) => Observed[column].Kind.IsCount() || summed[column] is not null;

    /// <summary>
    /// Whether a species needs a place in the state. One that only ever rises, and that nothing reads or observes, does not.
    /// </summary>
    public bool Tracks(ModelDefinition model, int species) =>
        model.Reads(model.FirstSpecies + species)
        || model.Assignments.Any()
        || Observed.Any(column => column.Uses.Contains(Parameters + species))
        || model.Events.SelectMany(each => each.Changes).Any(change =>
            change.Species == species && change is not { Kind: JumpKind.Fixed, Size.Tree: Number { Value: >= 0 } }
        );

    /// <summary>The sizes that a row shows without error, as a total and all but one of its parts do; null for the others.</summary>
    public long?[] SizesIn(CountRow row)
    {
        var sizes = new long?[Start.Length];
        for (var isGrowing = true; isGrowing;)
        {
            isGrowing = false;
            for (var column = 0; column < summed.Length; column++)
            {
                if (
                    Observed[column].Kind == DrawKind.Value
                    && summed[column] is { } terms
                    && Array.FindAll(terms, each => sizes[each] is null) is [var unknown]
                    && row.Values[column] - terms.Sum(each => sizes[each] ?? 0) is >= 0 and var size
                )
                {
                    sizes[unknown] = (long)size;
                    isGrowing = true;
                }
            }
        }

        return sizes;
    }

    /// <summary>The largest count in a row of which a species may be the whole; 0 if there is none.</summary>
    public long LargestCount(CountRow row, int species) =>
        (long)row.Values.Where((value, column) => value > 0 && summed[column]?.Contains(species) == true).DefaultIfEmpty().Max();

    /// <summary>Folds the counts and their laws, and nothing of their spelling, into a key.</summary>
    /// <param name="variables">The names that its formulas read.</param>
    public ContentKey Digest(ContentKey key, IReadOnlyList<string> variables)
    {
        foreach (var law in Observed.Concat(Start))
        {
            key = (law?.Formulas ?? []).Aggregate(key.With($"{law?.Name} {law?.Kind}"), (sum, each) => each.Digest(sum, variables));
        }

        // A stored reason or band names its row.
        return Series.Aggregate(key, (before, series) =>
            series.Rows.Aggregate(before.With(series.Name, series.Rows.Length), (sum, row) =>
                sum.With(row.Name, [row.Time, .. row.Values.Select(value => double.IsNaN(value) ? double.MaxValue : value)])
            )
        );
    }

    private static int[]? Terms(Expression tree, int first, int species) =>
        tree switch
        {
            Variable { Position: var at } when at >= first && at < first + species => [at - first],
            Call { Operation: Operation.Add } sum
                when Terms(sum.First, first, species) is { } left && Terms(sum.Second!, first, species) is { } right =>
                [.. left, .. right],
            _ => null,
        };
}

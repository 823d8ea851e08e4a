using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>One cell of the counts, beside the quantiles at 2.5%, 50% and 97.5% of what the model gives there.</summary>
/// <param name="Observed">NaN if the cell is empty.</param>
/// <param name="Quantiles">Null if they take too much work.</param>
internal sealed record FittedCount(string Series, string Label, double Time, string Column, double Observed, double[]? Quantiles);

/// <summary>Where a model puts the counts if it is given only the start of each series. They are for figures: good to about 1%.</summary>
internal static class CountBands
{
    private const double Allowance = 1e10;
    private const double MostLost = 1e-3;

    // A Fibonacci lattice of so many points, with this step, is spread evenly over the states and the counts in each.
    private const int Points = 610;
    private const int LatticeStep = 377;

    private static readonly double[] Shares = [0.025, 0.5, 0.975];

    public static FittedCount[] Find(CountModel counts, CancellationToken cancellation)
    {
        var budget = new OperationBudget(cancellation) { Allowance = Allowance };
        return
        [
            .. from series in counts.Data.Series
            let bands = NoAnswerException.Catch<List<double[][]>?>(() => Follow(counts, series, budget, cancellation), _ => null)
            from row in series.Rows.Index()
            from column in counts.Data.Observed.Index()
            select new FittedCount(
                series.Name,
                row.Item.Label,
                row.Item.Time,
                column.Item.Name,
                row.Item.Values[column.Index],
                bands?[row.Index][column.Index]
            ),
        ];
    }

    // By row and column.
    private static List<double[][]> Follow(
        CountModel counts,
        CountSeries series,
        OperationBudget budget,
        CancellationToken cancellation
    )
    {
        var stretch = CountStretch.Whole(counts, series);
        var problem = counts.From([.. stretch.Start.Select(law => (long)law.Quantile(0.5))]);
        var analysis = NoiseGrid.Discretise(new(problem, cancellation));
        for (var bounds = new StretchBounds(counts, stretch, isConditioned: false); ;)
        {
            var filter = new ChainFilter(counts, stretch, analysis, bounds.Current, budget);
            var laws = filter.Predict().TakeWhile(law => law.Lost.ToDouble() < MostLost).ToList();
            if (laws.Count == series.Rows.Length)
            {
                return laws.ConvertAll(law =>
                    counts.Data.Observed.Select((_, column) => Quantiles(counts, filter, law, column)).ToArray()
                );
            }

            bounds.Widen(filter.IsCut);
        }
    }

    private static double[] Quantiles(CountModel counts, ChainFilter filter, StateLaw law, int column)
    {
        var chain = law.Chain;
        var states = chain
            .States.Where(state => !law.Masses[state].IsZero)
            .Select(state =>
                (
                    Law: counts.LawOf(column, chain.SizesOf(state), law.Time, filter.EnvironmentOf(chain, state)),
                    Mass: law.Masses[state].ToDouble()
                )
            )
            .OrderBy(each => each.Law.A)
            .ToList();
        var values = new double[Points];
        var (total, below, at) = (states.Sum(each => each.Mass), 0.0, 0);
        for (var i = 0; i < Points; i++)
        {
            for (; at + 1 < states.Count && below + states[at].Mass < total * (i + 0.5) / Points; at++)
            {
                below += states[at].Mass;
            }

            values[i] = states[at].Law.Quantile(((i * LatticeStep % Points) + 0.5) / Points);
        }

        Array.Sort(values);
        return Array.ConvertAll(Shares, share => values[(int)(share * Points)]);
    }
}

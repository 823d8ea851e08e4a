using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Models;

/// <summary>A kind of year. Its tables go from the column's stage to the row's.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Weight">In proportion to how often it comes.</param>
internal sealed record ProjectionYear(string Name, Formula[][] Survival, Formula[][] Fecundity, Formula Weight);

/// <summary>Writes a projection matrix out as a step: each stage's survivors are multinomial, and the births into each Poisson.</summary>
internal static class ProjectionMatrix
{
    /// <summary>Survivals that are meant to add up to 1 may pass it by rounding.</summary>
    public const double MostSurvival = 1 + 1e-12;

    private static readonly Number Zero = new(0);
    private static readonly Number One = new(1);

    /// <exception cref="FormulaException">It is too large.</exception>
    public static Step ToStep(
        int line,
        Formula every,
        ProjectionYear[] years,
        IReadOnlyList<string> stages,
        UpdateBuilder builder
    )
    {
        Variable Add(string name, DrawKind kind, Expression first, Expression? second = null, int? species = null) =>
            builder.Add(new(line, name, kind, new(name, first), second is null ? null : new(name, second)) { Species = species });

        // The number of the kind of year, from 1. Each kind in turn has its chance, unless an earlier one has been drawn.
        Expression drawn = Zero;
        for (var i = 0; i < years.Length - 1; i++)
        {
            var chance = Share(years[i].Weight.Tree, Sum(years[i..].Select(year => year.Weight.Tree)));
            var isThis = Add("the weights", DrawKind.Binomial, new Call(Operation.Equal, drawn, Zero), chance);
            drawn = Add(
                "the kind of year",
                DrawKind.Value,
                Sum([drawn, new Call(Operation.Multiply, new Number(i + 1), isThis)])
            );
        }

        Expression InYear(Func<ProjectionYear, Expression> of) =>
            years
                .Select(of)
                .Index()
                .Reverse()
                .Aggregate(of(years[^1]), (others, each) =>
                    each.Item == others
                        ? others
                        : new Call(Operation.If, new Call(Operation.Equal, drawn, new Number(each.Index + 1)), each.Item, others)
                );

        var all = Enumerable.Range(0, stages.Count).ToArray();
        var arrivals = Array.ConvertAll(all, _ => new List<Expression>());
        var file = years is [var only] ? $" of {only.Name}" : "";
        foreach (var from in all)
        {
            Expression Survival(IEnumerable<int> rows) => InYear(year => Sum(rows.Select(to => year.Survival[to][from].Tree)));
            int[] reached = [.. all.Where(to => Survival([to]) != Zero)];
            if (years.Any(year => year.Survival.Any(row => row[from].Uses.Count > 0)))
            {
                _ = Add($"the sum of the survivals in the column {stages[from]}{file}", DrawKind.Probability, Survival(reached));
            }

            // Each fate is binomial among those that the earlier fates have left.
            var left = builder.SizeOf(from);
            foreach (var (index, to) in reached.Index())
            {
                var name = $"the cell from {stages[from]} to {stages[to]}{file}";
                var open = new Call(Operation.Subtract, One, Survival(reached[..index]));
                var chance = index == 0 ? Survival([to]) : new Call(Operation.Min, One, Share(Survival([to]), open));
                var moved = Add(name, DrawKind.Binomial, left, chance);
                arrivals[to].Add(moved);
                left = to == reached[^1] ? left : Add(name, DrawKind.Value, new Call(Operation.Subtract, left, moved));
            }
        }

        foreach (var to in all)
        {
            var parents = all.Select(from => (Size: builder.SizeOf(from), Mean: InYear(year => year.Fecundity[to][from].Tree)));
            var mean = Sum(
                parents.Where(each => each.Mean != Zero).Select(each => new Call(Operation.Multiply, each.Mean, each.Size))
            );
            var births = mean == Zero ? mean : Add($"the births into {stages[to]}{file}", DrawKind.Poisson, mean);
            _ = Add($"the stage {stages[to]}", DrawKind.Value, Sum([.. arrivals[to], births]), species: to);
        }

        var total = Sum(years.Select(year => year.Weight.Tree));
        Expression Weighted(ProjectionYear year, int to, int from) =>
            new Call(Operation.Multiply, year.Weight.Tree, Sum([year.Survival[to][from].Tree, year.Fecundity[to][from].Tree]));
        Formula MeanCell(int to, int from) => new("", Share(Sum(years.Select(year => Weighted(year, to, from))), total));
        return new(line, every, builder.Build(rounds: false))
        {
            Projection = Array.ConvertAll(all, to => Array.ConvertAll(all, from => MeanCell(to, from))),
        };
    }

    private static Expression Sum(IEnumerable<Expression> terms) =>
        terms.Where(term => term != Zero).DefaultIfEmpty(Zero).Aggregate((sum, term) => new Call(Operation.Add, sum, term));

    // Where the whole is 0, so is the part.
    private static Call Share(Expression part, Expression whole) =>
        new(Operation.If, new Call(Operation.Less, Zero, whole), new Call(Operation.Divide, part, whole), part);
}

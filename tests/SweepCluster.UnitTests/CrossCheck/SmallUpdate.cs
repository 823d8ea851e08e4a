using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The items of a step or of a date: their text, and the sizes that they lead to, each with its chance.</summary>
internal sealed record SmallUpdate(string Text, Func<Inputs, IEnumerable<(int[] Sizes, double Chance)>> Outcomes);

/// <summary>Items with draws, whose laws are in closed form. No size passes the top, which is max_size or else a minimum.</summary>
internal sealed class UpdateRecipes(SmallModel model, int top)
{
    /// <summary>The items of one, and then those of the other.</summary>
    public static SmallUpdate Join(SmallUpdate? first, SmallUpdate second) =>
        first is null
            ? second
            : new($"{first.Text}, {second.Text}", x =>
                from before in first.Outcomes(x)
                from after in second.Outcomes(x with { Sizes = before.Sizes })
                select (after.Sizes, before.Chance * after.Chance)
            );

    /// <summary>One item, in which each of some species survives and is born from another's size before the item.</summary>
    public SmallUpdate Year((int Species, double Survival, Term Births)[] entries, double? size) =>
        new(
            Item(
                from each in entries
                let births = size is null ? $"poisson({each.Births})" : $"negative_binomial(mean = {each.Births}, size = {size})"
                select (model.Species[each.Species], Cut($"binomial({model.Size(each.Species)}, {each.Survival}) + {births}"))
            ),
            x =>
                entries.Aggregate((IEnumerable<(int[] Sizes, double Chance)>)[(x.Sizes, 1)], (before, each) =>
                    from known in before
                    from next in SizesAfter(x.Sizes[each.Species], each.Survival, each.Births.Value(x), size)
                    select (With(known.Sizes, each.Species, next.Size), known.Chance * next.Chance)
                )
        );

    /// <summary>Two items that share a draw: some leave one species, and join another or in pairs the same one.</summary>
    public SmallUpdate Move(int leaving, int to, double share)
    {
        var (source, destination) = (model.Species[leaving], model.Species[to]);
        (string, string)[] sizes =
            leaving == to
                ? [(source, $"{source} - moved + floor(moved/2)")]
                : [(source, $"{source} - moved"), (destination, Cut($"{destination} + moved"))];
        return new($"{Item([("moved", $"binomial({source}, {share})")])}, {Item(sizes)}", x =>
            from moved in Enumerable.Range(0, x.Sizes[leaving] + 1)
            let left = With(x.Sizes, leaving, x.Sizes[leaving] - moved)
            let joined = leaving == to ? left[to] + (moved / 2) : Math.Min(top, left[to] + moved)
            select (With(left, to, joined), Binomial.PMF(share, x.Sizes[leaving], moved))
        );
    }

    /// <summary>Survival with a chance that is drawn from a beta and is the same for these species, so beta-binomial.</summary>
    public SmallUpdate BadYear(int[] species, double a, double b) =>
        new(
            $"{Item([("s", $"beta({a}, {b})")])}, {Item(species.Select(i => (model.Species[i], $"binomial({model.Size(i)}, s)")))}",
            x =>
                from sizes in species.Aggregate((IEnumerable<int[]>)[x.Sizes], (before, i) =>
                    before.SelectMany(known => Enumerable.Range(0, x.Sizes[i] + 1), (known, k) => With(known, i, k))
                )
                let alive = species.Sum(i => sizes[i])
                let dead = species.Sum(i => x.Sizes[i]) - alive
                let ways = species.Aggregate(1.0, (product, i) => product * SpecialFunctions.Binomial(x.Sizes[i], sizes[i]))
                select (sizes, ways * SpecialFunctions.Beta(a + alive, b + dead) / SpecialFunctions.Beta(a, b))
        );

    /// <summary>A size times a uniform factor, rounded. Each new size has the share of the factor's range that rounds to it.</summary>
    public SmallUpdate Rounded(int species, double low, double high) =>
        new(Item([(model.Species[species], Cut($"round({model.Size(species)}*uniform({low}, {high}))"))]), x =>
        {
            double Below(int size) => size > top ? 1 : Math.Clamp((((size - 0.5) / x.Sizes[species]) - low) / (high - low), 0, 1);
            return from size in Enumerable.Range(0, top + 1)
                   let chance = Below(size + 1) - Below(size)
                   where chance > 0
                   select (With(x.Sizes, species, size), chance);
        });

    private static string Item(IEnumerable<(string Name, string Formula)> entries) =>
        $"{{{string.Join(", ", entries.Select(each => $"'{each.Name}': \"{each.Formula}\""))}}}";

    private static int[] With(int[] sizes, int species, int size) => [.. sizes.Select((each, i) => i == species ? size : each)];

    private string Cut(string size) => model.MaxSize is null ? $"min({top}, {size})" : size;

    private (int Size, double Chance)[] SizesAfter(int size, double survival, double mean, double? dispersion)
    {
        double Born(int k) => dispersion is { } r ? NegativeBinomial.PMF(r, r / (r + mean), k) : Poisson.PMF(mean, k);
        double Chance(int total) =>
            Enumerable
                .Range(0, Math.Min(size, total) + 1)
                .Sum(alive => Binomial.PMF(survival, size, alive) * Born(total - alive));
        (int Size, double Chance)[] below = [.. Enumerable.Range(0, top).Select(total => (total, Chance(total)))];
        return [.. below, (top, 1 - below.Sum(each => each.Chance))];
    }
}

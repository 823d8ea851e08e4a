using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Models;

/// <summary>One value of an <see cref="Update"/>: a draw, or a formula of what came before.</summary>
/// <param name="Name">What messages call the entry that it is part of.</param>
internal sealed record Setting(int Line, string Name, DrawKind Kind, Formula First, Formula? Second = null)
{
    /// <summary>The condition under which the branch that it stands in is taken. Otherwise its value is 0.</summary>
    public Formula? Guard { get; init; }

    /// <summary>The species whose new size it is, if any.</summary>
    public int? Species { get; init; }

    public IEnumerable<Formula> Formulas => new[] { First, Second, Guard }.OfType<Formula>();

    public IEnumerable<int> Uses => Formulas.SelectMany(formula => formula.Uses).Distinct();
}

/// <summary>
/// The items of a step or of an intervention, as settings that are worked out in order. Each has a place of its own after the
/// model's variables and never changes, so a formula reads the very size or value that held before its item.
/// </summary>
internal sealed class Update
{
    /// <param name="first">The number of the model's variables.</param>
    public Update(int first, Setting[] settings)
    {
        First = first;
        Settings = settings;
        Results =
        [
            .. from each in settings.Index()
            where each.Item.Species is not null
            group each by each.Item.Species!.Value into ofSpecies
            select (ofSpecies.Key, first + ofSpecies.Last().Index),
        ];
        int[] reads = [.. settings.SelectMany(each => each.Uses).Where(use => use < first).Distinct().Order()];
        Reader = new("a draw", new Expression.Callback(_ => double.NaN, reads));
    }

    /// <summary>The place of the first setting.</summary>
    public int First { get; }

    public Setting[] Settings { get; }

    /// <summary>The species that it sets, each with the place of its last size.</summary>
    public (int Species, int Place)[] Results { get; }

    /// <summary>Whether new sizes are rounded, as an intervention's are. Otherwise they must be whole.</summary>
    public bool Rounds { get; init; }

    public bool IsRandom => Settings.Any(each => each.Kind.IsRandom());

    /// <summary>Stands for it among a model's formulas: it reads the same variables, and nothing is known of its value.</summary>
    public Formula Reader { get; }

    /// <summary>What it sets, for whatever reasons about a model without running it.</summary>
    public Assignment[] Assignments => Array.ConvertAll(Results, each => new Assignment(each.Species, Reader));

    /// <summary>Folds what it computes, and nothing of its spelling, into a key.</summary>
    public ContentKey Digest(ContentKey key, ModelDefinition definition)
    {
        string[] names = definition.HasShortKeys ? [] : [.. definition.Variables, .. Settings.Select((_, i) => $"#{i}")];
        return Settings.Aggregate(key.With($"update {Rounds}", Settings.Length), (before, each) =>
            each.Formulas.Aggregate(before.With($"{each.Kind} {each.Guard is null}", each.Species ?? -1), (sum, formula) =>
                definition.Digest(sum, formula, names)
            )
        );
    }
}

/// <summary>What happens to the whole population at once, at each multiple of a time.</summary>
/// <param name="Every">That time, as a formula of the parameters.</param>
internal sealed record Step(int Line, Formula Every, Update Update)
{
    /// <summary>If it was given as a matrix: the mean number in the row's stage from one in the column's.</summary>
    public Formula[][]? Projection { get; init; }

    /// <summary>The time of the step with this number, from 1. The third of every 0.1 is at 0.3, as a date would be.</summary>
    public static double TimeOf(long number, double every)
    {
        const double Rounding = 1e-15;
        const double Decimals = 1e9;
        if (double.IsInteger(every))
        {
            return number * every;
        }

        var perUnit = Math.Round(1 / every);
        var time = Math.Abs((perUnit * every) - 1) < Rounding ? number / perUnit : number * every;
        var written = Math.Round(time * Decimals) / Decimals;
        return Math.Abs(written - time) < Rounding * time ? written : time;
    }
}

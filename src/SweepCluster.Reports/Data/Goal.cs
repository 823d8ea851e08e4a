using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Data;

/// <summary>What ends a sweep's passages, in words for titles and axes.</summary>
/// <param name="Noun">Colonization or extinction; null where the sweep does not show that it is either.</param>
/// <param name="Target">As a condition, such as "A ≥ 60".</param>
/// <param name="Failure">Likewise; null if there is none.</param>
public sealed record Goal(string? Noun, string Target, string? Failure)
{
    public const string Colonization = "colonization";

    private const string Extinction = "extinction";
    private const string AnyTarget = "the target";
    private const int SpeciesTried = 256;
    private const int LengthLimit = 60;

    /// <summary>Follows "time".</summary>
    public string To => Noun is null ? $"to reach {Target}" : $"to {Noun}";

    /// <summary>Follows "chance".</summary>
    public string Of => Noun is null ? $"of reaching {Target}" : $"of {Noun}";

    /// <summary>Follows a time's title: with a failure, the times are those of the successes.</summary>
    public string Given => Failure is null ? "" : ", of the runs that get there";

    /// <summary>The same in words that fit along an axis.</summary>
    public Goal Brief => Target.Length <= 16 ? this : this with { Target = AnyTarget };

    public static async Task<Goal> ReadAsync(Snapshot snapshot, SweepInfo sweep)
    {
        var outline = sweep.Outline;
        var noun = outline.Target switch
        {
            null => outline.IsAllee ? Colonization : null,
            { IsCondition: true } target => IsExtinction(target, outline) ? Extinction : null,
            _ => await new ViewQuery(snapshot, sweep, "results").ListAsync<(bool, bool)>(Snapshot.Sql("views/direction")) switch
            {
                [(true, _)] => Extinction,
                [(_, false)] when outline.IsAllee => Colonization,
                _ => null,
            },
        };
        string Describe(ExitRule? rule, string otherwise) =>
            rule?.Text is null || rule.Text.Length > LengthLimit
                ? otherwise
                : Notation.Formula(rule.IsCondition ? rule.Text : $"{outline.Species[0]} = {rule.Text}");
        var failure = outline.Failure is null ? null : Describe(outline.Failure, "failure");
        return new(noun, Describe(outline.Target, AnyTarget), failure);
    }

    // The condition holds when none of the species that it reads is left, and one individual of any of them is too many.
    private static bool IsExtinction(ExitRule target, SweepOutline outline)
    {
        var first = outline.Names.Count;
        var positions = Enumerable.Range(0, first + outline.Species.Count);
        bool HoldsWithOne(int species) => target.Evaluate([.. positions.Select(at => at == species ? 1.0 : 0)]) != 0;
        var read = target.Uses;

        // Of many species it tries some, since each takes as long as all the sizes.
        var tried = read.Order().Where((_, i) => i % ((read.Count / SpeciesTried) + 1) == 0);
        return read.All(position => position >= first) && HoldsWithOne(-1) && !tried.Any(HoldsWithOne);
    }
}

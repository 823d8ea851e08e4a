using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>
/// A setting whose value an exact solution must keep, with the draws that nothing else reads. Those are summed over within the
/// stage, and the counts that are only added to its value are convolved, so that no combination of them is ever listed.
/// </summary>
/// <param name="Place">Of the value.</param>
/// <param name="Rest">The places of the settings behind the value without those counts, in order.</param>
/// <param name="WithoutCounts">The setting with 0 in place of each.</param>
/// <param name="Counts">For each, the places of the settings behind it, and last its own.</param>
/// <param name="Reads">The sizes, the time, e and the values of earlier stages that its law depends on.</param>
internal sealed record UpdateStage(int Place, int[] Rest, Setting WithoutCounts, int[][] Counts, int[] Reads)
{
    private static readonly ConditionalWeakTable<Update, StrongBox<(UpdateStage[], DrawBreaks)>> Known = [];

    /// <summary>The places before it that a later stage reads or that hold a new size. The time is the same for all.</summary>
    public int[] Carried { get; private init; } = [];

    /// <summary>Whether a later stage reads its value.</summary>
    public bool IsRead { get; private init; }

    /// <summary>Where a new size is min(K, a sum with counts) and K reads only parameters: K. The rest of the stage is the sum.</summary>
    public Formula? Ceiling { get; private init; }

    /// <summary>For each of its continuous draws that has breaks, by its place.</summary>
    public IReadOnlyDictionary<int, BreakProbe[]> Probes { get; private init; } = new Dictionary<int, BreakProbe[]>();

    /// <summary>They are found once for all the points of a sweep.</summary>
    public static (UpdateStage[] Stages, DrawBreaks Breaks) Of(Update update, ModelDefinition definition) =>
        Known.GetValue(update, _ => new(Find(update, definition))).Value;

    private static (UpdateStage[], DrawBreaks) Find(Update update, ModelDefinition definition)
    {
        var first = update.First;
        var settings = update.Settings;
        var readers = settings.SelectMany(each => each.Uses).CountBy(use => use).ToDictionary();
        var isInner = new bool[first + settings.Length];
        var behind = new int[isInner.Length][];
        // Continuous draws come as late as they can, so that the counts which decide their breaks are known.
        var isLate = new bool[isInner.Length];
        int[] Behind(IEnumerable<int> uses) =>
            [.. uses.Where(use => isInner[use]).SelectMany(use => behind[use]).OrderBy(use => (isLate[use], use))];

        var stages = new List<UpdateStage>();
        foreach (var (index, setting) in settings.Index())
        {
            var place = first + index;
            behind[place] = [.. Behind(setting.Uses), place];
            isLate[place] = setting.Kind.IsContinuous() || behind[place].Any(at => isLate[at]);
            var isRandom = setting.Kind.IsRandom() || behind[place].Length > 1;
            isInner[place] = isRandom && setting.Species is null && readers.GetValueOrDefault(place) == 1;
            if (isInner[place])
            {
                continue;
            }

            bool IsPlainCount(Variable term) =>
                isInner[term.Position]
                && settings[term.Position - first].Kind.IsCount()
                && setting.First.Tree.Nodes().Count(term.Equals) == 1;
            bool IsCeiling(Expression limit, Expression sum) =>
                limit.Nodes().OfType<Variable>().All(each => each.Position < definition.FirstSpecies)
                && Terms(sum).OfType<Variable>().Any(IsPlainCount);
            var (tree, ceiling) = (setting.Species, setting.First.Tree) switch
            {
                (not null, Call { Operation: Operation.Min } min) when IsCeiling(min.First, min.Second!) => (
                    min.Second!,
                    min.First
                ),
                (not null, Call { Operation: Operation.Min } min) when IsCeiling(min.Second!, min.First) => (
                    min.First,
                    min.Second
                ),
                _ => (setting.First.Tree, null),
            };
            var terms = setting.Kind == DrawKind.Value ? Terms(tree).OfType<Variable>() : [];
            int[] counts = [.. terms.Where(IsPlainCount).Select(term => term.Position)];
            var rest = setting with { First = new("", tree.Substitute(at => counts.Contains(at) ? new Number(0) : null)) };
            var reads = behind[place].SelectMany(at => settings[at - first].Uses);
            stages.Add(
                new(
                    place,
                    Behind(rest.Uses),
                    rest,
                    Array.ConvertAll(counts, count => behind[count]),
                    [.. reads.Where(use => use >= definition.FirstSpecies && !isInner[use]).Distinct()]
                )
                {
                    Ceiling = ceiling is null ? null : new("", ceiling),
                }
            );
        }

        var results = ResultPlaces(update, definition);
        var breaks = new DrawBreaks(update, stages);
        var probes = breaks.Probes;
        var later = new HashSet<int>();
        for (var i = stages.Count - 1; i >= 0; i--)
        {
            var place = stages[i].Place;
            var own = behind[place].Where(probes.ContainsKey).ToDictionary(at => at, at => probes[at]);
            var probed =
                from probe in own.Values.SelectMany(each => each)
                from variable in probe.Tree.Nodes().OfType<Variable>()
                where variable.Position >= definition.FirstSpecies && variable.Position < place && !isInner[variable.Position]
                select variable.Position;
            stages[i] = stages[i] with
            {
                Probes = own,
                Reads = [.. stages[i].Reads.Union(probed)],
                Carried = [.. later.Union(results).Where(at => at < place && at != definition.TimePosition).Order()],
                IsRead = later.Contains(place),
            };
            later.UnionWith(stages[i].Reads);
        }

        return ([.. stages], breaks);
    }

    /// <summary>For each species, the place of its size after an update.</summary>
    public static int[] ResultPlaces(Update update, ModelDefinition definition)
    {
        int[] places = [.. Enumerable.Range(definition.FirstSpecies, definition.Species.Count)];
        Array.ForEach(update.Results, each => places[each.Species] = each.Place);
        return places;
    }

    // Those that are added.
    private static IEnumerable<Expression> Terms(Expression tree) =>
        tree switch
        {
            Call { Operation: Operation.Add } sum => Terms(sum.First).Concat(Terms(sum.Second!)),
            Call { Operation: Operation.Subtract } difference => Terms(difference.First),
            _ => [tree],
        };
}

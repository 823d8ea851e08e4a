using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>A part of a formula that has steps or corners in a continuous draw.</summary>
/// <param name="Tree">It reads that draw, and otherwise only what is known when the draw is made.</param>
/// <param name="SizePlace">If it is a new size, but for counts that are added to it: the place of that size.</param>
internal sealed record BreakProbe(Expression Tree, int? SizePlace);

/// <summary>Finds where an update compares, rounds or cuts its continuous draws, so that no quadrature steps over that.</summary>
internal sealed class DrawBreaks
{
    // Values are written out in the formulas that read them, up to so many terms.
    private const int MostTerms = 2000;

    private readonly Update update;

    // The nodes with a step, as they are written, that some probe holds.
    private readonly HashSet<Expression> probed = new(ReferenceEqualityComparer.Instance);

    // For each new size, the node that rounds it.
    private readonly Dictionary<int, Expression> sizes = [];

    /// <param name="stages">Those of the update.</param>
    public DrawBreaks(Update update, IReadOnlyList<UpdateStage> stages)
    {
        this.update = update;
        foreach (var stage in stages.Where(stage => stage.WithoutCounts.Species is not null))
        {
            sizes[stage.Place] = new Call(Operation.Round, stage.WithoutCounts.First.Tree);
        }

        foreach (var stage in stages)
        {
            foreach (var group in stage.Counts.Append([.. stage.Rest, stage.Place]))
            {
                foreach (var (index, place) in group.Index().Where(each => SettingAt(each.Item).Kind.IsContinuous()))
                {
                    var earlier = stages.Select(each => each.Place).Where(each => each < stage.Place);
                    if (FindProbes(place, [.. earlier, .. group[..index]]) is [_, ..] probes)
                    {
                        Probes[place] = probes;
                    }
                }
            }
        }
    }

    /// <summary>By the place of the draw.</summary>
    public Dictionary<int, BreakProbe[]> Probes { get; } = [];

    /// <summary>A number that changes where the value of a tree has a step or a corner, in the branches that are taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Value, long Piece) Evaluate(Expression tree, double[] values)
    {
        static long Mix(long piece, long more) => ((piece ^ (piece >>> 29)) * 0x5851F42D4C957F2D) + more + 1;
        if (tree is not Call call)
        {
            return (tree is Variable variable ? values[variable.Position] : ((Number)tree).Value, 0);
        }

        var (x, ofX) = Evaluate(call.First, values);
        var (y, ofY) = (call.Operation == Operation.If && x == 0 ? call.Third : call.Second) is { } second
            ? Evaluate(second, values)
            : default;
        var value = call.Operation == Operation.If ? y : Arithmetic.Apply(call.Operation, x, y);
        var piece = call.Operation switch
        {
            Operation.Min or Operation.Max => value == x ? Mix(ofX, 0) : Mix(ofY, 1),
            Operation.Abs => Mix(ofX, x < 0 ? 1 : 0),
            Operation.If => Mix(Mix(ofX, x == 0 ? 1 : 0), ofY),
            Operation.Mod => Mix(Mix(ofX, ofY), (long)Math.Floor(x / y)),
            _ => Mix(Mix(ofX, ofY), IsSmooth(call) ? 0 : (long)value),
        };
        return (value, piece);
    }

    /// <summary>Whether a step is left that no probe finds, since it also depends on a later draw, or on the noise.</summary>
    /// <param name="noise">The place of e, if that is continuous.</param>
    public bool HasOtherSteps(int noise)
    {
        var continuous = new HashSet<int> { noise };
        foreach (var (index, setting) in update.Settings.Index())
        {
            var place = update.First + index;
            var steps = RootsOf(place)
                .SelectMany(root => root.Nodes())
                .OfType<Call>()
                .Where(call => !IsSmooth(call) && call.Kind != OperationKind.Corner && !probed.Contains(call));
            if (
                steps.Any(call =>
                    Reads(call.Kind == OperationKind.Choice ? call.First : call, continuous.Contains) && !IsDecided(call)
                )
            )
            {
                return true;
            }

            if (
                setting.Kind.IsContinuous()
                || (!setting.Kind.IsCount() && setting.Species is null && setting.Uses.Any(continuous.Contains))
            )
            {
                continuous.Add(place);
            }
        }

        return false;
    }

    private static bool IsSmooth(Call call) => call.Kind is OperationKind.Rational or OperationKind.Curved;

    private static bool Reads(Expression tree, Func<int, bool> isSought) =>
        tree.Nodes().Any(node => node is Variable variable && isSought(variable.Position));

    // A choice or a combination of truths has no steps but those of its conditions, which are looked at themselves.
    private static bool IsDecided(Call call) => call.Kind is OperationKind.Choice or OperationKind.Logical;

    private Setting SettingAt(int place) => update.Settings[place - update.First];

    private IEnumerable<Expression> RootsOf(int place) =>
        sizes.TryGetValue(place, out var size) ? [size] : SettingAt(place).Formulas.Select(each => each.Tree);

    private BreakProbe[] FindProbes(int draw, HashSet<int> known)
    {
        // The values that follow from the draw and from what is known, in terms of those.
        var written = new Dictionary<int, Expression>();
        bool IsOpen(int at) => at >= update.First && at != draw && !known.Contains(at) && !written.ContainsKey(at);
        Expression WriteOut(Expression tree) => tree.Substitute(written.GetValueOrDefault);

        var probes = new List<BreakProbe>();
        void Collect(Expression tree, int? sizePlace)
        {
            if (!Reads(tree, IsOpen))
            {
                var whole = WriteOut(tree);
                if (whole.Nodes().Any(node => node is Call call && !IsSmooth(call) && Reads(call, draw.Equals)))
                {
                    probes.Add(new(whole, sizePlace));
                    probed.UnionWith(tree.Nodes().Where(node => Reads(WriteOut(node), draw.Equals)));
                }
            }
            else if (tree is Call call)
            {
                foreach (var operand in new[] { call.First, call.Second, call.Third }.OfType<Expression>())
                {
                    Collect(operand, null);
                }
            }
        }

        foreach (var place in Enumerable.Range(update.First, update.Settings.Length).Where(IsOpen))
        {
            var setting = SettingAt(place);
            var tree = setting.First.Tree;
            var isValue = !setting.Kind.IsRandom() && setting.Species is null && !Reads(tree, IsOpen);
            if (isValue && WriteOut(tree) is var whole && !whole.Nodes().Skip(MostTerms).Any())
            {
                // Its breaks are found where it is read, in the branches that are taken there.
                written[place] = whole;
                probed.UnionWith(tree.Nodes().Where(node => Reads(WriteOut(node), draw.Equals)));
                continue;
            }

            foreach (var root in RootsOf(place))
            {
                Collect(root, setting.Species is null ? null : place);
            }
        }

        return [.. probes.Distinct()];
    }
}

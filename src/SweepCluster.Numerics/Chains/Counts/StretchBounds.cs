using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>
/// The sizes to keep over a stretch: those of its counts, with a margin. A run that passes a bound is lost, which is no loss if it
/// could not have come back to the last count. Such a bound is closed, and has no margin.
/// </summary>
internal sealed class StretchBounds
{
    // A path between two counts strays by so many sds of a free one with a chance of about e^(−2·3²).
    private const double Deviations = 3;
    private const int LeastMargin = 8;
    private const double Growth = 1.6;

    // The first bounds leave out this much of a random start at each end.
    private const double StartTail = 1e-9;

    // Sizes that no count fixes are kept down to 0 unless they start above this.
    private const int FewSizes = 256;

    private readonly CountModel counts;
    private readonly CountStretch stretch;
    private readonly Change[] changes;
    private readonly long[] core;
    private readonly double[] margins;

    /// <param name="isConditioned">False to keep the sizes that the model goes to by itself, whatever was counted.</param>
    public StretchBounds(CountModel counts, CountStretch stretch, bool isConditioned = true)
    {
        this.counts = counts;
        this.stretch = stretch;
        var definition = counts.Model.Definition;
        changes = [.. definition.Events.SelectMany(each => each.Changes)];
        var shown = Array.ConvertAll(stretch.Rows, counts.Data.SizesIn);
        core = new long[2 * counts.Species];
        IsOpen = new bool[core.Length];
        IsLocal = !definition.Assignments.Any() && changes.All(change => ConstantJump(change) is not null);
        var isOneStep = changes.Length + definition.Interventions.Count == 0 && stretch.Duration <= counts.Model.Every;
        for (var species = 0; species < counts.Species; species++)
        {
            var (start, lower) = (stretch.Start[species], counts.Species + species);
            var known = shown.Select(sizes => sizes[species]).OfType<long>();
            var counted = stretch.Rows.Max(row => counts.Data.LargestCount(row, species));
            var top = shown.All(sizes => sizes[species] is not null) ? known.Max() : counted;
            core[species] = Math.Min(counts.Ceiling(species), Math.Max(top, (long)start.Quantile(1 - StartTail)));
            core[lower] = Math.Min(core[species], known.Append((long)start.Quantile(StartTail)).Min());
            var isEndKnown = isConditioned && shown[^1][species] is not null;
            var isFixed = start.Kind == DrawKind.Value;
            var (rises, falls) = (MayMove(species, 1), MayMove(species, -1));
            IsOpen[species] = !(isEndKnown && isFixed && isOneStep) && (rises || !isFixed) && (falls || !isEndKnown);
            IsOpen[lower] = !(isEndKnown && isFixed && isOneStep) && (falls || !isFixed) && (rises || !isEndKnown);
            core[lower] = IsOpen[lower] && !isEndKnown && core[lower] < FewSizes ? 0 : core[lower];
        }

        margins = FindMargins();
    }

    /// <summary>For each bound, whether what lies past it may matter.</summary>
    public bool[] IsOpen { get; }

    /// <summary>Whether all jumps are short, so that a run which passes a bound can come back only by way of it.</summary>
    public bool IsLocal { get; }

    public SizeBounds Current
    {
        get
        {
            long Margin(int bound) => IsOpen[bound] ? (long)margins[bound] : 0;
            var species = Enumerable.Range(0, counts.Species);
            return new(
                [
                    .. species.Select(i =>
                        counts.IsTracked[i] ? Math.Max(0, core[counts.Species + i] - Margin(counts.Species + i)) : 0
                    ),
                ],
                [
                    .. species.Select(i =>
                        counts.IsTracked[i] ? Math.Min(counts.Ceiling(i), core[i] + Margin(i)) : SizeBounds.Untracked
                    ),
                ]
            );
        }
    }

    /// <summary>For each bound, whether it is open and was passed, by a jump or by a random start.</summary>
    public bool[] FindPassed(bool[] isCut)
    {
        var bounds = Current;
        bool CutsStart(int bound, int species) =>
            stretch.Start[species].Kind != DrawKind.Value
            && bounds.Tracks(species)
            && (bound == species ? bounds[bound] < counts.Ceiling(species) : bounds[bound] > 0);
        return [.. isCut.Select((each, bound) => IsOpen[bound] && (each || CutsStart(bound, bound % counts.Species)))];
    }

    public void Widen(bool[] isPassed)
    {
        for (var bound = 0; bound < margins.Length; bound++)
        {
            margins[bound] *= isPassed[bound] ? Growth : 1;
        }
    }

    private double? ConstantJump(Change change) =>
        change.Kind == JumpKind.Fixed && change.Size.Uses.All(use => use < counts.Model.Definition.FirstSpecies)
            ? change.Size.Evaluate(counts.Model.Values)
            : null;

    private bool MayMove(int species, int direction) =>
        counts.Model.Definition.Assignments.Any(each => each.Species == species)
        || changes.Any(change =>
            change.Species == species
            && (
                change.Kind == JumpKind.Fixed
                    ? !(ConstantJump(change) * direction <= 0)
                    : change.Kind == JumpKind.Loss == direction < 0
            )
        );

    // Only a first guess, so a rate that makes no sense at the corner of the counts is no fault.
    private double[] FindMargins()
    {
        var state = new ModelState(counts.Model) { Time = stretch.From.Time };
        state.MoveTo(core);
        state.Environment = counts.Model.Environment?.Values.Max() ?? 0;
        var found = new double[core.Length];
        for (var species = 0; species < counts.Species; species++)
        {
            var (variance, longest) = (counts.Model.Every is { } every ? core[species] / every : 0, 0.0);
            foreach (var each in counts.Model.Definition.Events)
            {
                foreach (var change in each.Changes.Where(change => change.Species == species))
                {
                    var jump = Math.Abs(ConstantJump(change) ?? 1);
                    variance += state.Evaluate(each.Rate) is > 0 and < double.PositiveInfinity and var rate
                        ? rate * jump * jump
                        : 0;
                    longest = Math.Max(longest, jump);
                }
            }

            var spread = Math.Min(Deviations * Math.Sqrt(variance * stretch.Duration), 2.0 * core[species]);
            found[species] = found[counts.Species + species] = LeastMargin + longest + spread;
        }

        return found;
    }
}

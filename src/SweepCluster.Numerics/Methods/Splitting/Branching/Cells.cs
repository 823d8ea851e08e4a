using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Sorts states into cells, each with its own splitting factor. A cell is a level of progress within a column, and a column is
/// a span of time or of the season together with a range of the environment, and perhaps the size of a slow species.
/// </summary>
internal sealed class Cells
{
    /// <summary>In a column. The origin is in the middle.</summary>
    public const int Levels = 1024;

    /// <summary>The widths from the origin that the levels cover. The last level holds all that lies further.</summary>
    public const double Reach = 8192;

    // So many levels next to the origin have the given width. From there on, so many share each doubling of the distance.
    private const int EvenLevels = 64;

    private const int TimeSpans = 16;
    private const int SeasonSpans = 8;
    private const int MostEnvironments = 16;

    // A slow species has a column for each size this near its usual one. The outer two hold all that lies further.
    private const int SlowSizesEachWay = 3;

    private readonly Model model;
    private readonly Goal goal;
    private readonly Formula progress;
    private readonly SlowSpecies? slow;
    private readonly double lowestSlowSize;
    private readonly int slowSizes = 1;
    private readonly double origin;
    private readonly int spans = 1;
    private readonly double spansPerTime;

    // The values of e from which each range but the first begins.
    private readonly double[] environmentEdges;

    /// <param name="origin">The progress at which the runs are before they climb.</param>
    /// <param name="width">The progress from one level to the next, near the origin.</param>
    public Cells(Model model, Goal goal, Formula progress, double origin, double width, SlowSpecies? slow)
    {
        this.model = model;
        this.goal = goal;
        this.slow = slow;
        this.progress = progress;
        this.origin = origin;
        Width = width;
        var hasHorizon = !goal.IsMean && double.IsFinite(goal.End);
        if (model.Features.HasFlag(Features.Seasons) && !(hasHorizon && goal.End < 4 * model.Period))
        {
            spans = SeasonSpans;
            spansPerTime = spans / model.Period!.Value;
        }
        else if (hasHorizon)
        {
            spans = TimeSpans;
            spansPerTime = spans / goal.End;
        }

        environmentEdges = FindEnvironmentEdges(model);
        if (slow is not null)
        {
            lowestSlowSize = Math.Max(0, slow.UsualSize - SlowSizesEachWay);
            slowSizes = (int)(slow.UsualSize + SlowSizesEachWay - lowestSlowSize) + 1;
        }
    }

    public double Width { get; }

    /// <summary>What it was made from, beside the model and the width.</summary>
    public (Goal Goal, Formula Progress, double Origin, SlowSpecies? Slow) Layout => (goal, progress, origin, slow);

    public int Columns => spans * (environmentEdges.Length + 1) * slowSizes;

    /// <summary>Whether an event can change the cell and leave the progress and the span of time as they are.</summary>
    public bool ReadsMoreThanProgress => slow is not null || model.Noise is not null;

    public int Count => Columns * Levels;

    /// <exception cref="NoAnswerException">It is not a number.</exception>
    public static double Evaluate(Formula progress, ModelState state)
    {
        var value = state.Evaluate(progress);
        return double.IsNaN(value)
            ? throw new NoAnswerException(
                Estimate.Failed(
                    ReasonCode.BadProgress,
                    $"the progress '{progress.Text}' is not a number at {state.Describe()}; guard it with if(...)"
                )
            )
            : value;
    }

    /// <summary>A time before which a run that is at this time stays in its span.</summary>
    public double EndOfSpan(double time) =>
        spans == 1 ? double.PositiveInfinity : Math.BitDecrement((Math.Floor(time * spansPerTime) + 1) / spansPerTime);

    public Cells WithWidth(double width) => new(model, goal, progress, origin, width, slow);

    /// <param name="known">The state's progress, or NaN if that is still to be worked out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ModelState state, double known = double.NaN)
    {
        var value = double.IsNaN(known) ? Evaluate(progress, state) : known;

        // The half keeps a whole progress away from the edge of its level.
        var widths = Math.Clamp(Math.Floor(((value - origin) / Width) + 0.5), 1 - Reach, Reach - 1);
        var distance = (uint)Math.Abs(widths);
        var doublings = BitOperations.Log2((distance / EvenLevels) | 1);
        var offset = (int)(distance >> doublings) + (doublings * EvenLevels);
        var level = (Levels / 2) + (widths < 0 ? -offset : offset);
        var column = spans == 1 ? 0 : (int)((long)(state.Time * spansPerTime) & (spans - 1));
        foreach (var edge in environmentEdges)
        {
            column += state.Environment >= edge ? spans : 0;
        }

        if (slow is not null)
        {
            column = (column * slowSizes) + (int)Math.Clamp(state.Sizes[slow.Species] - lowestSlowSize, 0, slowSizes - 1);
        }

        return (column * Levels) + level;
    }

    private static double[] FindEnvironmentEdges(Model model)
    {
        if (model.Noise is { Sd: > 0 } noise)
        {
            return [.. Enumerable.Range(-5, 11).Select(sds => sds * noise.Sd)];
        }

        double[] values = [.. (model.Environment?.Values ?? []).Distinct().Order()];
        var stride = (values.Length / MostEnvironments) + 1;
        return [.. values.Where((_, i) => i > 0 && i % stride == 0)];
    }
}

/// <summary>A species that plain runs seldom see change, and whose change may open a way to the target all the same.</summary>
internal sealed record SlowSpecies(int Species, double UsualSize);

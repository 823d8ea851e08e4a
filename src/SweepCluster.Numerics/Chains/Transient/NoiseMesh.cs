using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>
/// Cuts the values of the noise, in sds, into segments that every grid divides evenly. They are one sd wide, except that they end
/// at each step and corner of a rate, and are halved where a rate does something that the grids might all miss.
/// </summary>
internal sealed class NoiseMesh
{
    public const double FarthestReach = 36;

    private const int SegmentLimit = 400;
    private const double Narrowest = 1.0 / 1024;

    private readonly ProblemAnalysis analysis;
    private readonly ModelDefinition definition;
    private readonly double sd;
    private readonly RateProbe[] probes;
    private readonly List<Interval> segments = [];

    /// <exception cref="NoAnswerException">The segments are too many.</exception>
    public NoiseMesh(ProblemAnalysis analysis, double reach)
    {
        this.analysis = analysis;
        definition = analysis.Model.Definition;
        sd = analysis.Model.Noise!.Sd;
        probes = [.. CreateProbes()];
        double[] breaks = [.. FindBreaks().DefaultIfEmpty()];
        OutermostBreak = breaks.Max(Math.Abs);
        double[] edges = [breaks[0] - (2 * FarthestReach), .. breaks, breaks[^1] + (2 * FarthestReach)];
        foreach (var (low, high) in edges.Zip(edges.Skip(1)))
        {
            var count = Math.Max(1, Math.Ceiling(high - low - 1e-6));
            for (var i = 0; i < count; i++)
            {
                Add(new(low + (i * (high - low) / count), low + ((i + 1) * (high - low) / count)), reach);
            }
        }
    }

    /// <summary>How far from 0 a rate has a step or a corner, within the reach or not.</summary>
    public double OutermostBreak { get; }

    /// <summary>Whether the segments are equal and have no corner inside, so that the error is even in the spacing.</summary>
    public bool IsRegular =>
        segments.TrueForAll(each => Math.Abs(each.High - each.Low - 1) < 1e-5) && !Switches.Any(each => Moves(each, definition));

    private IEnumerable<Expression> Switches =>
        definition.Events.SelectMany(each => TimedRates.Switches(each.Rate.Tree, definition.EnvironmentPosition));

    /// <summary>Whether a step or corner in the noise lies at a value that depends on the state or the time.</summary>
    public static bool Moves(Expression stepped, ModelDefinition definition) =>
        stepped
            .Nodes()
            .OfType<Expression.Variable>()
            .Any(each => each.Position >= definition.FirstSpecies && each.Position != definition.EnvironmentPosition);

    /// <summary>So many cells to each segment, in rising order.</summary>
    public IEnumerable<(double Centre, double Width)> Cells(int points) =>
        from segment in segments
        let width = (segment.High - segment.Low) / points
        from cell in Enumerable.Range(0, points)
        select (segment.Low + ((cell + 0.5) * width), width);

    private static void CheckCount(int count)
    {
        if (count > SegmentLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooMuchWork,
                "the rates change too often with the noise for a grid; use ssa or splitting"
            );
        }
    }

    // Just above the start, where the rates are seldom 0, and further out.
    private IEnumerable<RateProbe> CreateProbes()
    {
        var state = new ModelState(analysis.Model);
        foreach (var rise in new[] { 1, 10, 100 })
        {
            state.MoveTo(Array.ConvertAll(analysis.Question.Start, size => size + rise));
            foreach (var each in definition.Events.Where(each => each.Rate.Uses.Contains(definition.EnvironmentPosition)))
            {
                yield return new(each.Rate.Tree, definition.EnvironmentPosition, state.Variables.ToArray());
            }
        }
    }

    private SortedSet<double> FindBreaks()
    {
        var box = TimedRates.BoxAt(new(analysis.Model));
        var found = new SortedSet<double>();
        foreach (var stepped in Switches.Where(each => !Moves(each, definition)))
        {
            var waiting = new Stack<Interval>([new(-FarthestReach, FarthestReach)]);
            for (var tried = 0; waiting.TryPop(out var range); tried++)
            {
                // Finding one takes about a hundred ranges.
                CheckCount(tried / 200);
                box[^1] = new(range.Low * sd, range.High * sd);
                var values = Interval.Of(stepped, box);
                var middle = TimedRates.Middle(range);
                if (values.Low != values.High && range.High - range.Low > 1e-8)
                {
                    waiting.Push(range with { Low = middle });
                    waiting.Push(range with { High = middle });
                }
                else if (values.Low != values.High && found.GetViewBetween(middle - 1e-6, middle + 1e-6).Count == 0)
                {
                    found.Add(middle);
                }
            }
        }

        return found;
    }

    private void Add(Interval segment, double reach)
    {
        analysis.Cancellation.ThrowIfCancellationRequested();
        if (segment.High < -reach || segment.Low > reach)
        {
            return;
        }

        // What lies at the very ends belongs to the neighbours.
        var inside = new Interval((segment.Low + 1e-7) * sd, (segment.High - 1e-7) * sd);
        if (segment.High - segment.Low <= Narrowest || probes.All(probe => IsSmooth(probe, inside)))
        {
            segments.Add(segment);
            CheckCount(segments.Count);
            return;
        }

        var middle = TimedRates.Middle(segment);
        Add(segment with { High = middle }, reach);
        Add(segment with { Low = middle }, reach);
    }

    // The segments must not depend on the reach, so a probe remembers only the middle of the noise.
    private bool IsSmooth(RateProbe probe, Interval range)
    {
        probe.Restart();
        probe.Examine(new(-sd, sd));
        return probe.Examine(range).IsSmooth;
    }
}

using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>
/// The largest likelihood at each value of one parameter, followed outward from the maximum. Its distance from there is
/// √(2·drop in the log-likelihood), which is nearly straight in the parameter, and is 1.96 at the ends of the 95% interval.
/// </summary>
internal sealed class Profile
{
    // The values lie about this far apart in distance, up to a little past the interval.
    private const double Spacing = 0.5;
    private const double Farthest = 2.1;
    private const double LongestFirstStep = 0.05;
    private const double MostGrowth = 2.5;
    private const int MostValues = 60;
    private const double EndTolerance = 2e-5;
    private const double ClimbTolerance = 1e-6;

    // A parabola is this near its top over a fourteenth of its interval. A profile that is so over twice as much is flat.
    private const double FlatDrop = 0.01;
    private const double FlatShare = 0.15;

    private readonly LikelihoodSurface surface;
    private readonly Summit summit;
    private readonly int coordinate;
    private readonly NewtonAscent ascent;
    private readonly List<Summit> points;

    /// <param name="steps">As for <see cref="NewtonAscent"/>.</param>
    public Profile(LikelihoodSurface surface, Summit summit, int coordinate, double[] steps)
    {
        this.surface = surface;
        this.summit = summit;
        this.coordinate = coordinate;
        ascent = new(surface, [.. Enumerable.Range(0, steps.Length).Where(i => i != coordinate)], [.. steps]);
        points = [summit];

        // One standard error with the others held, which is never more than with them free.
        var first = Math.Min(
            LongestFirstStep,
            summit.Information?[coordinate, coordinate] is > 0 and var held ? 1 / Math.Sqrt(held) : 1
        );
        Low = FindEnd(-first);
        High = FindEnd(first);
    }

    /// <summary>As a fraction of the range; null if that ends first, or there is a doubt.</summary>
    public double? Low { get; }

    /// <inheritdoc cref="Low"/>
    public double? High { get; }

    /// <summary>Why an end of the interval was not found, although the range had not ended; otherwise null.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Those with a likelihood, in rising order.</summary>
    public IEnumerable<Summit> Points => points.Where(each => double.IsFinite(each.Log)).OrderBy(PlaceOf);

    /// <summary>Whether a good part of the interval is as likely as the estimate.</summary>
    public bool IsFlat
    {
        get
        {
            var top = points.Where(each => summit.Log - each.Log < FlatDrop).Select(PlaceOf);
            return top.Max() - top.Min() > FlatShare * ((High ?? 1) - (Low ?? 0));
        }
    }

    private double PlaceOf(Summit point) => point.At[coordinate];

    private double DistanceOf(Summit point) => Math.Sqrt(2 * Math.Max(0, summit.Log - point.Log));

    private double? FindEnd(double step)
    {
        var (before, last) = (summit, summit);
        (Summit Inner, Summit Outer)? bracket = null;
        for (var count = 0; count < MostValues && DistanceOf(last) < Farthest && PlaceOf(last) != (step > 0 ? 1 : 0); count++)
        {
            (before, last) = (last, Climb(Math.Clamp(PlaceOf(last) + step, 0, 1), last, before));
            bracket ??= DistanceOf(last) > Risk.NormalQuantile ? (before, last) : null;
            var rise = DistanceOf(last) - DistanceOf(before);
            step *= rise > Spacing / MostGrowth ? Math.Max(Spacing / rise, 1 / MostGrowth) : MostGrowth;
        }

        return bracket is var (inner, outer) ? Narrow(inner, outer) : null;
    }

    // Regula falsi in the distance, with the Illinois rule, and bisection while the outer end has none.
    private double? Narrow(Summit inner, Summit outer)
    {
        var (below, above) = (Risk.NormalQuantile - DistanceOf(inner), DistanceOf(outer) - Risk.NormalQuantile);
        bool? wasInside = null;
        for (var count = 0; count < MostValues; count++)
        {
            var share = double.IsFinite(above) ? below / (below + above) : 0.5;
            var point = Climb(PlaceOf(inner) + (share * (PlaceOf(outer) - PlaceOf(inner))), inner, outer);
            var excess = DistanceOf(point) - Risk.NormalQuantile;
            if (Math.Abs(excess) < EndTolerance && point.HasConverged)
            {
                return PlaceOf(point);
            }

            var fading = wasInside == excess < 0 ? 0.5 : 1;
            (inner, outer, below, above) =
                excess < 0 ? (point, outer, -excess, above * fading) : (inner, point, below * fading, excess);
            wasInside = excess < 0;
            if (Math.Abs(PlaceOf(outer) - PlaceOf(inner)) < EndTolerance * Math.Abs(PlaceOf(inner) - PlaceOf(summit)))
            {
                break;
            }
        }

        // The profile has a step here, which is the interval's end if the likelihood beyond it is known.
        var isKnown = !double.IsNaN(surface.At(outer.At).Log);
        if (isKnown && (outer.HasConverged || double.IsNegativeInfinity(outer.Log)))
        {
            return PlaceOf(inner);
        }

        Doubt = isKnown ? $"the search has not converged at {surface.Describe(outer.At)}" : $"{surface.LastRefusal}";
        return null;
    }

    // The others start on the line through two known points, or where they were if that is better.
    private Summit Climb(double place, Summit near, Summit other)
    {
        var share = near == other || !double.IsFinite(other.Log) ? 0 : (place - PlaceOf(near)) / (PlaceOf(other) - PlaceOf(near));
        double[] Along(double part) =>
            [.. near.At.Select((each, i) => i == coordinate ? place : Math.Clamp(each + (part * (other.At[i] - each)), 0, 1))];
        var (at, log) = (Along(share), surface[Along(share)]);
        if (share != 0 && !(near.Log - log < 1) && surface[Along(0)] is var unmoved && unmoved > log)
        {
            (at, log) = (Along(0), unmoved);
        }

        points.Add(ascent.Climb(at, log, ClimbTolerance));
        return points[^1];
    }
}

using MathNet.Numerics.LinearAlgebra;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>Turns a maximum and its profiles into estimates, and says where they are not what they seem.</summary>
internal sealed class FitReview(LikelihoodSurface surface, Summit summit, Profile[] profiles)
{
    // Beyond this correlation, a parameter is known ten times better with the other held than it is.
    private const double HighCorrelation = 0.995;

    // Two flat parameters make up for each other if they are correlated by this much with all the others held.
    private const double TradeOff = 0.1;

    // Of the information with 1 on its diagonal, smaller eigenvalues are within the error of differences along the axes.
    private const double LeastEigenvalue = 1e-4;

    // An estimate so near the end of its range, as a share of its interval, is at it.
    private const double Nearness = 1e-7;

    private readonly FitRange[] ranges = surface.Ranges;

    private IEnumerable<int> All => Enumerable.Range(0, ranges.Length);

    public Fit ToFit()
    {
        var (free, covariance) = FindCovariance();
        List<Remark> remarks = [.. Remark.Of(surface.At(summit.At).Outcome.Explanation)];
        if (!summit.HasConverged)
        {
            var cause =
                summit.Information is null && surface.LastRefusal is { } refusal
                    ? $"{refusal}"
                    : "the likelihood may not be smooth";
            remarks.Add(
                new(
                    ReasonCode.NotConverged,
                    $"the search has not converged, so the estimates are only the best values found: {cause}"
                )
            );
        }

        ParameterEstimate Estimate(int i)
        {
            var (range, profile, place) = (ranges[i], profiles[i], free.IndexOf(i));
            var hasError = covariance is not null && place >= 0 && !profile.IsFlat;
            double? ValueAt(double? fraction) => fraction is { } known ? range.At(known) : null;
            return new(
                range.At(IsAtEnd(i) ? Math.Round(summit.At[i]) : summit.At[i]),
                hasError ? Math.Sqrt(covariance![place, place]) * range.SlopeAt(summit.At[i]) : null,
                ValueAt(profile.Low),
                ValueAt(profile.High),
                [.. RemarksOn(i), .. hasError ? OnCorrelation(place, free, covariance!) : []],
                [.. profile.Points.Select(point => range.At(point.At[i]))],
                [.. profile.Points.Select(point => point.Log)]
            );
        }

        return new(Status.Ok, [.. remarks], summit.Log, [.. All.Select(Estimate)]);
    }

    private bool IsAtEnd(int i) =>
        Math.Min(summit.At[i], 1 - summit.At[i]) <= Nearness * ((profiles[i].High ?? 1) - (profiles[i].Low ?? 0));

    private double Normalised(int i, int j) =>
        summit.Information![i, j] / Math.Sqrt(Math.Abs(summit.Information[i, i] * summit.Information[j, j]));

    // Of the parameters inside their ranges. Flat ones are held, one after another, until the rest can be told apart.
    private (List<int> Free, Matrix<double>? Covariance) FindCovariance()
    {
        var free = All.Where(i => !IsAtEnd(i) && summit.Information?[i, i] > 0).ToList();
        while (summit.HasConverged && free.Count > 0)
        {
            var normalised = Matrix<double>.Build.Dense(free.Count, free.Count, (i, j) => Normalised(free[i], free[j]));
            var least = normalised.Evd(Symmetricity.Symmetric).EigenValues.Min(each => each.Real);
            var flat = free.FindLastIndex(i => profiles[i].IsFlat);
            if (least > LeastEigenvalue || flat < 0)
            {
                double Scale(int i) => Math.Sqrt(summit.Information![free[i], free[i]]);
                return (free, least > 0 ? normalised.Inverse().MapIndexed((i, j, each) => each / Scale(i) / Scale(j)) : null);
            }

            free.RemoveAt(flat);
        }

        return (free, null);
    }

    private IEnumerable<Remark> RemarksOn(int i)
    {
        var (name, profile) = (ranges[i].Name, profiles[i]);
        if (profile.IsFlat)
        {
            var partners = All.Where(j => j != i && profiles[j].IsFlat && summit.Information is not null)
                .Where(j => Math.Abs(Normalised(i, j)) > TradeOff)
                .ToList();
            var names = string.Join(" and ", partners.Append(i).Order().Select(j => ranges[j].Name));
            yield return new(
                ReasonCode.NotIdentifiable,
                partners.Count > 0
                    ? $"the data cannot tell {names} apart, so these estimates are one of many that fit as well; give one a value"
                    : $"the data say next to nothing of {name}: many other values fit as well"
            );
        }

        if (IsAtEnd(i))
        {
            yield return new(
                ReasonCode.EstimateAtBound,
                $"{name} is at the {(summit.At[i] < 0.5 ? "lower" : "upper")} end of its range, where it has no standard error; "
                    + "widen the range if the model allows"
            );
        }

        if (profile.Doubt is { } doubt)
        {
            yield return new(ReasonCode.NotConverged, $"an end of the interval of {name} was not found: {doubt}");
        }
    }

    private IEnumerable<Remark> OnCorrelation(int place, List<int> free, Matrix<double> covariance) =>
        from other in Enumerable.Range(0, free.Count)
        let correlation = covariance[place, other] / Math.Sqrt(covariance[place, place] * covariance[other, other])
        where other != place && Math.Abs(correlation) > HighCorrelation
        select new Remark(
            ReasonCode.HighCorrelation,
            $"the data can hardly tell {ranges[free[Math.Min(place, other)]].Name} and {ranges[free[Math.Max(place, other)]].Name} "
                + $"apart: their estimates have the correlation {NumberText.Rounded(correlation, 5)}"
        );
}

using MathNet.Numerics.LinearAlgebra;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>
/// Adapts a <see cref="Proposal"/> to a posterior. It starts from the curvature at the maximum and from the profiles. Each round
/// draws from the latest proposal, weighs the draws of all rounds against all the proposals together, and fits a mixture to them,
/// whose parts can follow a ridge that bends.
/// </summary>
/// <param name="uniform">As for <see cref="FitSearch"/>.</param>
internal sealed class PosteriorSampler(LikelihoodSurface surface, Func<int, Func<long, double>> uniform)
{
    private const int DrawsPerParameter = 96;
    private const int FewestRounds = 2;
    private const int MostRounds = 10;

    // A round whose effective number is this share of its draws needs no other.
    private const double GoodShare = 0.6;

    // A part is fitted to at least so many effective draws for each parameter. With fewer for one, the weights are flattened.
    private const int EffectivePerParameter = 12;
    private const int MostParts = 8;
    private const int MixtureIterations = 40;

    // This share of the draws come from the whole posterior's shape made this much wider, so that no weight can be huge.
    private const double WideShare = 0.06;
    private const double Widening = 1.5;

    // The variance of a uniform fraction's logit, π²/3.
    private const double PriorVariance = 3.29;

    private readonly int dimensions = surface.Ranges.Length;
    private readonly List<Proposal> proposals = [];
    private readonly List<(double[] Logits, double LogPosterior)> draws = [];

    public Proposal Adapt(Summit summit, Profile[] profiles)
    {
        using var stage = StageTracker.Enter("adapting the draws to the posterior");
        var coordinates = Enumerable.Range(0, dimensions + 1).Select(uniform).ToArray();
        var count = DrawsPerParameter * (dimensions + 1);
        var proposal = Begin(summit, profiles);
        for (var round = 1; ; round++)
        {
            proposals.Add(proposal);
            for (var i = 0; i < count; i++)
            {
                var logits = proposal.Draw([.. coordinates.Select(coordinate => coordinate(draws.Count))]);
                var log = surface.At(Array.ConvertAll(logits, DrawDistribution.Logistic), draws.Count + 1).Log;
                draws.Add((logits, double.IsFinite(log) ? log + Proposal.LogPrior(logits) : double.NegativeInfinity));
            }

            var latest = draws[^count..].Select(draw => draw.LogPosterior - proposal.LogDensity(draw.Logits));
            var isGood = round >= FewestRounds && Effective(ToWeights([.. latest], 1)) > GoodShare * count;
            var logs = draws.ConvertAll(draw =>
                draw.LogPosterior - Proposal.LogSum(proposals.Select(each => each.LogDensity(draw.Logits))) + Math.Log(round)
            );
            proposal = logs.Count(double.IsFinite) > EffectivePerParameter * dimensions ? Refit(logs) : proposal;
            if (isGood || round == MostRounds)
            {
                var evidence = Proposal.LogSum(logs) - Math.Log(logs.Count);
                return proposal with { LogEvidence = double.IsFinite(evidence) ? evidence : summit.Log };
            }
        }
    }

    private static double[] ToWeights(List<double> logs, double power)
    {
        var total = Proposal.LogSum(logs.Select(log => power * log));
        return [.. logs.Select(log => Math.Exp((power * log) - total))];
    }

    private static double Effective(double[] weights) => 1 / weights.Sum(weight => weight * weight);

    // A part at the maximum, and one at some points of each profile, which lead along whatever ridge there is.
    private Proposal Begin(Summit summit, Profile[] profiles)
    {
        const double ShareOfInterval = 0.1;
        const double MostDrop = 2;
        var margins = Array.ConvertAll(profiles, profile => ShareOfInterval * ((profile.High ?? 1) - (profile.Low ?? 0)));
        var information = summit.Information ?? Matrix<double>.Build.Dense(dimensions, dimensions);
        ProposalPart PartAt(double[] at, double share)
        {
            double[] inside = [.. at.Select((each, i) => Math.Clamp(each, margins[i], 1 - margins[i]))];
            var slopes = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(inside, each => each * (1 - each)));
            var principal = (slopes * information * slopes).Evd(Symmetricity.Symmetric);
            var variances = principal.EigenValues.Select(each => 1 / (Math.Abs(each.Real) + (1 / PriorVariance)));
            var covariance =
                principal.EigenVectors
                * Matrix<double>.Build.DenseOfDiagonalArray([.. variances])
                * principal.EigenVectors.Transpose();
            return ProposalPart.Of(share, Vector<double>.Build.DenseOfEnumerable(inside.Select(FitSearch.Logit)), covariance);
        }

        var along = profiles.SelectMany(profile => profile.Points).Where(point => summit.Log - point.Log < MostDrop).ToList();
        return new([PartAt(summit.At, 0.5), .. along.Select(point => PartAt(point.At, 0.5 / along.Count))]);
    }

    private Proposal Refit(List<double> logs)
    {
        const double Flattening = 0.8;
        var least = EffectivePerParameter * dimensions;
        var weights = ToWeights(logs, 1);
        for (var power = Flattening; Effective(weights) < least; power *= Flattening)
        {
            weights = ToWeights(logs, power);
        }

        var effective = Effective(weights);
        var whole = Moments(weights, effective, null);
        var count = (int)Math.Clamp(effective / least / 2, 1, MostParts);
        var memberships = SplitAlongLongestAxis(weights, whole, count);
        ProposalPart[] parts = [];
        for (var iteration = 0; iteration < MixtureIterations; iteration++)
        {
            parts =
            [
                .. from membership in memberships
                let own = weights.Select((weight, i) => weight * membership[i]).ToArray()
                where own.Sum() * effective > 1
                let moments = Moments(own, own.Sum() * effective, whole.Covariance / (count * count))
                select ProposalPart.Of(own.Sum(), moments.Mean, moments.Covariance),
            ];
            var densities = draws.ConvertAll(draw => ToWeights([.. parts.Select(part => part.LogDensity(draw.Logits))], 1));
            memberships = [.. parts.Select((_, place) => densities.Select(each => each[place]).ToArray())];
        }

        var total = parts.Sum(part => part.Share);
        return new(
            [
                .. parts.Select(part => part with { Share = (1 - WideShare) * part.Share / total }),
                ProposalPart.Of(WideShare, whole.Mean, whole.Covariance * Widening * Widening),
            ]
        );
    }

    // For each part, 1 at its draws and 0 at the others.
    private double[][] SplitAlongLongestAxis(double[] weights, (Vector<double> Mean, Matrix<double> Covariance) whole, int count)
    {
        var axis = whole.Covariance.Evd(Symmetricity.Symmetric).EigenVectors.Column(dimensions - 1);
        double[][] memberships = [.. Enumerable.Range(0, count).Select(_ => new double[weights.Length])];
        var below = 0.0;
        foreach (var i in Enumerable.Range(0, weights.Length).OrderBy(i => axis.Zip(draws[i].Logits, (a, z) => a * z).Sum()))
        {
            memberships[Math.Min(count - 1, (int)(below * count))][i] = 1;
            below += weights[i];
        }

        return memberships;
    }

    // The prior counts as one draw, which keeps a part from shrinking onto a few.
    private (Vector<double> Mean, Matrix<double> Covariance) Moments(double[] weights, double effective, Matrix<double>? prior)
    {
        const double LeastVariance = 1e-12;
        var total = weights.Sum();
        double Mean(Func<double[], double> of) => weights.Select((weight, i) => weight * of(draws[i].Logits)).Sum() / total;
        var mean = Vector<double>.Build.Dense(dimensions, i => Mean(z => z[i]));
        var centre = mean.ToArray();
        var covariance = Matrix<double>.Build.Dense(dimensions, dimensions, (i, j) =>
            Mean(z => (z[i] - centre[i]) * (z[j] - centre[j])) + (i == j ? LeastVariance : 0)
        );
        return (mean, prior is null ? covariance : ((covariance * effective) + prior) / (effective + 1));
    }
}

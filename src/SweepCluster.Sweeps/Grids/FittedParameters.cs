using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Methods.Fitting;

namespace SweepCluster.Sweeps.Grids;

/// <summary>
/// A grid's fitted parameters. A point has them at their estimates, or with draws at a draw from their posterior. Scenarios that
/// differ only in what the likelihood does not read share one fit.
/// </summary>
internal sealed class FittedParameters : SharedSearch
{
    private readonly Grid grid;
    private readonly ParameterSet parameters;
    private readonly GridLikelihood likelihood;
    private readonly FitRange[] ranges;
    private readonly Func<double, double>[] uniforms;
    private readonly ContentKey key;

    /// <exception cref="SweepFileException">The rest of the file does not go with them.</exception>
    public FittedParameters(Grid grid, GridLikelihood likelihood)
    {
        this.grid = grid;
        this.likelihood = likelihood;
        parameters = grid.Parameters;

        // By name, so that the order of the file's lines changes no digit.
        Positions = [.. parameters.Fitted.OrderBy(at => parameters.Names[at], StringComparer.Ordinal)];
        ranges = [.. Positions.Select(at => parameters.All[at].Fit!)];
        Check();
        var draws = parameters.Draws;
        uniforms = draws is null
            ? []
            : [.. Enumerable.Range(0, ranges.Length + 1).Select(dimension => draws.Uniform(dimension, 0, ""))];
        key = default(ContentKey).With($"{Name} {draws is null} {(ReadsDraws ? draws!.Seed : 0)}", Fit.AlgorithmVersion);
        key = ranges.Aggregate(key, (sum, range) => sum.With(range.Name, range.From, range.To, range.IsLog ? 1 : 0));
    }

    public override string Name => Fit.AlgorithmName;

    public override string Title => $"fit {string.Join(", ", parameters.Fitted.Select(at => parameters.Names[at]))}";

    public override IReadOnlyList<int> Positions { get; }

    /// <summary>Whether the likelihood reads a parameter that is drawn and not fitted.</summary>
    public bool ReadsDraws => parameters.Draws is not null && likelihood.Reads(parameters.DrawPosition);

    protected override Type ResultType => typeof(Fit);

    public override Guid KeyOf(long index) => key.With($"{likelihood.KeyOf(index, parameters.CentreOf(index)).ToGuid()}").ToGuid();

    public Fit FitAt(long index, CancellationToken cancellation) => (Fit)Find(index, cancellation);

    public override Estimate? Apply(long index, double[] values, CancellationToken cancellation)
    {
        var fit = FitAt(index, cancellation);
        if (fit.FindRefusal() is { } refusal)
        {
            return new(refusal.Status, refusal.Explanation?.After("no fit: "));
        }

        var found = fit.Posterior is null
            ? fit.Estimates.Select(each => each.Value)
            : ranges.Zip(LogitsOf(fit.Posterior, values), (range, logit) =>
                ParameterSet.Tidy(range.At(DrawDistribution.Logistic(logit)))
            );
        parameters.Follow(index, values, Positions.Zip(found).ToDictionary()).CopyTo(values, 0);
        return null;
    }

    /// <summary>
    /// The importance weight of a draw from the posterior; NaN if it is not known. Where the model makes no sense it is 0.
    /// </summary>
    public double WeightOf(long index, double[] values, Func<Likelihood> find, CancellationToken cancellation)
    {
        if (Positions.Any(at => double.IsNaN(values[at])))
        {
            return double.NaN;
        }

        var (posterior, found) = (FitAt(index, cancellation).Posterior!, find());
        return found.Outcome.Status == Status.Failed
            ? 0
            : ParameterSet.Tidy(posterior.WeightOf(LogitsOf(posterior, values), found.Log));
    }

    // Whatever where reads varies too, since it may drop all the others that share a fit.
    protected override IEnumerable<long> Candidates()
    {
        var readByWhere = parameters.WithInputs(grid.Rules.Where?.Formula.Uses.ToArray() ?? []);
        var varied = readByWhere.Union(likelihood.Inputs.Where(likelihood.Reads)).ToHashSet();
        varied.Remove(parameters.DrawPosition);
        return parameters.IndicesVarying(varied, int.MaxValue).Where(index => grid.ListDraws(index).Any());
    }

    protected override object Search(long index, CancellationToken cancellation)
    {
        using var stage = StageTracker.Enter("fitting");
        var centre = parameters.CentreOf(index);
        double[] ValuesAt(IEnumerable<double> fitted, int draw)
        {
            var moved = Positions.Zip(fitted).ToDictionary();
            return parameters.Follow(
                index,
                centre,
                ReadsDraws ? new Dictionary<int, double>(moved) { [parameters.DrawPosition] = draw } : moved
            );
        }

        Likelihood Evaluate(double[] fitted, double allowance, int draw) =>
            likelihood.At(index, ValuesAt(fitted, draw), cancellation, allowance);

        // No estimate depends on the sweep's seed.
        var fit = new FitSearch(ranges, Evaluate, dimension => DrawSet.Coordinate(dimension, seed: 0)).Run(
            parameters.Draws is not null
        );
        return fit.Status == Status.Ok
            ? fit with
            {
                Counts = CountBands.Find(
                    likelihood.ModelAt(index, ValuesAt(fit.Estimates.Select(each => each.Value), 0)),
                    cancellation
                ),
            }
            : fit;
    }

    protected override double SecondsOf(object result) => ((Fit)result).Seconds;

    private double[] LogitsOf(Proposal posterior, double[] values) =>
        posterior.Draw([.. uniforms.Select(uniform => uniform(values[parameters.DrawPosition]))]);

    private void Check()
    {
        foreach (var unread in Positions.Where(at => !likelihood.Reads(at)).Select(at => parameters.All[at]))
        {
            throw new SweepFileException(
                InputCode.BadDependence,
                unread.Line,
                $"{unread.Name} cannot be fitted, since the counts do not depend on it",
                "Use it in the model or under data. The start, the target and the failure have no part in the likelihood."
            );
        }

        if (grid.Rules.Where is { } where && parameters.WithInputs(where.Formula.Uses).Overlaps(Positions))
        {
            throw new SweepFileException(
                InputCode.BadDependence,
                where.Line,
                "where depends on a fitted parameter, which is estimated only at the points that where keeps",
                "Limit it with its from and to, or filter the results in SQL."
            );
        }
    }
}

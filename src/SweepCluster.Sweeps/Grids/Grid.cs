using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A sweep's points, addressed by index and never held in memory.</summary>
internal sealed class Grid
{
    public const double PointLimit = 1e9;

    private readonly GridRules rules;
    private readonly ProblemFactory problems;

    // The parameters that play no part in what is asked, such as a replicate's or a draw's number, in the order of their names.
    private readonly int[] replicatePositions;

    public Grid(ParameterSet parameters, GridRules rules, IModelFamily family)
    {
        if (parameters.Combinations > PointLimit)
        {
            throw new SweepFileException(
                InputCode.OverLimit,
                parameters.All[0].Line,
                $"the grid has {NumberText.Rounded(parameters.Combinations, 10)} points, "
                    + $"over the limit of {NumberText.Rounded(PointLimit)}",
                "Use fewer values, or split the sweep."
            );
        }

        if (rules.Where is { Formula.IsCondition: false } where)
        {
            throw new SweepFileException(
                InputCode.BadCondition,
                where.Line,
                $"where: '{where.Formula.Text}' is not a condition",
                "Compare something, as in r < N/10."
            );
        }

        this.rules = rules;
        OwnModel = family as ModelDefinition;
        problems = new(parameters, family, rules.Question, rules.SeeksMoments);
        Parameters = parameters;
        Size = parameters.Size;
        Data = rules.Data is null ? null : new(rules.Data, parameters, rules, OwnModel, problems);
        Fitted = parameters.Fitted.Length == 0 ? null : new(this, Data!);
        SolvedParameter? solved = parameters.All.Any(each => each.Solver is not null)
            ? new(parameters, rules, OwnModel, problems)
            : null;
        Averaged = solved?.Solver.Requirement.IsAveraged == true ? new(this, solved) : null;
        Solved = Averaged is null ? solved : null;
        Searches = [.. new SharedSearch?[] { Fitted, Averaged }.OfType<SharedSearch>()];
        var readBySizes = rules.All.Where(rule => rule != rules.Where).SelectMany(rule => rule.Formula.Uses);
        var effective = parameters.WithInputs(problems.Family.Inputs.Concat(readBySizes).Concat(parameters.Structural));
        var readByModel = parameters.WithInputs(problems.Family.Inputs);
        effective.Remove(parameters.DrawPosition);
        QuestionOnly = [.. Enumerable.Range(0, parameters.All.Count).Where(effective.Contains).Except(readByModel)];
        replicatePositions =
        [
            .. Enumerable
                .Range(0, parameters.All.Count)
                .Where(position => !effective.Contains(position) && parameters.All[position].Formula is null)
                .OrderBy(position => parameters.Names[position], StringComparer.Ordinal),
        ];
    }

    public ParameterSet Parameters { get; }

    public GridRules Rules => rules;

    /// <summary>Null for the Allee model.</summary>
    public ModelDefinition? OwnModel { get; }

    /// <summary>Null unless a parameter is solved for at each point.</summary>
    public SolvedParameter? Solved { get; }

    /// <summary>Null unless one is solved for over the draws of each scenario.</summary>
    public AveragedSolve? Averaged { get; }

    /// <summary>Null without counts.</summary>
    public GridLikelihood? Data { get; }

    /// <summary>Null if no parameter is fitted.</summary>
    public FittedParameters? Fitted { get; }

    /// <summary>Those that the points wait for, each after the ones that it needs.</summary>
    public IReadOnlyList<SharedSearch> Searches { get; }

    /// <summary>Whether its draws do not count alike.</summary>
    public bool HasWeights => Parameters.Draws is { } draws && (Fitted is not null || draws.Weights is not null);

    /// <summary>The number of indices. With a <c>where</c>, fewer of them are points.</summary>
    public long Size { get; }

    /// <summary>The positions of the parameters that only the start, the target, the failure, a ceiling or an index reads.</summary>
    public int[] QuestionOnly { get; }

    /// <summary>The key from which a point's random numbers start, so that points that ask the same draw independently.</summary>
    /// <param name="asked">The key of what the point asks.</param>
    public ContentKey RandomKey(Point point, ContentKey asked)
    {
        var key = replicatePositions.Aggregate(asked, (sum, at) => sum.With($"${Parameters.Names[at]}", point.Values[at]));
        var replicate = Parameters.ReplicateAt(point.Index);
        return replicate == 0 ? key : key.With("replicate", replicate);
    }

    /// <exception cref="SweepFileException">The start has already failed at every point.</exception>
    public void CheckStarts(CancellationToken cancellation)
    {
        var asked = rules.All.Where(rule => rule != rules.Where).SelectMany(rule => rule.Formula.Uses);
        var searched = Searches.SelectMany(search => search.Positions).Append(Solved?.Position ?? -1);
        if (rules.Failure is not { } failure || Parameters.WithInputs(asked).Overlaps(searched))
        {
            return;
        }

        ModelState? start = null;
        Exit? exit = null;
        foreach (var point in ListAsWritten(0, Size, cancellation))
        {
            var question = point.Problem.Question;
            exit = question.Failure;
            start = new(point.Problem.Model);
            start.MoveTo(question.Start);
            if (!point.Problem.CanRun || question.Classify(start) != RunStatus.Failure)
            {
                return;
            }
        }

        if (start is not null)
        {
            var scope = Size > 1 ? " at every point" : "";
            var side =
                exit is SizeExit size && !failure.IsCondition
                    ? $", which means {size.Size} or {(size.IsUpward ? "more" : "fewer")}"
                    : "";
            throw new SweepFileException(
                InputCode.BadValue,
                failure.Line,
                $"the start has already failed{scope}: {start.DescribeSizes()} meets the failure{side}",
                "Give a start between the failure and the target, or another failure."
            );
        }
    }

    public SweepFileException NoPointsError() =>
        new(InputCode.NoPoints, rules.Where?.Line, "where leaves no point", "Loosen the condition or widen the ranges.");

    /// <exception cref="SweepFileException">A formula gives a value that is not allowed.</exception>
    public IEnumerable<Point> Points(long first, long end, CancellationToken cancellation = default) =>
        List(first, end, cancellation).Select(point => Solved?.At(point, Solved.Solve(point)) ?? point);

    /// <summary>
    /// The points with what their shared searches find, which are made here unless they have been restored. A parameter that is
    /// solved for at each point stands at the start of its range.
    /// </summary>
    /// <exception cref="SweepFileException">A formula gives a value that is not allowed.</exception>
    public IEnumerable<Point> List(long first, long end, CancellationToken cancellation) =>
        Searches.Count == 0 ? ListAsWritten(first, end, cancellation) : ListAsWritten(first, end, cancellation).Select(Search);

    /// <summary>The points before any search: a fitted parameter stands at its first guess.</summary>
    /// <exception cref="SweepFileException">A formula gives a value that is not allowed.</exception>
    public IEnumerable<Point> ListAsWritten(long first, long end, CancellationToken cancellation)
    {
        var values = new double[Parameters.All.Count];
        for (var index = first; index < end; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Parameters.Evaluate(index, values);
            if (Keeps(values))
            {
                double[] own = [.. values];
                yield return new(index, own, problems.Create(index, own, cancellation)) { Labels = Parameters.LabelsAt(index) };
            }
        }
    }

    /// <summary>The combinations that <c>where</c> keeps of one index's scenario, before any search.</summary>
    public IEnumerable<(long Index, double[] Values)> ListDraws(long index)
    {
        var first = index - (index % Parameters.DrawsPerScenario);
        for (var each = first; each < first + Parameters.DrawsPerScenario; each++)
        {
            var values = new double[Parameters.All.Count];
            Parameters.Evaluate(each, values);
            if (Keeps(values))
            {
                yield return (each, values);
            }
        }
    }

    /// <summary>Whether a point is the first of its scenario.</summary>
    public bool OpensScenario(long index) =>
        rules.Where is null ? index % Parameters.DrawsPerScenario == 0 : ListDraws(index).First().Index == index;

    public bool Keeps(long index)
    {
        var values = new double[Parameters.All.Count];
        Parameters.Evaluate(index, values);
        return Keeps(values);
    }

    /// <summary>Null unless it <see cref="HasWeights"/>, and NaN if it is not known.</summary>
    /// <param name="likelihood">Gives that at these values.</param>
    public double? WeightOf(long index, double[] values, Func<Likelihood> likelihood, CancellationToken cancellation) =>
        !HasWeights
            ? null
            : (Parameters.Draws!.Weights?[index % Parameters.DrawsPerScenario] ?? 1)
                * (Fitted?.WeightOf(index, values, likelihood, cancellation) ?? 1);

    /// <summary>A point whose searches have given nothing. What depends on them is NaN, and each method says why.</summary>
    public Point WithoutSearches(Point listed, Estimate reason) => Refuse(listed, listed.Values, Searches, reason);

    /// <summary>
    /// The problems at points that differ in these parameters: all of those, or so many from all over the grid. Nothing is
    /// searched or solved, and a point that is not allowed is left for the plan to report.
    /// </summary>
    public IEnumerable<(long Index, Problem Problem)> Survey(IEnumerable<int> positions, int most)
    {
        var varied = Parameters.WithInputs(positions.Concat(rules.Where?.Formula.Uses.ToArray() ?? []));
        foreach (var index in Parameters.IndicesVarying(varied, most))
        {
            var values = new double[Parameters.All.Count];
            Parameters.Evaluate(index, values);
            if (rules.Where?.Formula.Evaluate(values) is null or > 0 or < 0 && problems.TryBuild(values) is { } problem)
            {
                yield return (index, problem);
            }
        }
    }

    private Point Search(Point listed)
    {
        var cancellation = listed.Analysis.Cancellation;
        double[] values = [.. listed.Values];
        foreach (var (place, search) in Searches.Index())
        {
            if (search.Apply(listed.Index, values, cancellation) is { } refusal)
            {
                return Refuse(listed, values, Searches.Skip(place), refusal);
            }
        }

        try
        {
            return new(listed.Index, values, problems.Create(listed.Index, values, cancellation)) { Labels = listed.Labels };
        }
        catch (SweepFileException error)
        {
            // The tails of a posterior reach the corners of the ranges, where a model may make no sense.
            var status = Fitted is not null && Parameters.Draws is not null ? Status.Undefined : Status.Failed;
            return problems.Refuse(
                listed,
                values,
                new(status, new(ReasonCode.BadParameter, $"{error.Message}; narrow the range, or fix the formula"))
            );
        }
    }

    private Point Refuse(Point listed, double[] values, IEnumerable<SharedSearch> lacking, Estimate reason)
    {
        var unknown = Parameters.WithFollowers(lacking.SelectMany(search => search.Positions));
        return problems.Refuse(listed, [.. values.Select((value, at) => unknown.Contains(at) ? double.NaN : value)], reason);
    }

    private bool Keeps(double[] values) =>
        rules.Where is not { } where
        || where.Formula.Evaluate(values) switch
        {
            double.NaN => throw problems.Error(where.Key, where.Line, double.NaN, values, "true or false"),
            var truth => truth != 0,
        };
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A grid's solved parameter. The grid lists each point with it at the start of its range, and this moves it.</summary>
internal sealed class SolvedParameter
{
    private readonly ParameterSet parameters;
    private readonly ProblemFactory problems;
    private readonly ParameterSolver solver;
    private readonly int position;

    /// <exception cref="SweepFileException">The rest of the file does not go with it.</exception>
    public SolvedParameter(ParameterSet parameters, GridRules rules, ModelDefinition? ownModel, ProblemFactory problems)
    {
        this.parameters = parameters;
        this.problems = problems;
        position = parameters.All.Index().Single(each => each.Item.Solver is not null).Index;
        solver = parameters.All[position].Solver!;
        Check(rules, ownModel);

        // A point's own key is of one value, at which two dates may be one or a term may vanish. These hold for every value.
        var range = solver.Range;
        var names = ownModel?.Variables ?? [.. parameters.Names, "n"];
        var version = ParameterSolver.AlgorithmVersion;
        var key = (ownModel?.Key ?? default)
            .With(ParameterSolver.AlgorithmName, version, range.From, range.To, range.IsLog ? 1 : 0, range.Step ?? 0)
            .With($"{solver.Name}: {solver.Requirement.Formula.Text}");
        QuestionKey = rules.Question.Rules.Aggregate(key, (sum, rule) =>
            rule?.Formula.Digest(sum.With($"{rule.ModelFile is null}"), names) ?? sum.With("none")
        );
    }

    public string Name => solver.Name;

    public string Condition => solver.Requirement.Formula.Text;

    public int Position => position;

    public ParameterSolver Solver => solver;

    /// <summary>Names the model, the question, the condition and the range.</summary>
    public ContentKey QuestionKey { get; }

    private int Line => parameters.All[position].Line;

    /// <summary>Equal wherever the same is solved for, in any sweep.</summary>
    public Guid KeyOf(Point listed) =>
        QuestionKey.With($"{listed.Problem.Key.ToGuid()} {listed.Problem.Parameters?.Key.ToGuid()}").ToGuid();

    public double PredictBytes(Point listed) => listed.IsUnsolved ? 0 : solver.PredictBytes(listed.Values, listed.Analysis);

    /// <summary>The predicted cost of one evaluation at the start of the range.</summary>
    /// <exception cref="SweepFileException">Exact cannot do it, so the search cannot begin.</exception>
    public Price PredictSeconds(Point listed) => listed.IsUnsolved ? 0 :
        NoAnswerException.Catch(
            () => solver.PredictSeconds(listed.Values, listed.Analysis),
            refusal =>
                throw new SweepFileException(
                    refusal.CodeTexts.First(),
                    Line,
                    $"solving for {Name} needs exact, which has no answer at {parameters.Describe(listed.Values)}: "
                        + refusal.Reason,
                    $"Make the model or the range smaller, or give {Name} a list of values and use a simulation."
                )
        );

    /// <summary>The point a fraction of the way along the range, or the same point if that value is not allowed.</summary>
    public Point Along(Point listed, double fraction) =>
        NoAnswerException.Catch(() => Move(listed, solver.Range.At(fraction)), _ => listed);

    /// <summary>A combination's values with this parameter a fraction of the way along its range.</summary>
    public double[] ValuesAlong(long index, double[] values, double fraction) =>
        parameters.Follow(index, values, position, solver.Range.At(fraction));

    public Solution Solve(Point listed) => SolveWithin(double.PositiveInfinity, listed)!;

    /// <inheritdoc cref="ParameterSolver.SolveWithin"/>
    public Solution? SolveWithin(double mostSeconds, Point listed) =>
        listed.IsUnsolved ? new(double.NaN, listed.Problem.Refusal) : solver.SolveWithin(mostSeconds, value =>
            {
                var moved = Move(listed, value);
                return (moved.Values, moved.Analysis);
            });

    /// <summary>Whether it has a part in the value of any of these parameters.</summary>
    public bool Affects(IEnumerable<int> positions) => parameters.WithInputs(positions).Contains(position);

    /// <summary>The point at the solved value. Without one, what depends on it is NaN, and each method says why.</summary>
    public Point At(Point listed, Solution solution)
    {
        if (solution.Refusal is not { } refusal)
        {
            return Move(listed, solution.Value);
        }

        return problems.Refuse(listed, [.. listed.Values.Select((value, at) => Affects([at]) ? double.NaN : value)], refusal);
    }

    /// <summary>A combination's values and its problem, with this parameter at a value.</summary>
    /// <exception cref="NoAnswerException">They are not allowed.</exception>
    public (double[] Values, ProblemAnalysis Analysis) Move(
        long index,
        double[] listed,
        double value,
        CancellationToken cancellation
    )
    {
        var values = parameters.Follow(index, listed, position, value);
        try
        {
            return (values, problems.Create(index, values, cancellation));
        }
        catch (SweepFileException error)
        {
            throw new NoAnswerException(
                Estimate.Failed(ReasonCode.BadParameter, $"{error.Message}; narrow the range, or fix the formula")
            );
        }
    }

    private Point Move(Point listed, double value)
    {
        var (values, analysis) = Move(listed.Index, listed.Values, value, listed.Analysis.Cancellation);
        return new(listed.Index, values, analysis) { Labels = listed.Labels };
    }

    private void Check(GridRules rules, ModelDefinition? ownModel)
    {
        if (ownModel is not null && rules.Target is null)
        {
            throw new SweepFileException(
                InputCode.MissingKey,
                Line,
                $"solving for {Name} needs a target",
                "Give one, as in target: 250."
            );
        }

        if (solver.Requirement.IsAveraged && parameters.Draws is null)
        {
            throw new SweepFileException(
                InputCode.MissingKey,
                Line,
                "solve reads mean(...), which averages over the draws, but no parameter is uncertain",
                "Give a parameter a draw, as in d: lognormal(-2.5, 0.4), or give draws. For the mean time, read mtc."
            );
        }

        if (solver.Requirement.ReadsProbability && rules.Failure is null)
        {
            throw new SweepFileException(
                InputCode.MissingKey,
                Line,
                "solve reads probability, the chance that the target comes before failure, but there is no failure",
                "Give one, as in failure: 0, or read risk(T), the chance of reaching the target by the time T."
            );
        }

        if (rules.Where is { } where && Affects(where.Formula.Uses))
        {
            throw new SweepFileException(
                InputCode.BadDependence,
                where.Line,
                $"where depends on {Name}, which is solved for only at the points that where keeps",
                $"Limit {Name} with its from and to, or filter the results in SQL."
            );
        }
    }
}

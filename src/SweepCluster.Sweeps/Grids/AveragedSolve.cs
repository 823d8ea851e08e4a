using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;

namespace SweepCluster.Sweeps.Grids;

/// <summary>A solved parameter whose condition averages over the draws, so that each scenario has one value of it.</summary>
internal sealed class AveragedSolve : SharedSearch
{
    private readonly Grid grid;
    private readonly ParameterSet parameters;
    private readonly ContentKey ofDraws;

    /// <exception cref="SweepFileException">The condition reads an uncertain parameter outside its means.</exception>
    public AveragedSolve(Grid grid, SolvedParameter solved)
    {
        this.grid = grid;
        parameters = grid.Parameters;
        Solved = solved;
        ofDraws = grid.Rules.Where?.Formula.Digest(parameters.Draws!.Key, parameters.Names) ?? parameters.Draws!.Key;
        foreach (var uncertain in solved.Solver.Requirement.Formula.Uses.Where(parameters.Uncertain.Contains).Order())
        {
            throw new SweepFileException(
                InputCode.BadCondition,
                parameters.All[solved.Position].Line,
                $"solve: '{solved.Condition}' reads {parameters.Names[uncertain]} outside mean(...), where it has no one value",
                "Put it inside a mean."
            );
        }
    }

    public SolvedParameter Solved { get; }

    public override string Name => ParameterSolver.AlgorithmName;

    public override string Title => $"solve for {Solved.Name}";

    public override IReadOnlyList<int> Positions => [Solved.Position];

    protected override Type ResultType => typeof(Found);

    public override Guid KeyOf(long index)
    {
        var ofValues = parameters.KeyOf(index, parameters.CentreOf(index));
        return Solved.QuestionKey.With($"{ofDraws.ToGuid()} {ofValues.ToGuid()} {grid.Fitted?.KeyOf(index)}").ToGuid();
    }

    public Solution SolutionAt(long index, CancellationToken cancellation)
    {
        var found = (Found)Find(index, cancellation);
        return new(found.Value, found.Status == Status.Ok ? null : new(found.Status, Remark.Join(found.Remarks)));
    }

    public override Estimate? Apply(long index, double[] values, CancellationToken cancellation)
    {
        var solution = SolutionAt(index, cancellation);
        if (solution.Refusal is null)
        {
            parameters.Follow(index, values, Solved.Position, solution.Value).CopyTo(values, 0);
        }

        return solution.Refusal;
    }

    protected override IEnumerable<long> Candidates()
    {
        for (var index = 0L; index < grid.Size; index += parameters.DrawsPerScenario)
        {
            if (grid.ListDraws(index).Any())
            {
                yield return index;
            }
        }
    }

    protected override object Search(long index, CancellationToken cancellation)
    {
        using var stage = StageTracker.Enter($"solving for {Solved.Name}");
        var solution = NoAnswerException.Catch(
            () =>
            {
                var draws = ListWeighted(index, cancellation).Where(draw => draw.Weight > 0).ToList();
                WeightedProblem Move((long Index, double[] Values, double Weight) draw, double value)
                {
                    var (values, analysis) = Solved.Move(draw.Index, draw.Values, value, cancellation);
                    return new($"draw {values[^1]}", values, analysis, draw.Weight);
                }

                return draws.Count > 0
                    ? Solved.Solver.SolveOverDraws(value => draws.Select(draw => Move(draw, value)))
                    : new(double.NaN, Estimate.Undefined(ReasonCode.MissingDraws, "every draw has the weight 0"));
            },
            why => new(double.NaN, why)
        );
        return new Found(
            solution.Value,
            solution.Refusal?.Status ?? Status.Ok,
            Remark.Of(solution.Refusal?.Explanation),
            solution.Seconds
        );
    }

    protected override double SecondsOf(object result) => ((Found)result).Seconds;

    private IEnumerable<(long Index, double[] Values, double Weight)> ListWeighted(long scenario, CancellationToken cancellation)
    {
        foreach (var (index, values) in grid.ListDraws(scenario).TakeWhile(draw => draw.Values[^1] <= parameters.Draws!.Count))
        {
            if (grid.Fitted?.Apply(index, values, cancellation) is { } refusal)
            {
                throw new NoAnswerException(refusal);
            }

            var likelihood = new Lazy<Likelihood>(() => grid.Data!.At(index, values, cancellation));
            var weight = grid.WeightOf(index, values, () => likelihood.Value, cancellation) ?? 1;
            yield return double.IsNaN(weight) && likelihood.Value.Outcome is var why
                ? throw new NoAnswerException(new(why.Status, why.Explanation?.After($"at {parameters.Describe(values)}, ")))
                : (index, values, weight);
        }
    }

    private sealed record Found(double Value, Status Status, Remark[] Remarks, double Seconds);
}

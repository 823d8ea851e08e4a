using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// Predicts the work and the memory of a model with a step, from the number of states within the first bounds and the work of one
/// step from one of them. What wider bounds, finer grids and the events between steps add shows only during the solution.
/// </summary>
internal sealed class StepCost
{
    // In the units of the budget: of the sums over the matrix beside its elimination, and of a state's part in one step of a law.
    private const double CostPerEntry = 60;
    private const double CostPerStateAndStep = 1000;

    // A continuous draw is solved on at least two grids, and the second has over twice the nodes.
    private const double Grids = 3;

    // Wider bounds and finer grids seldom take more states or work than these many times the first.
    private const double GrowthOfStates = 2;
    private const double GrowthOfWork = 30;

    // The step from the start may take more than those from the other states, but seldom twice as much.
    private const double LeastShare = 0.5;

    private const double BytesPerEntry = 64;

    // The limits on the matrix and on the laws within a step keep a solution below this.
    private const double MostBytes = 1e9;

    private readonly Model model;
    private readonly double states;
    private readonly double grids;
    private readonly bool isBounded;
    private readonly bool comesBack;

    // Of the step from one state: its work, and the states that it leads to.
    private readonly double work;
    private readonly double width;

    private StepCost(ProblemAnalysis analysis, double last, bool keepsEnded)
    {
        model = analysis.Model;
        var starting = new Truncation(analysis, last, keepsEnded).Starting;
        var bounds = starting.First;
        var sizes = CountSizes(analysis, bounds);
        states = sizes * (model.Environment?.Values.Length ?? 1);

        var budget = new OperationBudget(analysis.Cancellation) { OnSpending = analysis.Meter.Spend };
        var coarse = analysis.On(DrawGrid.Coarsest);
        var laws = new MomentLaws(coarse, bounds, [], keepsEnded, reflects: false, budget);
        var start = laws.ColumnOf([.. analysis.Question.Start.Select((size, i) => bounds.Tracks(i) ? size : 0), 0]);
        var after = laws.After(model.Definition.Step!.Update, WideVector.Of(new(1), start), model.Every!.Value);
        work = budget.Spent;
        width = laws.Columns - laws.FirstState;
        grids = coarse.DrawGrid.HasNodes ? Grids : 1;
        isBounded = after.Sum(MomentLaws.FirstBound, laws.FirstState).IsZero;
        comesBack = isBounded || starting.Stable.ComesBack;
    }

    public double Bytes => BytesOf(GrowthOfStates * states);

    /// <summary>Of the chance, the mean and what else needs the whole passage.</summary>
    public Price Passage =>
        states > StepChain.StateLimit(model)
            ? new(work * OperationBudget.SecondsPerUnit, Certainty.MayBeSkipped)
            : PriceOf(OfLaws + (width * width * (CostPerEntry + (width * WideVector.EntryCost / 3))))
                .NoSurerThan(
                    Math.Pow(GrowthOfStates, isBounded ? 0 : model.Definition.Species.Count) * states
                    > StepChain.StateLimit(model)
                        ? Certainty.MayBeSkipped
                        : Certainty.About
                );

    // The laws of one species' step are found for each size. Several species share much of that work between their states.
    private double OfLaws => model.Definition.Species.Count == 1 ? width * work / 2 : Math.Sqrt(width) * work;

    /// <param name="last">The latest time that is asked for; infinite for the whole passage.</param>
    /// <exception cref="NoAnswerException">The first step is over a limit, or makes no sense.</exception>
    public static StepCost Of(ProblemAnalysis analysis, double last = double.PositiveInfinity, bool keepsEnded = false) =>
        analysis.Remember((typeof(StepCost), last, keepsEnded), () => new StepCost(analysis, last, keepsEnded));

    /// <summary>The passage's matrix, or the laws that are kept between steps, have an entry for each pair of states.</summary>
    public static double BytesOf(double states) => Math.Min(MostBytes, BytesPerEntry * states * states);

    /// <summary>The combinations of sizes within some bounds.</summary>
    public static double CountSizes(ProblemAnalysis analysis, SizeBounds bounds) =>
        bounds.Highest is [long.MaxValue]
            ? new[] { analysis.Question.Target, analysis.Question.Failure }.OfType<SizeExit>().Max(exit => exit.Size)
            : bounds.Volume;

    /// <summary>Of following the law through so long a time.</summary>
    public Price UpTo(double last)
    {
        var steps = Math.Floor(last / model.Every!.Value);
        return PriceOf(
            (steps < 2 ? work : OfLaws) + (steps * width * (CostPerStateAndStep + (width * WideVector.EntryCost / 2)))
        );
    }

    private Price PriceOf(double once)
    {
        var least = grids * once;
        var isDoubtful =
            !comesBack || model.Noise is not null || GrowthOfWork * least * states / Math.Max(1, width) > OperationBudget.Limit;
        return new(
            Math.Min(LeastShare * least, OperationBudget.Limit) * OperationBudget.SecondsPerUnit,
            isDoubtful ? Certainty.MayBeSkipped : Certainty.AtLeast
        );
    }
}

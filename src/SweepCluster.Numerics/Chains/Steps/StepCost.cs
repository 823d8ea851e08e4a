using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>About what an exact solution of a model with a step takes, from the size of the first bounds alone.</summary>
internal sealed class StepCost
{
    // The wider bounds and the other ceiling that are tried, and the nodes of a continuous draw over all its grids, as a rule.
    private const double Solutions = 4;
    private const double Nodes = 100;

    private const double SecondsPerChance = 1e-7;
    private const double SecondsPerProduct = WideVector.EntryCost * OperationBudget.SecondsPerUnit;
    private const double SecondsPerStateAndStep = 3e-6;
    private const double BytesPerChance = 64;

    // A solution that meets a limit has taken about this much by then.
    private const double SecondsToGiveUp = 3;
    private const double MostStates = 1e5;
    private const double MostBytes = 6e8;

    private readonly double every;
    private readonly double states;
    private readonly double side;
    private readonly double nodes;

    public StepCost(ProblemAnalysis analysis, bool keepsEnded)
    {
        var bounds = new Truncation(analysis, keepsEnded: keepsEnded).Starting.Likely;
        var exits = new[] { analysis.Question.Target, analysis.Question.Failure }.OfType<Models.SizeExit>();
        var sizes = bounds.Highest is [long.MaxValue] ? exits.Max(exit => exit.Size) : bounds.Volume;
        every = analysis.Model.Every!.Value;
        states = sizes * (analysis.Model.Environment?.Values.Length ?? 1);
        side = Math.Pow(sizes, 1.0 / bounds.Species);
        nodes = analysis.Model.Definition.Step!.Update.Settings.Any(each => each.Kind.IsContinuous()) ? Nodes : 1;
    }

    public double Bytes => Math.Min(MostBytes, BytesPerChance * states * states);

    /// <summary>Of the chance, the mean and what else needs the whole passage.</summary>
    public double PassageSeconds =>
        states > DenseElimination.StateLimit
            ? SecondsToGiveUp
            : Limited(OfLaws + (states * states * (SecondsPerChance + (states * SecondsPerProduct))));

    private double OfLaws => states * side * nodes * SecondsPerChance;

    /// <summary>Of following the law up to a time.</summary>
    public double SecondsUpTo(double last) =>
        states > MostStates
            ? SecondsToGiveUp
            : Limited(OfLaws + (last / every * states * (SecondsPerStateAndStep + (states * SecondsPerProduct))));

    private static double Limited(double once) =>
        Math.Min(Solutions * once, OperationBudget.Limit * OperationBudget.SecondsPerUnit);
}

using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Outputs.Ensemble;

/// <summary>
/// <c>ensemble</c>: the mean and sd of each species and named formula at given times. A run that has ended keeps its state.
/// </summary>
internal sealed class EnsembleOutput : IOutput
{
    public static readonly MethodOption Runs = new("runs", 1000, 2, 1e9) { IsWhole = true };
    public static readonly MethodOption Times = new("times", null, 0, 1e300) { MostValues = 100_000, IsRequired = true };

    public string Name => "ensemble";

    public int AlgorithmVersion => 3;

    public Features Supports => Features.All;

    public IReadOnlyList<MethodOption> Options => [Runs, Times, Effort.MaxEvents];

    public double PredictSeconds(Problem problem, MethodSettings settings)
    {
        // The pilot may be far out, so only the runs themselves decide whether they are over budget.
        var times = settings.List(Times);
        var rows = CountRows(problem, times);
        var steps = NoAnswerException.Catch(() => Pilot.Run(problem, times[^1], 20, 20_000).StepsPerRun, _ => 1000);
        return (Math.Min(settings[Runs] * (steps + times.Length), settings[Effort.MaxEvents]) * 1e-7) + (rows * IOutput.SecondsPerRow);
    }

    public Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream)
    {
        var times = settings.List(Times);
        var budget = settings[Effort.MaxEvents];
        _ = CountRows(problem, times);
        var batch = new BatchSimulator(problem, stream, times);
        var moments = new EnsembleMoments(new(problem.Model.Definition), times, (long)settings[Runs]);
        while (moments.Group.Count > 0)
        {
            batch.Run(moments.Group, moments, budget);

            // Once a twentieth of the budget is spent, the rest can be foreseen.
            if (batch.Events > budget / 20 && 0.5 * batch.Events * settings[Runs] / moments.Group.End > budget)
            {
                throw new OverBudgetException();
            }

            moments.AddGroup();
        }

        return moments.ToSeries();
    }

    private static long CountRows(Problem problem, double[] times)
    {
        var rows = (long)times.Length * new RecordedVariables(problem.Model.Definition).Names.Length;
        return rows <= IOutput.RowLimit
            ? rows
            : throw NoAnswerException.Skip("the times for all species are over the limit of 2e6 rows; ask for fewer times");
    }
}

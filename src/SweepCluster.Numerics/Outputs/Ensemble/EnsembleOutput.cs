using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Outputs.Ensemble;

/// <summary>
/// <c>ensemble</c>: the mean and sd of each species and named formula at given times. A run that has ended keeps its state.
/// </summary>
internal sealed class EnsembleOutput(LaneWidth width) : IOutput
{
    public static readonly MethodOption Runs = new("runs", 1000, 2, 1e9) { IsWhole = true };
    public static readonly MethodOption Times = new("times", null, 0, 1e300) { MostValues = 100_000, IsRequired = true };

    private const double SecondsPerRecord = 2e-8;
    private const double SecondsPerValue = 3e-9;

    public EnsembleOutput()
        : this(LaneWidths.Widest) { }

    public string Name => "ensemble";

    public int AlgorithmVersion => 3;

    public Features Supports => Features.All;

    public IReadOnlyList<MethodOption> Options => [Runs, Times, Effort.MaxEvents];

    public double PredictSeconds(Problem problem, MethodSettings settings)
    {
        // The pilot may be far out, so only the runs themselves decide whether they are over budget.
        var times = settings.List(Times);
        var rows = CountRows(problem, times);
        var runs = settings[Runs];
        var budget = settings[Effort.MaxEvents];
        var recording = (runs * ((times.Length * SecondsPerRecord) + (rows * SecondsPerValue))) + (rows * IOutput.SecondsPerRow);
        try
        {
            var pilot = DirectPilot.Run(problem, times[^1], budget / runs, each => each.Runs == 0 || each.Runs >= Math.Min(128, runs / 30));
            return recording + pilot.Seconds(Math.Min(runs * pilot.StepsPerRun, budget), runs, width);
        }
        catch (ModelException)
        {
            // The real runs will report it, if they meet it.
            return recording;
        }
    }

    public Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream)
    {
        var times = settings.List(Times);
        var budget = settings[Effort.MaxEvents];
        _ = CountRows(problem, times);
        var moments = new EnsembleMoments(new(problem.Model.Definition), times, (long)settings[Runs]);
        var batch = new BatchSimulator(problem, stream, times, moments, width);
        batch.Path.StepLimit = budget;
        while (moments.Group.Count > 0)
        {
            batch.Run(moments.Group);

            // Once a twentieth of the budget is spent, the rest can be foreseen.
            if (batch.Path.Steps > budget / 20 && 0.5 * batch.Path.Steps * settings[Runs] / moments.Group.End > budget)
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

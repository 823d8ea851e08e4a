using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Outputs.Ensemble;

/// <summary>
/// <c>ensemble</c>: the mean and sd of the size at given times. A run that has reached the target keeps its size.
/// </summary>
internal sealed class EnsembleOutput : IOutput
{
    public static readonly MethodOption Runs = new("runs", 1000, 2, 1e9) { IsWhole = true };
    public static readonly MethodOption Times = new("times", null, 0, 1e300) { MostValues = 100_000, IsRequired = true };

    public string Name => "ensemble";

    public int AlgorithmVersion => 2;

    public Features Supports => Features.Homogeneous & ~(Features.SeveralSpecies | Features.Failure | Features.ConditionTarget);

    public IReadOnlyList<MethodOption> Options => [Runs, Times, Effort.MaxEvents];

    public double PredictSeconds(Problem problem, MethodSettings settings)
    {
        // The pilot may be far out, so only the runs themselves decide whether they are over budget.
        var (times, budget) = (settings.List(Times), settings[Effort.MaxEvents]);
        var events = settings[Runs] * PathSimulator.PredictEvents(problem, times[^1]);
        return (Math.Min(events, budget) + (settings[Runs] * times.Length / 4)) * PathSimulator.SecondsPerEvent
            + (times.Length * IOutput.SecondsPerRow);
    }

    public Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream)
    {
        var (times, runs) = (settings.List(Times), (long)settings[Runs]);
        var path = new PathSimulator(problem, stream) { Budget = settings[Effort.MaxEvents] };
        var (means, scatters) = (new double[times.Length], new double[times.Length]);
        for (long run = 1; run <= runs; run++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            path.Restart(run);
            for (var i = 0; i < times.Length; i++)
            {
                while (path.NextTime <= times[i])
                {
                    path.Fire();
                }

                // Welford's update.
                var deviation = path.Size - means[i];
                means[i] += deviation / run;
                scatters[i] += deviation * (path.Size - means[i]);
            }

            // Once a twentieth of the budget is spent, the rest can be foreseen.
            path.CheckBudget(path.Events > path.Budget / 20 ? 0.5 * path.Events * runs / run : 0);
        }

        return [new("", times, means, Array.ConvertAll(scatters, scatter => Math.Sqrt(scatter / (runs - 1))))];
    }
}

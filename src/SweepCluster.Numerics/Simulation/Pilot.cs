using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>A few runs on a stream of their own, by which work is planned. They are part of no result.</summary>
internal sealed class Pilot
{
    private Pilot() { }

    /// <summary>The runs that were completed.</summary>
    public int Runs { get; private set; }

    /// <summary>The times of those that reached the target.</summary>
    public List<double> SuccessTimes { get; } = [];

    /// <summary>Those that neither succeeded nor failed.</summary>
    public int Unended { get; private set; }

    /// <summary>The sizes of a run that could never succeed, in words; null if there was none.</summary>
    public string? Trap { get; private set; }

    public double EventsPerRun { get; private set; }

    public double StepsPerRun { get; private set; }

    /// <param name="until">The time limit of a run, which may be infinite.</param>
    /// <param name="steps">The work after which it stops. The run that this cuts short counts for the share of its time that is over.</param>
    /// <exception cref="NoAnswerException">The model fails in a run.</exception>
    public static Pilot Run(Problem problem, double until, int runs, double steps)
    {
        var pilot = new Pilot();
        var path = new PathSimulator(problem) { StepLimit = steps };
        var stream = problem.Key.With("pilot");
        var share = 0.0;
        try
        {
            for (; pilot.Runs < runs; pilot.Runs++)
            {
                path.Start(stream, pilot.Runs);
                path.AdvanceTo(until);
                if (path.Status == RunStatus.Success)
                {
                    pilot.SuccessTimes.Add(path.Time);
                }
                else if (path.Status == RunStatus.Open)
                {
                    pilot.Unended++;
                    pilot.Trap ??= double.IsFinite(until) ? null : path.State.DescribeSizes();
                }
            }
        }
        catch (OverBudgetException)
        {
            share = double.IsFinite(until) ? Math.Max(path.Time / until, 1e-30) : pilot.Runs == 0 ? 1 : 0;
        }

        pilot.EventsPerRun = path.Events / (pilot.Runs + share);
        pilot.StepsPerRun = path.Steps / (pilot.Runs + share);
        return pilot;
    }
}

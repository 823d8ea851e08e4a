using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// A few runs on a stream of their own, by which work is planned. They are part of no result. Their number follows from counts
/// and never from a clock, so every machine makes the same plan.
/// </summary>
internal sealed class DirectPilot : IRunObserver
{
    private const int FirstRuns = 8;
    private const int FewestSteps = 16;
    private const double UsualSeconds = 0.5;

    // The runs of a large model are much alike, and reading it has taken its time already.
    private const double ShareForLargeModel = 0.25;

    // Runs whose first eighth forecasts their events to within this factor are taken to go on at the same pace.
    private const double SteadyPace = 1.3;
    private const double ShareOfEarlyLook = 0.125;

    private readonly ProblemAnalysis analysis;
    private readonly BatchSimulator batch;
    private readonly double until;
    private readonly SortedList<long, double> successTimes = [];
    private readonly SortedList<long, double> sharesOfCutRuns = [];
    private long firstTrapped = long.MaxValue;
    private double stepsOfEnded;

    private DirectPilot(ProblemAnalysis analysis, double until)
    {
        this.analysis = analysis;
        this.until = until;
        batch = new(analysis.Problem, analysis.Problem.Key.With("pilot"), until, this, LaneWidths.Widest, analysis.Cancellation);
    }

    /// <summary>The runs that were not cut short.</summary>
    public int Runs { get; private set; }

    /// <summary>Of the runs that reached the target.</summary>
    public IList<double> SuccessTimes => successTimes.Values;

    /// <summary>The sizes of a run that could never succeed, in words; null if there was none.</summary>
    public string? Trap { get; private set; }

    /// <summary>
    /// Events and rejected candidates. A run that was cut short counts for the share of its time that was over. If no run ended
    /// and they have no time limit, this is what each took, and so too low.
    /// </summary>
    public double StepsPerRun
    {
        get
        {
            var runs = Runs + sharesOfCutRuns.Values.Sum();
            return batch.Work.Steps / (runs > 0 ? runs : sharesOfCutRuns.Count);
        }
    }

    /// <summary>The same if the runs that were cut short had ended there.</summary>
    public double LeastStepsPerRun => (double)batch.Work.Steps / (Runs + sharesOfCutRuns.Count);

    /// <summary>What the pilot's own steps have cost.</summary>
    public double OwnSeconds => batch.SecondsOfStepsSpent;

    /// <param name="until">The time limit of a run, which may be infinite.</param>
    /// <param name="mostSteps">A run is cut short after about so many steps, or sooner if they are expensive.</param>
    /// <param name="isEnough">Until it holds, the runs are doubled as time allows.</param>
    /// <param name="mostSeconds">Its own predicted cost.</param>
    /// <exception cref="NoAnswerException">The model fails in a run.</exception>
    public static DirectPilot Run(
        ProblemAnalysis analysis,
        double until,
        double mostSteps,
        Func<DirectPilot, bool>? isEnough = null,
        double mostSeconds = UsualSeconds
    )
    {
        using var stage = StageTracker.EnterPilot();
        mostSeconds *= analysis.Model.Definition.IsLarge ? ShareForLargeModel : 1;
        var pilot = new DirectPilot(analysis, until);
        var work = pilot.batch.Work;
        var affordable = mostSeconds / FirstRuns / pilot.batch.Cost.GuessSecondsPerStep(LaneWidth.Bits256);
        work.RunLimit = (long)Math.Ceiling(Math.Max(FewestSteps, Math.Min(mostSteps, affordable)));
        work.StepLimit = 100 * FirstRuns * Math.Max(affordable, work.RunLimit);
        var runs = FirstRuns;
        try
        {
            pilot.batch.Run(new(0, runs));
            while (isEnough?.Invoke(pilot) == false && 2 * pilot.OwnSeconds < mostSeconds)
            {
                pilot.batch.Run(new(runs, 2 * runs));
                runs *= 2;
            }
        }
        finally
        {
            analysis.Meter.Count(pilot.batch.SecondsSpent);
        }

        return pilot;
    }

    /// <summary>
    /// The steps of a run to put a price on. Where most runs were cut short, that depends on how their pace changes.
    /// </summary>
    /// <param name="mostSteps">That the budget allows a run.</param>
    public (double Steps, Certainty Certainty) Forecast(double mostSteps)
    {
        var (steps, certainty) = (StepsPerRun, Certainty.About);
        if (sharesOfCutRuns.Count > Runs)
        {
            var early = double.IsFinite(until) ? Run(analysis, until, ShareOfEarlyLook * batch.Work.RunLimit).StepsPerRun : 0;
            (steps, certainty) =
                early > SteadyPace * steps ? (LeastStepsPerRun, Certainty.AtLeast)
                : early < steps / SteadyPace ? (steps, Certainty.MayBeSkipped)
                : (steps, Certainty.About);
        }
        else if (double.IsInfinity(until) && sharesOfCutRuns.Count > 0 && IsFarBeyond(batch.Work.RunLimit, stepsOfEnded / Runs))
        {
            certainty = Certainty.MayBeSkipped;
        }

        return (Math.Min(steps, mostSteps), StepsPerRun > mostSteps ? Certainty.MayBeSkipped : certainty);
    }

    /// <summary>Whether a run that was cut short after so many steps is of another kind, whose length is unknown.</summary>
    public static bool IsFarBeyond(double steps, double usualSteps) => steps > 10 * Math.Max(1, usualSteps);

    /// <inheritdoc cref="BatchSimulator.SecondsOfSteps"/>
    public double SecondsOfSteps(double steps, double runs, LaneWidth width) => batch.SecondsOfSteps(steps, runs, width);

    /// <inheritdoc cref="BatchSimulator.Seconds"/>
    public double Seconds(double steps, double runs, LaneWidth width) => batch.Seconds(steps, runs, width);

    public void Finish(long run, PathSimulator path)
    {
        if (path.Status == RunStatus.Open && path.IsCutShort)
        {
            sharesOfCutRuns.Add(run, path.Time / until);
            return;
        }

        Runs++;
        stepsOfEnded += path.Progress.Events + path.Progress.IdleSteps;
        if (path.Status == RunStatus.Success)
        {
            successTimes.Add(run, path.Time);
        }
        else if (path.Status == RunStatus.Open && double.IsInfinity(until) && run < firstTrapped)
        {
            firstTrapped = run;
            Trap = path.State.DescribeSizes();
        }
    }
}

using MathNet.Numerics.Statistics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// Stands in for the exact variance where there is none. If most passages are quick, a few slow ones may set the mean, and a
/// sample that misses them has a small error bar around a wrong value. But quick runs are cheap, so a pilot can take far more of
/// them than the sample has. It depends on the problem alone, so that every batch finds the same.
/// </summary>
internal sealed class SpreadPilot : IRunObserver
{
    private const int FirstRuns = 16;
    private const int MostRuns = 1 << 16;
    private const int MostSteps = 1 << 14;
    private const int FewestTimes = 100;

    // It looks for longer once the times are plainly more spread out than exponential ones, whose cv is 1.
    private const double Seconds = 0.01;
    private const double SecondsIfSpread = 0.1;
    private const double SpreadCv = 1.3;

    private readonly bool canFail;

    // By run; NaN for one without a time.
    private double[] times = [];
    private long runsCut;

    private SpreadPilot(bool canFail) => this.canFail = canFail;

    /// <summary>Of the times of the successes; 0 if too few runs ended.</summary>
    public double Sd { get; private set; }

    /// <inheritdoc cref="Sd"/>
    public double Cv { get; private set; }

    /// <summary>The steps after which some runs were cut short; 0 if none was.</summary>
    public long CutAfter { get; private set; }

    private double MostSeconds => Cv > SpreadCv ? SecondsIfSpread : Seconds;

    /// <exception cref="NoAnswerException">The model fails in a run.</exception>
    public static SpreadPilot Of(ProblemAnalysis analysis) => analysis.Remember(typeof(SpreadPilot), () => Run(analysis));

    // A run that was cut short lasts at least this long, and will succeed if it cannot fail.
    public void Finish(long run, PathSimulator path)
    {
        var isCut = path.Status == RunStatus.Open && path.IsCutShort;
        runsCut += isCut ? 1 : 0;
        times[run] = path.Status == RunStatus.Success || (isCut && !canFail) ? path.Time : double.NaN;
    }

    private static SpreadPilot Run(ProblemAnalysis analysis)
    {
        using var stage = StageTracker.EnterPilot();
        var pilot = new SpreadPilot(analysis.Question.Failure is not null);
        var stream = analysis.Problem.Key.With("spread");
        var batch = new BatchSimulator(
            analysis.Problem,
            stream,
            double.PositiveInfinity,
            pilot,
            LaneWidths.Widest,
            analysis.Cancellation
        );
        batch.Work.RunLimit = (long)Math.Min(MostSteps, 1 + (Seconds / batch.Cost.GuessSecondsPerStep(LaneWidth.Bits256)));
        batch.Work.StepLimit = 1e9;
        var runs = 0;
        do
        {
            var more = Math.Max(FirstRuns, runs);
            Array.Resize(ref pilot.times, runs + more);
            batch.Run(new(runs, runs + more));
            runs += more;
            pilot.Measure();
        } while (runs < MostRuns && 2 * pilot.runsCut < runs && 2 * batch.SecondsOfStepsSpent < pilot.MostSeconds);

        pilot.CutAfter = pilot.runsCut > 0 ? batch.Work.RunLimit : 0;
        analysis.Meter.Count(batch.SecondsSpent);
        return pilot;
    }

    private void Measure()
    {
        var known = Array.FindAll(times, double.IsFinite);
        var sd = known.StandardDeviation();
        var isKnown = known.Length >= FewestTimes && sd > 0 && double.IsFinite(sd);
        Sd = isKnown ? sd : 0;
        Cv = isKnown ? sd / known.Mean() : 0;
    }
}

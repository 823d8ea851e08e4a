using MathNet.Numerics.Statistics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// How many runs <c>ssa</c> makes at a point, and how far: from the exact solution if it is cheap, otherwise from a pilot.
/// </summary>
/// <param name="StepsPerRun">As expected.</param>
/// <param name="Pilot">Null if the exact solution served.</param>
/// <param name="NoMean">Why the runs go only to the last horizon; null if they go to their end.</param>
internal sealed record SsaDesign(long Samples, double StepsPerRun, DirectPilot? Pilot = null, Estimate? NoMean = null)
{
    private const int PilotRuns = 32;
    private const int PilotSuccessesForPrecision = 200;

    // A pilot's cv and chance are themselves uncertain by about a tenth.
    private const double PilotMargin = 1.1;

    /// <exception cref="NoAnswerException">Nothing that was asked for can be given.</exception>
    public static SsaDesign For(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.Remember((typeof(SsaDesign), settings), () => Find(analysis, settings));

    public static Estimate DescribeTrap(ProblemAnalysis analysis, string sizes) =>
        Estimate.Undefined(
            ReasonCode.InfiniteMean,
            $"a run came to {sizes}, from which it never reaches the target, {analysis.Problem.DescribeTarget()}, "
                + "so the mean time is infinite; give failure to get the chance of success"
        );

    private static SsaDesign Find(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (!settings.WantsMean)
        {
            return ForRisks(analysis, settings, new(Status.Ok));
        }

        try
        {
            var moments = Effort.FindExactMoments(analysis);
            return moments is null ? FromPilot(analysis, settings) : FromMoments(analysis, settings, moments.Value);
        }
        catch (NoAnswerException error)
            when (error.Outcome.Status != Status.Failed && settings.List(MethodOption.Horizons).Length > 0)
        {
            return ForRisks(analysis, settings, error.Outcome);
        }
    }

    private static SsaDesign FromMoments(ProblemAnalysis analysis, MethodSettings settings, PassageMoments moments)
    {
        var samples = CountSamples(analysis, settings, moments.Cv, moments.Probability.ToDouble());
        var other = analysis.Passage is { IsSingleStep: true }
            ? "use crossings, whose cost does not grow with the time"
            : "use splitting";
        Effort.KeepToBudget(
            moments.Events * new WideNumber(samples),
            settings[Effort.MaxEvents],
            NumberText.Count(samples, "sample"),
            other
        );
        return new(samples, moments.Events.ToDouble());
    }

    private static SsaDesign FromPilot(ProblemAnalysis analysis, MethodSettings settings)
    {
        var budget = settings[Effort.MaxEvents];
        var isPrecise = settings.Find(Effort.Precision) is not null;
        var fewest = isPrecise ? Effort.FewestForPrecision : settings[SsaMethod.Samples];
        var cannotFail = analysis.Question.Failure is null;
        var wantedRuns = cannotFail ? PilotRuns : 4 * PilotRuns;
        bool IsEnough(DirectPilot pilot) =>
            (cannotFail && pilot.Trap is not null)
            || pilot.Runs == 0
            || (isPrecise ? pilot.SuccessTimes.Count >= PilotSuccessesForPrecision : pilot.Runs >= wantedRuns);
        var pilot = DirectPilot.Run(analysis, double.PositiveInfinity, 2 * budget / fewest, IsEnough);
        if (cannotFail && pilot.Trap is { } trap)
        {
            throw new NoAnswerException(DescribeTrap(analysis, trap));
        }

        var times = pilot.SuccessTimes;
        if (isPrecise && !cannotFail && times.Count == 0)
        {
            throw NoAnswerException.Skip(
                ReasonCode.NoSuccess,
                $"none of a pilot's {pilot.Runs} runs succeeded; give samples, or use splitting"
            );
        }

        var cv = times.Count < PilotRuns / 2 || times.Max() == 0 ? 1 : times.StandardDeviation() / times.Mean();
        var chance = cannotFail ? 1 : (times.Count + 0.5) / (pilot.Runs + 1) / PilotMargin;
        cv = Math.Max(cv, pilot.Runs == 0 ? 0 : SpreadPilot.Of(analysis).Cv);
        var samples = CountSamples(analysis, settings, isPrecise ? PilotMargin * cv : cv, chance);
        if (pilot.Runs == 0 && samples * pilot.StepsPerRun > budget)
        {
            throw NoAnswerException.Skip(
                ReasonCode.OverMaxEvents,
                $"no run of a pilot ended within {NumberText.Rounded(pilot.StepsPerRun, 2)} events, "
                    + $"so {NumberText.Count(samples, "sample")} "
                    + $"would be over max_events = {NumberText.Rounded(budget, 4)}; raise it, or use splitting"
            );
        }

        var what = $"by a pilot's estimate, {NumberText.Count(samples, "sample")}";
        Effort.KeepToBudget(new(samples * pilot.StepsPerRun), budget, what, "use splitting");
        return new(samples, pilot.StepsPerRun, pilot);
    }

    private static SsaDesign ForRisks(ProblemAnalysis analysis, MethodSettings settings, Estimate noMean)
    {
        var budget = settings[Effort.MaxEvents];
        var samples = settings.Find(Effort.Precision) is { } precision
            ? Effort.For(precision, 1)
            : (long)settings[SsaMethod.Samples];
        var until = settings.List(MethodOption.Horizons)[^1];
        var pilot = DirectPilot.Run(analysis, until, 2 * budget / samples, each => each.Runs is 0 or >= 4 * PilotRuns);
        var what = $"by a pilot's estimate, {NumberText.Count(samples, "run")} to the last horizon";
        Effort.KeepToBudget(new(Math.Max(1, samples * pilot.StepsPerRun)), budget, what, "use exact or splitting");
        return new(samples, pilot.StepsPerRun, pilot, noMean);
    }

    // With failure, a precision holds for the chance and for the mean of the successes.
    private static long CountSamples(ProblemAnalysis analysis, MethodSettings settings, double cv, double chance)
    {
        if (analysis.Question.Failure is null)
        {
            return Effort.Times(settings, SsaMethod.Samples, cv);
        }

        if (settings.Find(Effort.Precision) is not { } precision)
        {
            return (long)settings[SsaMethod.Samples];
        }

        var variance = Math.Max(Math.Max(cv * cv, 1 - chance), Effort.FewestForPrecision * precision * precision);
        return Effort.For(precision, Math.Sqrt(variance / chance));
    }
}

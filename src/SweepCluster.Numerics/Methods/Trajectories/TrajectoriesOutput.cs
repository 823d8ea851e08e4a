using System.Globalization;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Trajectories;

/// <summary>
/// <c>trajectories</c>: simulated paths, of which every row is a real event. A path that is too long is run twice with the
/// same random numbers: once to find when its escape begins, and once to thin the wait and the escape each on its own scale.
/// </summary>
internal sealed class TrajectoriesOutput : IOutput
{
    public static readonly MethodOption Runs = new("runs", 3, 1, 10_000) { IsWhole = true };
    public static readonly MethodOption MaxRows = new("max_rows", null, FewestRows, 1e6) { IsWhole = true };

    /// <summary>The time at which a path ends at the latest.</summary>
    public static readonly MethodOption Until = new("until", null, 1e-300, 1e300);

    /// <summary>How long a path goes on once it has reached the target.</summary>
    public static readonly MethodOption After = new("after", 0, 0, 1e300);

    private const int FewestRows = 20;
    private const int UsualRows = 5000;
    private const double SecondsToThin = 3e-8;

    public string Name => "trajectories";

    public int AlgorithmVersion => 6;

    public Features Supports => Features.All;

    public IReadOnlyList<MethodOption> Options => [Runs, MaxRows, Until, After, MethodOption.Species, Effort.MaxEvents];

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings)
    {
        var mostRows = CountRows(analysis, settings);
        var (events, certainty) = PredictEvents(analysis, settings);
        var rows = Math.Min(events, settings[Runs] * mostRows) * CountVariables(analysis, settings);
        var path = new PathSimulator(analysis.Problem, analysis.Cancellation);
        var cost = new SimulationCost(analysis.Problem, path);
        return new((events * ((2 * cost.SecondsPerScalarStep) + SecondsToThin)) + (rows * IOutput.SecondsPerRow), certainty);
    }

    public bool IsSimulation => true;

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        IOutput.BytesPerRow * settings[Runs] * CountRows(analysis, settings) * CountVariables(analysis, settings);

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var mostRows = CountRows(analysis, settings);
        var allowance = 1;
        if (settings.Find(Until) is null)
        {
            // A passage that is expected to fit the budget is not cut short for being long, or only short ones would be shown.
            _ = PredictEvents(analysis, settings);
            allowance = 30;
        }

        var path = new PathSimulator(analysis.Problem, analysis.Cancellation)
        {
            HasPreciseWaits = true,
            Work = { StepLimit = 2 * allowance * settings[Effort.MaxEvents] },
        };
        var variables = IOutput.Recorded(analysis, settings);
        var runs = Enumerable.Range(1, (int)settings[Runs]);
        return [.. runs.SelectMany(run => Record(path, variables, stream, run, mostRows, settings))];
    }

    private static int CountVariables(ProblemAnalysis analysis, MethodSettings settings) =>
        IOutput.Recorded(analysis, settings).Names.Length;

    // Of one run and variable. Unless they are given, many runs or species get fewer.
    private static int CountRows(ProblemAnalysis analysis, MethodSettings settings)
    {
        var fitting = Math.Floor(IOutput.RowLimit / settings[Runs] / CountVariables(analysis, settings));
        var rows = settings.Find(MaxRows) ?? Math.Clamp(fitting, FewestRows, UsualRows);
        return rows <= fitting
            ? (int)rows
            : throw NoAnswerException.Skip(
                ReasonCode.TooManyRows,
                "runs times max_rows, for all species, is over the limit of 2e6 rows; lower one, or name the species to keep"
            );
    }

    private static (double Events, Certainty Certainty) PredictEvents(ProblemAnalysis analysis, MethodSettings settings)
    {
        var mostSteps = 2 * settings[Effort.MaxEvents] / settings[Runs];
        if (settings.Find(Until) is { } until)
        {
            // The real runs will report a fault, if they meet it.
            var (steps, certainty) = NoAnswerException.Catch(
                () => DirectPilot.Run(analysis, until, mostSteps).Forecast(mostSteps / 2),
                _ => default
            );
            return (settings[Runs] * steps, certainty);
        }

        var exact = NoAnswerException.Catch(
            () => Effort.FindExactMoments(analysis),
            outcome =>
                throw new NoAnswerException(
                    outcome with
                    {
                        Explanation = new(outcome.Code!.Value, $"{outcome.Reason}, or give until, a time to end at"),
                    }
                )
        );
        var pilot = exact is null ? DirectPilot.Run(analysis, double.PositiveInfinity, mostSteps) : null;
        if (pilot?.Runs == 0)
        {
            var taken = NumberText.Rounded(pilot.StepsPerRun, 2);
            throw NoAnswerException.Skip(
                ReasonCode.OverMaxEvents,
                $"no run of a pilot ended within {taken} events; give until, a time to end at"
            );
        }

        var events = (exact?.Events ?? new(Math.Max(1, pilot!.StepsPerRun))) * new WideNumber(settings[Runs]);
        Effort.KeepToBudget(
            events,
            settings[Effort.MaxEvents],
            NumberText.Count(settings[Runs], "run"),
            "give until, a time to end at"
        );
        return (events.ToDouble(), settings[After] > 0 ? Certainty.AtLeast : Certainty.About);
    }

    // Calls back at time 0 and after each event. Returns the time at which the run ends.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Follow(PathSimulator path, MethodSettings settings, Action<PathSimulator> see)
    {
        var end = settings.Find(Until) ?? double.PositiveInfinity;
        do
        {
            see(path);
            if (path.Status == RunStatus.Success && settings[After] > 0)
            {
                end = Math.Min(end, path.Time + settings[After]);
                path.IgnoreExits();
            }
        } while (path.Step(end));

        return path.Time;
    }

    private static IEnumerable<Series> Record(
        PathSimulator path,
        RecordedVariables variables,
        ContentKey stream,
        int run,
        int mostRows,
        MethodSettings settings
    )
    {
        var finder = new EscapeFinder();
        path.Start(stream, run);
        var end = Follow(path, settings, finder.See);
        var downsampler = new PathDownsampler(variables, mostRows, finder.Rows, finder.Escape ?? end, end);
        path.Start(stream, run);
        Follow(path, settings, downsampler.See);
        var rows = downsampler.Finish(path.State);
        double[] times = [.. rows.Select(row => row[^1])];
        var label = run.ToString(CultureInfo.InvariantCulture);
        return variables.Names.Select((name, i) => Series.OfFinite(name, label, times, [.. rows.Select(row => row[i])]));
    }
}

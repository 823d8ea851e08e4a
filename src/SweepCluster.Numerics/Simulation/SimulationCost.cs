using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>The CPU time of simulating a problem, from the size of its formulas.</summary>
internal sealed class SimulationCost(Problem problem, PathSimulator path, Kernel? kernel = null)
{
    // Of a step of the search for a condition's time, which evaluates no rate.
    private const double SecondsPerSearchStep = 8e-8;

    // Of a value that a model's step or an intervention works out.
    private const double SecondsPerSetting = 1e-7;

    // Of one of a kernel's operations on one lane, with AVX-512, and the operations that draw and keep an event.
    private const double SecondsPerOperation = 2.2e-11;
    private const int OperationsOfAnyStep = 30;

    // Of taking a run out of its lane and putting it back.
    private const double SecondsToLeaveLane = 1.6e-7;

    // Of a term of a condition, of a window of the thinning, and of asking whether a run can still succeed.
    private const double SecondsPerConditionTerm = 7e-9;
    private const double SecondsPerWindow = 2e-7;
    private const double SecondsPerCheck = 1e-6;

    private readonly ModelDefinition definition = problem.Model.Definition;
    private readonly int operations = OperationsOfAnyStep + (kernel?.Program.CountOperations() ?? 0);

    /// <summary>Of starting a run. With a graph, it works out again the rates that the last run has changed.</summary>
    /// <param name="changed">Their share.</param>
    public double SecondsPerRun(double changed) => 3.5e-7 + (path.Graph is null ? 0 : changed * 2e-8 * definition.Events.Count);

    /// <summary>Of a step of <see cref="PathSimulator"/>.</summary>
    public double SecondsPerScalarStep =>
        ((3e-8 + SecondsOfFormulas + (problem.Model.Noise is null ? 0 : 2e-8)) * SlowdownOfThinning)
        + (definition.Events.Count > 0 ? 0 : SecondsOfStep);

    // With a graph, only the rates that change in time are bounded.
    private double SlowdownOfThinning =>
        !path.ChangesBetweenEvents ? 1
        : path.Graph is null ? 3.5
        : 2;

    private double SecondsOfStep => SecondsPerSetting * (definition.Step?.Update.Settings.Length ?? 0);

    private double SecondsOfFormulas { get; } =
        path.Graph is { } graph
            ? 8e-8 + (2e-9 * graph.TermsPerEvent) + (2 * SecondsOfCaches(graph))
            : 1.2e-9 * CountTerms(problem);

    /// <summary>Of a step like those that have been counted.</summary>
    public double SecondsPerStep(StepCounter work, LaneWidth width)
    {
        double Share(long count) => (double)count / Math.Max(1, work.Steps);
        var searching = Share(work.SearchSteps);
        var scalar = Math.Max(0, 1 - Share(work.KernelSteps) - searching);
        var among = definition.Events.Count > 0 ? Share(work.ModelSteps) * SecondsOfStep : 0;
        var ordinary = searching < 1 ? (1 - searching) * SecondsPerStep(scalar / (1 - searching), width) : 0;
        return ordinary + among + (searching * SecondsPerSearchStep);
    }

    /// <summary>Of what a path has done beside its steps.</summary>
    public static double SecondsBesideSteps(PathSimulator path) =>
        (path.Dynamics.Readings * SecondsPerConditionTerm * path.Dynamics.Conditional.Sum(each => (double)each.Condition!.Terms))
        + (path.Dynamics.Settings * SecondsPerSetting)
        + ((path.Thinning?.Windows ?? 0) * SecondsPerWindow)
        + (path.Checks * SecondsPerCheck);

    /// <param name="scalarShare">The share of the steps that the kernel, if there is one, leaves to the path.</param>
    public double SecondsPerStep(double scalarShare, LaneWidth width)
    {
        if (kernel is null)
        {
            return path.Graph is { } graph
                ? double.Lerp(4e-8 + (5e-10 * graph.TermsPerEvent) + SecondsOfCaches(graph), SecondsPerScalarStep, scalarShare)
                : scalarShare * SecondsPerScalarStep;
        }

        var narrowness = width switch
        {
            LaneWidth.Bits512 => 1,
            LaneWidth.Bits256 => 1.4,
            _ => 3,
        };
        var inLane = (narrowness * SecondsPerOperation * operations) + (2e-8 * kernel.Program.Functions.Count);
        return inLane + (scalarShare * (SecondsToLeaveLane + SecondsPerScalarStep + (kernel.Steps * inLane / 2)));
    }

    /// <summary>The same before any run has shown that share.</summary>
    public double GuessSecondsPerStep(LaneWidth width) => SecondsPerStep(kernel is null ? 1 : 0.02, width);

    // The larger a graph, the less of it is in the caches.
    private static double SecondsOfCaches(DependencyGraph graph) => 6e-10 * Math.Sqrt(graph.Events.Length);

    private static double CountTerms(Problem problem)
    {
        var definition = problem.Model.Definition;
        var exits = new[] { problem.Question.Target, problem.Question.Failure }.Select(exit => exit?.ToFormula(definition));
        return definition.Events.Sum(each => each.Rate.Terms + (2.0 * each.Changes.Length))
            + exits.Concat(definition.Interventions.Select(each => each.Condition)).Sum(each => each?.Terms ?? 0.0);
    }
}

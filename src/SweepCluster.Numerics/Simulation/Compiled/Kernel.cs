using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Vectors;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// The ordinary step of a problem as a program for lanes, without a branch. A step is ordinary if nothing is in doubt, and it
/// meets no exit and changes no condition. Any other is left to <see cref="PathSimulator"/>.
/// </summary>
internal abstract class Kernel
{
    // With more state and scratch rows than this in all, fewer lanes stay in the fastest cache.
    private const int MostRowsForAllLanes = 96;

    private readonly Formula[] watched;

    protected Kernel(Problem problem, PathSimulator path, Formula[] watched)
    {
        Problem = problem;
        Path = path;
        this.watched = watched;
        Program = new(KernelRows.FirstTrigger + path.Triggers.Length);
        Constants = new(Program, problem.Model);
        Rows = new(Definition.Species.Count);
        Rows.Noise = problem.Model.Noise is null ? null : Rows.AddCarried();
        Rows.FirstWatched = Rows.Add(watched.Length);
        Sizes = [.. Definition.Species.Select((_, species) => Program.Read(Block.Before, KernelRows.FirstSize + species))];
        Time = Program.Read(Block.Before, KernelRows.Time);
        Environment = Rows.Noise is { } row ? Program.Read(Block.Before, row) : Program.Read(Block.Inputs, KernelRows.Environment);
    }

    public LaneProgram Program { get; }

    public KernelRows Rows { get; }

    /// <summary>How many steps it takes before the lanes are looked at.</summary>
    public abstract int Steps { get; }

    /// <summary>Several vectors of any width, so that the processor always has independent work.</summary>
    public int Lanes => Rows.Count * Steps <= MostRowsForAllLanes ? 64 : 32;

    /// <summary>The tables that its rates read, each with the first of its rows of inputs.</summary>
    public List<(TimeTable Table, int Row)> Tables { get; } = [];

    protected Problem Problem { get; }

    protected PathSimulator Path { get; }

    protected ModelDefinition Definition => Problem.Model.Definition;

    protected LaneConstants Constants { get; }

    protected bool IsWatched => watched.Length > 0;

    // The state before the step.
    protected Lane[] Sizes { get; }

    protected Lane Time { get; }

    protected Lane Environment { get; }

    /// <summary>The mask of the lanes in which the step is ordinary so far.</summary>
    protected Lane IsOrdinary { get; set; } = Lane.True;

    /// <summary>The one place where a kernel is chosen. Null if the path must take every step.</summary>
    /// <param name="watched">Formulas to evaluate after each event, for a caller that looks at all of them.</param>
    public static Kernel? For(Problem problem, PathSimulator path, params Formula[] watched)
    {
        var definition = problem.Model.Definition;
        if (path.Graph is not null || path.Schedule.HasTimedConditions || definition.IsLarge)
        {
            return null;
        }

        return definition.Events.Count > 0 ? EventKernel.TryWrite(problem, path, watched)
            : definition.Step is not null && problem.Model.Environment is null && watched.Length == 0
                ? new UpdateKernel(problem, path)
            : null;
    }

    /// <summary>Writes the draws of the coming steps, where they can be made in advance.</summary>
    /// <returns>Whether there are waits among them, which are still to be turned from bits.</returns>
    public virtual bool WriteDraws(LaneProgram program) => false;

    /// <param name="others">The variables past the model's.</param>
    protected LaneFormulas FormulasAt(Lane[] sizes, Lane time, Lane environment, Func<int, LaneValue>? others = null) =>
        new(Constants, position =>
            position < Definition.TimePosition ? new(sizes[position - Definition.FirstSpecies], IsNonNegative: true, IsWhole: true)
            : position == Definition.TimePosition ? new(time, IsNonNegative: true)
            : position == Definition.EnvironmentPosition ? new(environment)
            : others!(position - Definition.Variables.Count)
        );

    /// <summary>The noise after so long, from a standard normal variate; the same e if there is no noise.</summary>
    protected Lane EnvironmentAfter(Lane time, Func<Lane> normal)
    {
        if (Problem.Model.Noise is not { } noise)
        {
            return Environment;
        }

        // With d the decay less 1, the variance that is new is 1 − (1 + d)².
        var d = LaneMath.Expm1((time * Program.Constant(-1 / noise.Time)).AtLeast(-700));
        var change = Program.Constant(noise.Sd) * normal() * (d * (-2 - d)).SquareRoot();
        return Lane.Fma(Environment, d, Environment) + change;
    }

    /// <summary>Ends the step at this state.</summary>
    protected void Arrive(Lane[] sizes, Lane time, Lane environment)
    {
        var after = FormulasAt(sizes, time, environment);
        foreach (var exit in new[] { Problem.Question.Target, Problem.Question.Failure }.OfType<Exit>())
        {
            var (holds, isKnown) = after.Truth(exit.ToFormula(Definition).Tree);
            IsOrdinary = (IsOrdinary & isKnown).ButNot(holds);
        }

        foreach (var (i, intervention) in Path.Schedule.Conditional.Index())
        {
            var (holds, isKnown) = after.Truth(intervention.Condition!.Tree);
            IsOrdinary = (IsOrdinary & isKnown).ButNot(holds ^ Program.Read(Block.Inputs, KernelRows.FirstTrigger + i));
        }

        foreach (var (i, formula) in watched.Index())
        {
            Program.Write(Block.After, Rows.FirstWatched + i, after.Of(formula.Tree).Lane);
        }

        if (Rows.Noise is { } row)
        {
            Program.Write(Block.After, row, environment);
        }

        Program.Write(Block.After, KernelRows.Time, time.OnlyWhere(IsOrdinary));
    }
}

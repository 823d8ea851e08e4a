using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// What a step or a date, with the conditions that it sets off, makes of a law. A law has a column for the target, for failure
/// and for each bound, and then one for each state, in the order in which they are met. A state is its sizes and then its phase.
/// </summary>
/// <param name="conditional">The interventions with a condition.</param>
/// <param name="keepsEnded">Whether a run that has ended keeps its state; otherwise it joins the target or failure.</param>
/// <param name="reflects">Whether a size past a bound becomes the bound.</param>
internal sealed class MomentLaws(
    ProblemAnalysis analysis,
    SizeBounds bounds,
    Intervention[] conditional,
    bool keepsEnded,
    bool reflects,
    OperationBudget budget
)
{
    public const int Target = 0;
    public const int Failure = 1;
    public const int FirstBound = 2;

    // On the way through an update, the bits above these in a state's phase say which conditions held before it.
    private const int PhaseBits = 62 - StateConditions.Limit;

    private readonly ModelDynamics dynamics = new(analysis.Problem, conditional);
    private readonly NodeTable states = new(bounds.Species + 1);
    private readonly Dictionary<Update, UpdateFlow> flows = [];

    // The columns of each landing that has been met. Where a condition reads t, that depends on the time too.
    private readonly NodeTable landings = new(bounds.Species + 1);
    private readonly List<(int Column, WideNumber Chance)[]> landingColumns = [];
    private readonly bool areLandingsKept = !conditional.Any(each =>
        each.Formulas.Any(formula => formula.Uses.Contains(analysis.Model.Definition.TimePosition))
    );

    public int FirstState => FirstBound + bounds.Count;

    public int Columns => FirstState + states.Count;

    /// <summary>For each species, whether its max_size has been met.</summary>
    public bool[] IsCapped =>
        [.. dynamics.IsCapped.Select((isCapped, i) => isCapped || flows.Values.Any(flow => flow.IsCapped[i]))];

    private MomentOutcomes Outcomes => field ??= new(analysis, dynamics, budget);

    public ReadOnlySpan<long> StateOf(int column) => states[column - FirstState];

    /// <summary>Gives a state one if it has none.</summary>
    public int ColumnOf(ReadOnlySpan<long> state) =>
        FirstState + (states.Find(state) is >= 0 and var known ? known : states.Add(state));

    /// <exception cref="NoAnswerException">It is over a limit, or the update makes no sense at a state that it meets.</exception>
    public WideVector After(Update update, WideVector law, double time)
    {
        if (!flows.TryGetValue(update, out var flow))
        {
            flows[update] = flow = new(update, analysis, [.. Enumerable.Range(0, bounds.Species).Select(FarSize)], budget);
        }

        var after = new WideVector();
        flow.Push(ListOpen(law, time, after), (row, mass) => Add(after, FindLanding(row), mass));
        return after;
    }

    /// <inheritdoc cref="After(Update, WideVector, double)"/>
    public WideVector After(Intervention date, WideVector law, double time)
    {
        if (date.Update is { } update)
        {
            return After(update, law, time);
        }

        var after = new WideVector();
        var row = new long[bounds.Species + 1];
        foreach (var (state, tag, mass) in ListOpen(law, time, after))
        {
            row[^1] = tag;
            StateConditions.Unpack(tag >> PhaseBits, dynamics.Held);
            for (var species = 0; species < bounds.Species; species++)
            {
                row[species] = (long)state.Sizes[species];
            }

            Add(after, Follow(() => dynamics.Intervene(date), row), mass);
        }

        return after;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(WideVector law, (int Column, WideNumber Chance)[] ends, WideNumber mass)
    {
        foreach (var (column, chance) in ends)
        {
            law[column] += mass * chance;
        }
    }

    private (int Column, WideNumber Chance)[] Follow(Func<RunStatus> moment, long[] row) =>
        [.. Outcomes.Of(moment).Select(each => (Place(row, each.Status), each.Chance))];

    // All sizes from it on are past the bound, or have met the same exit.
    private double FarSize(int species)
    {
        var question = analysis.Question;
        var exits = new[] { question.Target, question.Failure }.OfType<SizeExit>().Where(exit => exit.IsUpward && !keepsEnded);
        return bounds.Highest[species] < long.MaxValue
            ? bounds.Highest[species] + 1
            : exits.Max(exit => (double?)exit.Size) ?? double.PositiveInfinity;
    }

    // Moves to each open state in turn. What has ended stays where it is.
    private IEnumerable<(ModelState, long, WideNumber)> ListOpen(WideVector law, double time, WideVector ended)
    {
        var state = dynamics.State;
        state.Time = time;
        ended.Add(new(1), law, 0, 0, FirstState);
        for (var column = FirstState; column < law.Length; column++)
        {
            if (law[column] is not { IsZero: false } mass)
            {
                continue;
            }

            var phase = StateOf(column)[^1];
            state.MoveTo(StateOf(column));
            state.Environment = analysis.Model.Environment?.Values[phase] ?? 0;
            if (keepsEnded && analysis.Question.Classify(state) != RunStatus.Open)
            {
                ended[column] += mass;
                continue;
            }

            yield return (state, phase + (StateConditions.Holding(conditional, state) << PhaseBits), mass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Column, WideNumber Chance)[] FindLanding(Span<long> row)
    {
        if (!areLandingsKept)
        {
            return Land(row);
        }

        var known = landings.Find(row);
        if (known < 0)
        {
            known = landings.Add(row);
            landingColumns.Add(Land(row));
        }

        return landingColumns[known];
    }

    private (int Column, WideNumber Chance)[] Land(Span<long> row)
    {
        var definition = analysis.Model.Definition;
        var state = dynamics.State;
        state.MoveTo(row);
        state.Environment = analysis.Model.Environment?.Values[row[^1] & ((1L << PhaseBits) - 1)] ?? 0;

        // A size past its bound may stand for any larger one, so it has met an exit only if all of those have.
        var box = TimedRates.BoxAt(state);
        var passed = -1;
        for (var species = 0; species < bounds.Species; species++)
        {
            if (bounds.FindPassed(species, row[species]) == species)
            {
                box[definition.FirstSpecies + species] = new Interval(row[species], analysis.Question.Ceiling(species));
                state.Sizes[species] = bounds[species];
                passed = species;
            }
        }

        var status = passed < 0 || keepsEnded ? RunStatus.Open : analysis.Question.ClassifyAll(definition, box);
        if (passed >= 0 && status == RunStatus.Open && !reflects)
        {
            return [(FirstBound + passed, new(1))];
        }

        StateConditions.Unpack(row[^1] >> PhaseBits, dynamics.Held);
        return Follow(() => status == RunStatus.Open ? dynamics.Settle() : status, row.ToArray());
    }

    private int Place(Span<long> row, RunStatus status)
    {
        if (status != RunStatus.Open && !keepsEnded)
        {
            return status == RunStatus.Success ? Target : Failure;
        }

        bounds.CopyTracked(dynamics.State, row);
        row[^1] &= (1L << PhaseBits) - 1;
        for (var species = 0; species < bounds.Species; species++)
        {
            if (bounds.FindPassed(species, row[species]) is >= 0 and var passed)
            {
                row[species] = bounds[passed];
                if (!reflects)
                {
                    return FirstBound + passed;
                }
            }
        }

        return ColumnOf(row);
    }
}

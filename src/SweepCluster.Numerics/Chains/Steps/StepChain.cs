using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// A problem with a step as a chain in discrete time, within bounds that absorb. One cycle leads from just after a step, through
/// the events, to just after the next. Its columns are those of <see cref="MomentLaws"/>.
/// </summary>
internal sealed class StepChain
{
    private const int StateLimitWithEvents = 2500;

    private readonly OperationBudget budget;
    private readonly MomentLaws laws;
    private readonly List<WideVector> stepRows = [];

    // Of the events and the environment; null if nothing happens between steps.
    private readonly ModelRateMatrix? between;
    private readonly Piece[] pieces = [];

    // For each state of that matrix.
    private readonly int[] columns = [];

    /// <exception cref="NoAnswerException">It is over a limit, or the model makes no sense at a state that it reaches.</exception>
    public StepChain(ProblemAnalysis analysis, SizeBounds bounds, OperationBudget budget)
    {
        this.budget = budget;
        Bounds = bounds;
        Limit = StateLimit(analysis.Model);
        Every = analysis.Model.Every!.Value;
        var definition = analysis.Model.Definition;
        laws = new(analysis, bounds, StateConditions.Of(definition), keepsEnded: false, reflects: false, budget);
        stepRows.AddRange(Enumerable.Range(0, laws.FirstState).Select(_ => new WideVector()));

        var span = new Interval(0, Every);
        Chain Search(List<long[]>? starts) =>
            new(analysis, Chain.Complete(new(analysis, bounds, scope: new(span, starts))), KeptStates.All);
        int[] ColumnsOf(Chain found) =>
            found.Count > Limit
                ? throw TooMany()
                : [.. found.States.Select(state => laws.ColumnOf([.. found.SizesOf(state), found.PhaseOf(state)]))];

        var chain = Search(null);
        columns = ColumnsOf(chain);
        var starts = Array.ConvertAll(chain.Starts, start => (Column: columns[start.State], start.Share));

        // The step and the events lead each other to new states, until neither finds any.
        while (stepRows.Count < laws.Columns)
        {
            while (stepRows.Count < laws.Columns)
            {
                MemoryPool.Require(StepCost.BytesOf(stepRows.Count));
                stepRows.Add(
                    laws.Columns - laws.FirstState <= Limit
                        ? laws.After(definition.Step!.Update, WideVector.Of(new(1), stepRows.Count), Every)
                        : throw TooMany()
                );
            }

            chain = Search([.. States.Select(state => laws.StateOf(state).ToArray())]);
            columns = ColumnsOf(chain);
        }

        Initial = new WideNumber[laws.Columns];
        Array.ForEach(starts, start => Initial[start.Column] += new WideNumber(start.Share));
        IsCapped = [.. laws.IsCapped.Zip(chain.IsCapped, (byStep, byEvent) => byStep || byEvent)];
        IsCut = [.. chain.IsCut.Select((isCut, i) => isCut || stepRows.Exists(row => !row[MomentLaws.FirstBound + i].IsZero))];
        if (chain.Transitions > 0)
        {
            between = new(analysis.Model, chain, reflects: false);
            pieces = new TimeMesh(definition, between, budget).Cut(span, []);
        }
    }

    public SizeBounds Bounds { get; }

    public double Every { get; }

    public int FirstState => laws.FirstState;

    public IEnumerable<int> States => Enumerable.Range(FirstState, laws.Columns - FirstState);

    /// <summary>The masses at time 0.</summary>
    public WideNumber[] Initial { get; }

    /// <inheritdoc cref="StateSearch.IsCut"/>
    public bool[] IsCut { get; }

    /// <inheritdoc cref="StateSearch.IsCapped"/>
    public bool[] IsCapped { get; }

    public bool HasEvents => between is not null;

    /// <summary>Whether the events are followed only approximately, in steps of time.</summary>
    public bool HasSmoothRates => pieces.Any(piece => !piece.IsConstant);

    private int Limit { get; }

    /// <summary>What happens between steps takes two more matrices.</summary>
    public static int StateLimit(Model model) =>
        model.Definition.Events.Count > 0 || model.Definition.Environment is not null
            ? StateLimitWithEvents
            : DenseElimination.StateLimit;

    public ReadOnlySpan<long> SizesOf(int state) => laws.StateOf(state)[..^1];

    /// <param name="steps">To each smooth piece of time.</param>
    /// <param name="isWide">Whether the events are followed in wide numbers. The step always is.</param>
    /// <exception cref="NoAnswerException">It is over the budget.</exception>
    public Cycle FindCycle(int steps, bool isWide)
    {
        var length = laws.Columns;
        var cycle = new Cycle([.. stepRows], new WideNumber[length], new WideNumber[length], new WideNumber[length], null);
        if (between is not { Chain: var chain })
        {
            return cycle;
        }

        var integrator = new Integrator(between, pieces, Every, steps, isWide, budget);
        var map = integrator.OnePeriod;

        foreach (var from in chain.States)
        {
            var entries = 0.0;
            var after = map.Transitions[from];
            var row = cycle.Rows[columns[from]] = WideVector.Of(after[chain.Failure], MomentLaws.Failure);
            foreach (var to in chain.States)
            {
                row.Add(after[to], stepRows[columns[to]]);
                entries += after[to].IsZero ? 1 : stepRows[columns[to]].Length;
            }

            budget.Spend(WideVector.EntryCost * entries);

            // Which bound an event has passed is not known, so they share the loss.
            int[] passed = [.. Enumerable.Range(0, Bounds.Count).Where(bound => chain.IsCut[bound])];
            Array.ForEach(passed, bound =>
                row[MomentLaws.FirstBound + bound] += after[chain.Cut] / new WideNumber(passed.Length)
            );
            cycle.Early[columns[from]] = after[chain.Target];
            cycle.EarlyTimes[columns[from]] = map.Times[from];
            cycle.EarlySquares[columns[from]] = map.SquaredTimes[from];
        }

        WideNumber SucceedBy(WideNumber[] masses, double time) =>
            integrator.Within(Masses.Of(Array.ConvertAll(columns, at => masses[at]), between.Length, isWide), 0, time)[
                chain.Target
            ];
        return cycle with { SucceedBy = SucceedBy };
    }

    private NoAnswerException TooMany() =>
        NoAnswerException.Skip(
            ReasonCode.TooManyStates,
            $"the states are over the limit of {Limit} for a mean with a step; give horizons or a lower "
                + "max_size, or use ssa or splitting"
        );
}

/// <summary>One cycle of a <see cref="StepChain"/>, from each of its states.</summary>
/// <param name="Rows">Where it leads. The target's column is for a success by the step.</param>
/// <param name="Early">The chance of a success by an event, before the step.</param>
/// <param name="EarlyTimes">The mean of the time of such a success, with 0 for none.</param>
/// <param name="EarlySquares">The same of its square.</param>
/// <param name="SucceedBy">The mass of such successes up to a time, from some masses; null without events.</param>
internal sealed record Cycle(
    WideVector[] Rows,
    WideNumber[] Early,
    WideNumber[] EarlyTimes,
    WideNumber[] EarlySquares,
    Func<WideNumber[], double, WideNumber>? SucceedBy
);

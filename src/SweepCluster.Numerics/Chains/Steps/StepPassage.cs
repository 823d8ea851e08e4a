using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// The passage of a <see cref="StepChain"/> with cycles of the length T. With M its matrix, s the chance of success within a
/// cycle and u₁, u₂ the moments of that time, h = s + M·h gives the chance, g = u₁ + M·(T·h + g) the mean g/h, and
/// g₂ = u₂ + M·(T²·h + 2T·g + g₂) the second moment.
/// </summary>
internal sealed class StepPassage
{
    // A variance below this share of the squared mean is what rounding leaves of a time that is certain.
    private const double LeastVariance = 1e-13;
    private const double ToleranceOfLaw = 1e-12;

    // Of a product and a sum of wide numbers without vector instructions, in the units of the budget.
    private const double CostPerTerm = 8;

    private readonly Cycle cycle;
    private readonly OperationBudget budget;
    private readonly DenseElimination elimination;
    private readonly WideNumber[] times;
    private readonly WideNumber[] squares;

    /// <exception cref="NoAnswerException">It is over the budget.</exception>
    public StepPassage(StepChain chain, Cycle cycle, OperationBudget budget)
    {
        Chain = chain;
        this.cycle = cycle;
        this.budget = budget;
        Successes = [.. cycle.Rows.Select((row, state) => row[MomentLaws.Target] + cycle.Early[state])];
        var rows = chain.HasEvents ? Array.ConvertAll(cycle.Rows, row => row.Copy()) : cycle.Rows;
        foreach (var state in chain.HasEvents ? chain.States : [])
        {
            rows[state][MomentLaws.Target] = Successes[state];
        }

        elimination = new(rows, chain.FirstState, MomentLaws.Failure, budget);
        Chances = elimination.Expect(state => Successes[state]);
        var length = new WideNumber(chain.Every);
        var late = Array.ConvertAll([.. Pull(Chances).Index()], each =>
            length * (cycle.Rows[each.Index][MomentLaws.Target] + each.Item)
        );
        times = elimination.Expect(state => cycle.EarlyTimes[state] + late[state]);
        var nextTimes = Pull(times);
        squares = elimination.Expect(state =>
            cycle.EarlySquares[state] + (length * (late[state] + (new WideNumber(2) * nextTimes[state])))
        );
        StartFrom(chain.Initial);
    }

    public StepChain Chain { get; }

    /// <summary>From each state, the chance of success within one cycle.</summary>
    public WideNumber[] Successes { get; }

    /// <summary>The same of success at all.</summary>
    public WideNumber[] Chances { get; }

    /// <summary>The masses at time 0.</summary>
    public WideNumber[] Initial { get; private set; } = [];

    /// <summary>The mean number of cycles that begin in each state.</summary>
    public WideNumber[] Visits { get; private set; } = [];

    public PassageMoments Moments { get; private set; }

    /// <summary>The mean number in a run, however it ends.</summary>
    public WideNumber Cycles => Visits[Chain.FirstState..].Sum();

    /// <summary>For each bound, the chance of passing it.</summary>
    public WideNumber[] Lost => Visits[MomentLaws.FirstBound..Chain.FirstState];

    /// <summary>A state from which a run never ends; null if there is none.</summary>
    public int? Trap => Visits[MomentLaws.Failure].IsZero ? null : elimination.Trap;

    /// <inheritdoc cref="Cycle.SucceedBy"/>
    public Func<WideNumber[], double, WideNumber>? SucceedBy => cycle.SucceedBy;

    /// <summary>Whether any success comes between two steps.</summary>
    public bool SucceedsEarly => cycle.Early.Any(chance => !chance.IsZero);

    /// <summary>Makes it the passage from these masses.</summary>
    public void StartFrom(WideNumber[] masses)
    {
        Initial = masses;
        Visits = elimination.Occupy(masses);
        var chance = Dot(masses, Chances);
        var mean = chance.IsZero ? default : Dot(masses, times) / chance;
        var variance = chance.IsZero ? default : (Dot(masses, squares) / chance).Less(mean * mean);
        var isCertain = variance.CompareTo(mean * mean * new WideNumber(LeastVariance)) < 0;
        Moments = new(mean, isCertain ? default : variance, default) { Probability = chance, Longest = times.Max() };
    }

    /// <summary>From each state, the mean number of cycles up to a success, with 0 for a run that has none.</summary>
    public WideNumber[] FindRemainingCycles() => elimination.Expect(state => Chances[state]);

    /// <summary>The law just after a step, among the runs that have long been open; null if it does not settle.</summary>
    public WideNumber[]? FindQuasiStationaryLaw()
    {
        const int MostIterations = 2000;
        var masses = Initial;
        for (var iteration = 0; iteration < MostIterations && Trap is null; iteration++)
        {
            budget.Spend(2 * WideVector.EntryCost * masses.Length * masses.Length);
            var visits = elimination.Occupy(masses);
            Array.Clear(visits, 0, Chain.FirstState);
            var total = visits.Sum();
            var (before, next) = (masses, Array.ConvertAll(visits, each => each / total));
            masses = next;

            // No state may still gain, however improbable. One may still lose if it is left for good: no settled one leads to it.
            bool IsSettled(int state) => next[state].IsWithin(ToleranceOfLaw, before[state]);
            bool IsLeft(int state) => next[state].CompareTo(before[state]) < 0 && next[state].ToDouble() < ToleranceOfLaw;
            if (Chain.States.All(state => IsSettled(state) || IsLeft(state)))
            {
                WideNumber[] settled = [.. next.Select((mass, state) => IsSettled(state) ? mass : default)];
                var entered = Advance(settled);
                if (Chain.States.All(state => IsSettled(state) || entered[state].IsZero))
                {
                    return settled;
                }
            }
        }

        return null;
    }

    /// <summary>What passes the bounds in one cycle from some masses.</summary>
    public WideNumber LostFrom(WideNumber[] masses) =>
        Chain.States.Sum(state => masses[state] * cycle.Rows[state].Sum(MomentLaws.FirstBound, Chain.FirstState));

    public WideNumber Dot(WideNumber[] masses, WideNumber[] values) => Chain.States.Sum(state => masses[state] * values[state]);

    /// <summary>Some masses after one more cycle.</summary>
    public WideNumber[] Advance(WideNumber[] masses)
    {
        var after = new WideVector();
        foreach (var state in Chain.States)
        {
            after.Add(masses[state], cycle.Rows[state]);
        }

        return [.. masses.Select((_, state) => after[state])];
    }

    /// <summary>From each state, the mean of some values of the states after one cycle, with 0 for a run that has ended.</summary>
    public WideNumber[] Pull(WideNumber[] values)
    {
        budget.Spend(CostPerTerm * values.Length * values.Length);
        return Array.ConvertAll(cycle.Rows, row => row.Sum(Chain.FirstState, values.Length, values));
    }
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The passage under rates with a period T, as a chain whose steps are periods. With M its matrix, s the chance of success
/// within a period and u₁, u₂ the moments of that time, h = s + M·h gives the chance, g = u₁ + M·(T·h + g) the mean g/h, and
/// g₂ = u₂ + M·(T²·h + 2T·g + g₂) the second moment. Elimination solves them without a subtraction.
/// </summary>
internal sealed class SeasonalPassage
{
    // A quantile so many spans away is not moved by where in a span it falls.
    private const double ManySpans = 1e9;

    private readonly Integrator integrator;
    private readonly MarkovChain chain;
    private readonly TransitionMatrix transitions;
    private readonly double period;
    private readonly WideNumber[] chances;

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public SeasonalPassage(Integrator integrator)
    {
        this.integrator = integrator;
        chain = integrator.Matrix.Chain;
        var map = integrator.OnePeriod;
        transitions = map.Transitions;
        period = map.Length;
        var leads = FindLeading();
        IsTrapped = MeetsTrap(leads);
        integrator.Budget.Spend(2 * Math.Pow(chain.Count, 3));
        int[] order = [.. chain.States.Reverse().Where(state => leads[state])];
        var elimination = new RowElimination(chain.Cut + 1, ListTransitions, order);
        WideNumber Next(int state, WideNumber[] values) => chain.States.Sum(to => transitions[state][to] * values[to]);
        var length = new WideNumber(period);
        chances = elimination.Expect(state => transitions[state][chain.Target]);
        var times = elimination.Expect(state => map.Times[state] + (length * Next(state, chances)));
        var squares = elimination.Expect(state =>
            map.SquaredTimes[state] + (length * ((length * Next(state, chances)) + (new WideNumber(2) * Next(state, times))))
        );
        var chance = chain.AtStart(chances);
        var mean = chain.AtStart(times) / chance;
        Moments = new(mean, (chain.AtStart(squares) / chance).Less(mean * mean), default) { Probability = chance };
        Lost = chain.AtStart(elimination.Expect(state => transitions[state][chain.Cut]));
        var jumps = chain.AtStart(elimination.Expect(_ => new(1 + (integrator.FastestRate * period))));
        Least = integrator.IsWide ? default : jumps * new WideNumber(Masses.LeastTrusted);
    }

    public PassageMoments Moments { get; }

    /// <summary>The chance of passing a bound that absorbs.</summary>
    public WideNumber Lost { get; }

    /// <summary>
    /// Whether the start of a period can find the population in a state from which it never reaches the target.
    /// </summary>
    public bool IsTrapped { get; }

    /// <summary>Smaller probabilities may have lost digits to underflow.</summary>
    public WideNumber Least { get; }

    /// <summary>log10 of the time by which this share of the successes have come.</summary>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public double FindQuantile(double share)
    {
        // The probability of success that is still wanted, from whichever side keeps its digits.
        WideNumber Wanted(Masses masses) =>
            share <= 0.5
                ? (new WideNumber(share) * Moments.Probability).Less(masses[chain.Target])
                : Tail(masses).Less(new WideNumber(1 - share) * Moments.Probability);
        var masses = Masses.Of(chain.Initial(), integrator.Matrix.Length, integrator.IsWide);
        var powers = new List<TransitionMatrix>();
        for (var power = transitions; ; power = power.Square)
        {
            var after = power.Apply(masses);
            if (Wanted(after).IsZero)
            {
                break;
            }

            if (FindSpansAtConstantHazard(power, after, Wanted(after), share) is { } spans)
            {
                return (spans * new WideNumber(period, powers.Count)).Log10;
            }

            powers.Add(power);
        }

        var periods = default(WideNumber);
        for (var level = powers.Count - 1; level >= 0; level--)
        {
            var after = powers[level].Apply(masses);
            if (!Wanted(after).IsZero)
            {
                masses = after;
                periods += new WideNumber(1, level);
            }
        }

        var rest = periods.ToDouble() > ManySpans ? default : FindWithinPeriod(masses, Wanted(masses));
        return ((periods * new WideNumber(period)) + rest).Log10;
    }

    private WideNumber Tail(Masses masses) => chain.States.Sum(state => masses[state] * chances[state]);

    private WideNumber? FindSpansAtConstantHazard(TransitionMatrix power, Masses masses, WideNumber wanted, double share)
    {
        var tail = Tail(masses);
        var leaving = chain.States.Sum(state => masses[state] * power[state][chain.Target]) / tail;
        var rest = (new WideNumber(1 - share) * Moments.Probability / tail).ToDouble();
        var spans = PortableMath.Exp(QuantileSearch.LogHazard(wanted / tail, rest)) / leaving;
        return !leaving.IsZero && spans.ToDouble() > ManySpans && power.IsSettled() ? spans : null;
    }

    private WideNumber FindWithinPeriod(Masses masses, WideNumber wanted)
    {
        var survivors = masses.ToArray()[..chain.Count];
        double Excess(double log)
        {
            var start = Masses.Of(survivors, integrator.Matrix.Length, integrator.IsWide);
            var gained = integrator.Within(start, 0, period * Math.Exp(Math.Min(0, log)))[chain.Target];
            return QuantileSearch.Ln(gained / wanted);
        }

        return new(Excess(0) <= 0 ? period : period * Math.Pow(10, QuantileSearch.Solve(Excess, 0)));
    }

    private void ListTransitions(int state, List<Transition> row)
    {
        chain.Cancellation.ThrowIfCancellationRequested();
        row.Clear();
        row.AddRange(
            Enumerable
                .Range(0, chain.Cut + 1)
                .Select(to => new Transition(to, transitions[state][to]))
                .Where(each => each.To != state && !each.Rate.IsZero)
        );
    }

    // An event that is possible in some season may never come at the right one.
    private bool[] FindLeading() => Spread([chain.Target], (known, other) => !transitions[other][known].IsZero);

    private bool MeetsTrap(bool[] leads)
    {
        var starts = chain.Starts.Select(start => start.State);
        var reached = Spread(starts, (known, other) => known < chain.Count && !transitions[known][other].IsZero);
        return chain.States.Any(state => reached[state] && !leads[state]);
    }

    private bool[] Spread(IEnumerable<int> seeds, Func<int, int, bool> areJoined)
    {
        var found = new bool[chain.Length];
        var waiting = new Stack<int>(seeds);
        while (waiting.TryPop(out var known))
        {
            found[known] = true;
            foreach (var other in chain.States.Where(other => !found[other] && areJoined(known, other)))
            {
                found[other] = true;
                waiting.Push(other);
            }
        }

        return found;
    }
}

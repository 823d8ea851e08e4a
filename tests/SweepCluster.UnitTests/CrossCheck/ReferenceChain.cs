using System.Runtime.InteropServices;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>
/// A model's states, and its forward equation. A row holds the chance of each state, in which a run that is over stays, and
/// then the moments E[(T − origin)^j; success] of the time T of the successes so far.
/// </summary>
internal sealed class ReferenceChain
{
    /// <summary>From the chance to the fourth, which the error of a sample's variance needs.</summary>
    public const int Moments = 5;

    // Of Gragg's midpoint rule, extrapolated as by Bulirsch and Stoer: a Runge-Kutta step of twice this order.
    private const int Stages = 5;

    private readonly ReferenceRules rules;
    private readonly List<State> states = [];
    private readonly Dictionary<State, int> places = [];
    private readonly List<Piece> pieces = [];
    private readonly List<bool> isSuccess = [];

    private ReferenceChain(ReferenceRules rules) => this.rules = rules;

    public ReferenceRules Rules => rules;

    public IReadOnlyList<State> States => states;

    /// <summary>A span that repeats once the model has settled: its period, or a single short step.</summary>
    public double Cycle => rules.Model.Period ?? Math.ScaleB(1, -2 - Math.ILogB(1 + Fastest(pieces[^1], rules.Settled + 1)));

    /// <summary>Lists all that any move or turn leads to, whatever the time; null if that is too many.</summary>
    public static ReferenceChain? Enumerate(ReferenceRules rules, int mostStates)
    {
        var (chain, model) = (new ReferenceChain(rules), rules.Model);
        var last = rules.Settled + (model.Period ?? 1);
        double[] ends = [0, .. rules.TurnsWithin(0, last).Union([rules.Settled, last]).Where(end => end > 0).Order()];
        chain.pieces.AddRange(ends.Zip(ends[1..], (start, end) => new Piece(start, end)));
        for (var environment = 0; environment < model.Environment.Values.Length; environment++)
        {
            _ = chain.Place(rules.AfterTurn(new(model.Start, environment), 0));
        }

        for (var i = 0; i < chain.states.Count && chain.states.Count <= mostStates; i++)
        {
            chain.pieces.ForEach(piece => chain.Expand(i, piece));
        }

        return chain.states.Count <= mostStates ? chain : null;
    }

    /// <summary>Just after time 0.</summary>
    public double[] StartRow()
    {
        var row = new double[states.Count + Moments];
        foreach (var (environment, chance) in rules.Model.Environment.Stationary.Index())
        {
            foreach (var (place, share) in Place(rules.AfterTurn(new(rules.Model.Start, environment), 0)))
            {
                row[place] += chance * share;
                row[states.Count] += isSuccess[place] ? chance * share : 0;
            }
        }

        return row;
    }

    /// <summary>Carries rows from just after one time to just after another, at most a cycle after the model settles.</summary>
    public double[][] Advance(double[][] rows, double from, double to, double origin)
    {
        foreach (var piece in pieces.Where(piece => piece.End > from && piece.Start < to))
        {
            var (start, end) = (Math.Max(from, piece.Start), Math.Min(to, piece.End));

            // Under one event to a step, and some steps even at slow rates, to follow a season's curve.
            var steps = (int)Math.Ceiling((end - start) * (10 + (1.5 * Fastest(piece, (start + end) / 2))));
            var length = (end - start) / steps;
            for (var step = 0; step < steps; step++)
            {
                var stepStart = start + (step * length);
                var rates = new Dictionary<double, Flow[]>();
                Flow[] RatesAt(double time) => rates.TryGetValue(time, out var known) ? known : rates[time] = piece.At(time);
                double[] Slope(double[] row, double time) => Derivative(row, piece.Steady, RatesAt(time), time - origin);
                rows = Array.ConvertAll(rows, row => Step(row, stepStart, length, Slope));
            }

            rows = end < piece.End ? rows : Array.ConvertAll(rows, row => Turn(row, piece, origin));
        }

        return rows;
    }

    private static double[] Step(double[] row, double start, double length, Func<double[], double, double[]> slope)
    {
        var first = slope(row, start);
        var result = new double[row.Length];
        for (var stage = 1; stage <= Stages; stage++)
        {
            var h = length / (2 * stage);
            var (previous, current) = (row, Add(row, h, first));
            for (var i = 1; i < 2 * stage; i++)
            {
                (previous, current) = (current, Add(previous, 2 * h, slope(current, start + (i * h))));
            }

            // Lagrange's weight for h² = 0.
            var weight = 1.0;
            for (var other = 1; other <= Stages; other++)
            {
                weight *= other == stage ? 1 : (double)(stage * stage) / ((stage * stage) - (other * other));
            }

            result = Add(result, weight, current);
        }

        return result;
    }

    private static double[] Add(double[] row, double factor, double[] other)
    {
        var sum = new double[row.Length];
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = row[i] + (factor * other[i]);
        }

        return sum;
    }

    private static double Fastest(Piece piece, double time) =>
        piece.Steady.Concat(piece.At(time)).GroupBy(flow => flow.From, flow => flow.Rate).Select(Enumerable.Sum).Append(0).Max();

    private double[] Derivative(double[] row, List<Flow> steady, Flow[] timed, double sinceOrigin)
    {
        var change = new double[row.Length];
        var succeeding = Carry(row, change, CollectionsMarshal.AsSpan(steady));
        AddSuccesses(change, succeeding + Carry(row, change, timed), sinceOrigin);
        return change;
    }

    // Returns the flux into success.
    private static double Carry(double[] row, double[] change, ReadOnlySpan<Flow> flows)
    {
        var succeeding = 0.0;
        foreach (var flow in flows)
        {
            var flux = row[flow.From] * flow.Rate;
            change[flow.From] -= flux;
            change[flow.To] += flux;
            succeeding += flow.Succeeds ? flux : 0;
        }

        return succeeding;
    }

    private double[] Turn(double[] row, Piece piece, double origin)
    {
        double[] after = [.. new double[states.Count], .. row[states.Count..]];
        foreach (var (from, outcomes) in piece.AtEnd.Index())
        {
            foreach (var (to, chance) in outcomes)
            {
                after[to] += row[from] * chance;
                AddSuccesses(after, isSuccess[to] && to != from ? row[from] * chance : 0, piece.End - origin);
            }
        }

        return after;
    }

    private void AddSuccesses(double[] row, double chance, double sinceOrigin)
    {
        for (var j = 0; j < Moments; j++, chance *= sinceOrigin)
        {
            row[states.Count + j] += chance;
        }
    }

    private void Expand(int source, Piece piece)
    {
        // Not the middle, where a season's rate may touch 0.
        foreach (var move in rules.Moves(states[source], (0.55 * piece.Start) + (0.45 * piece.End)))
        {
            Flow[] shares =
            [
                .. from outcome in move.Outcomes
                group outcome.Chance by Place(outcome.To) into same
                where same.Key != source
                select new Flow(source, same.Key, same.Sum(), isSuccess[same.Key]),
            ];
            if (move.ReadsTime)
            {
                piece.Timed.Add((move.Rate, shares));
            }
            else
            {
                piece.Steady.AddRange(shares.Select(share => share with { Rate = share.Rate * move.Rate(0) }));
            }
        }

        piece.AtEnd.Add(Place(rules.AfterTurn(states[source], piece.End)));
    }

    private (int Place, double Chance)[] Place((State To, double Chance)[] law) =>
        Array.ConvertAll(law, each => (Place(each.To), each.Chance));

    private int Place(State state)
    {
        // The environment of a run that is over matters no more.
        state = rules.IsOver(state) ? state with { Environment = 0 } : state;
        if (places.TryAdd(state, states.Count))
        {
            states.Add(state);
            isSuccess.Add(rules.IsSuccess(state));
        }

        return places[state];
    }

    // Fields, since a build without optimization calls a property.
    private struct Flow(int from, int to, double rate, bool succeeds)
    {
        public int From = from;
        public int To = to;
        public double Rate = rate;
        public bool Succeeds = succeeds;
    }

    /// <summary>The time between two turns, within which the rates are smooth and no condition on the time turns.</summary>
    private sealed record Piece(double Start, double End)
    {
        public List<Flow> Steady { get; } = [];

        public List<(Func<double, double> Rate, Flow[] Shares)> Timed { get; } = [];

        /// <summary>Where the turn at its end takes each state.</summary>
        public List<(int Place, double Chance)[]> AtEnd { get; } = [];

        public Flow[] At(double time)
        {
            var flows = new List<Flow>();
            foreach (var (rateAt, shares) in Timed)
            {
                // A rate with a step is read on this side of it.
                var rate = rateAt(Math.Clamp(time, Start + 1e-13, End - 1e-13));
                flows.AddRange(Array.ConvertAll(shares, share => share with { Rate = share.Rate * rate }));
            }

            return [.. flows];
        }
    }
}

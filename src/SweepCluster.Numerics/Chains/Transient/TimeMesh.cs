using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>A range of times within which every rate is smooth, or constant.</summary>
internal readonly record struct Piece(double From, double To, bool IsConstant);

/// <summary>
/// Cuts time at every step and corner of the rates, and then halves the pieces until a few samples show all that the rates do
/// within each. Interval arithmetic reveals a pulse that falls between the samples.
/// </summary>
internal sealed class TimeMesh(ModelDefinition definition, RateMatrix matrix, Work work)
{
    private const int PieceLimit = 200_000;
    private const int StatesSampled = 3;
    private const double CostPerNode = 300;
    private const double CostPerStep = 2e4;

    // The largest fourth difference of the samples, over their size. A sine then has four or eight pieces to a period.
    private const double Roughness = 0.01;

    // Rates below this fraction of their largest are judged as if they had it.
    private const double Faint = 1e-6;

    private readonly List<Piece> pieces = [];
    private (int State, ModelEvent Event, Expression[] Parts)[] probes = [];
    private double[] largest = [];

    /// <exception cref="NoAnswerException">The pieces are too many.</exception>
    public Piece[] Cut(Interval times)
    {
        if (matrix.Timed.Count == 0)
        {
            return [new(times.Low, times.High, true)];
        }

        probes = [.. matrix.Timed.GroupBy(each => each.Event, each => each.State).SelectMany(states => Probe(states.Key, [.. states]))];
        largest = new double[probes.Length];
        var from = times.Low;
        foreach (var to in FindSteps(times).Append(times.High))
        {
            // What lies at the very ends belongs to the neighbours.
            var inside = new Interval(from + (TimedRates.Resolution * from) + 1e-300, to - (TimedRates.Resolution * to));
            if (to - from > 1e-14 * to)
            {
                Add(new(from, to, inside.Low < inside.High && matrix.IsConstant(inside)), to - from);
                from = to;
            }
        }

        return [.. pieces];
    }

    private IEnumerable<(int, ModelEvent, Expression[])> Probe(ModelEvent source, int[] states)
    {
        Expression[] parts = [.. source.Rate.Tree.Nodes().Where(node => node is Expression.Call && TimedRates.Reads(node, definition.TimePosition))];

        // A state changes only the height of a rate, unless it is in a function together with t.
        var isMixed = parts.OfType<Expression.Call>().Any(call => call.Second is null && StateRead(call).Length > 0);
        var count = Math.Min(states.Length, isMixed ? 10 * StatesSampled : StatesSampled);
        return Enumerable.Range(0, count).Select(i => (states[(int)((long)i * (states.Length - 1) / Math.Max(1, count - 1))], source, parts));
    }

    private int[] StateRead(Expression tree) =>
        [.. tree.Nodes().OfType<Expression.Variable>().Select(each => each.Position).Where(at => at >= definition.FirstSpecies && at != definition.TimePosition)];

    // A step may come at another time in each state, so each set of values that its switch reads is searched.
    private SortedSet<double> FindSteps(Interval times)
    {
        var steps = new SortedSet<double>();
        foreach (var states in matrix.Timed.GroupBy(each => each.Event, each => each.State))
        {
            foreach (var stepped in TimedRates.Switches(states.Key.Rate.Tree, definition.TimePosition))
            {
                var read = StateRead(stepped);
                foreach (var state in states.DistinctBy(each => string.Join(' ', read.Select(at => matrix.At(each).Variables[at]))))
                {
                    var found = TimedRates.FindSteps(stepped, matrix.At(state), times, matrix.Chain.Cancellation);
                    work.Spend(CostPerStep * found.Count);
                    steps.UnionWith(found);
                    CheckCount(steps.Count);
                }
            }
        }

        return steps;
    }

    private static void CheckCount(int count)
    {
        if (count > PieceLimit)
        {
            throw NoAnswerException.Skip("the rates change over 2e5 times; give a period or earlier times, or use ssa");
        }
    }

    private void Add(Piece piece, double whole)
    {
        var isShortest = piece.To - piece.From < Math.Max(1e-12 * whole, 100 * TimedRates.Resolution * piece.To);
        if (piece.IsConstant || isShortest || IsSmooth(piece))
        {
            pieces.Add(piece);
            CheckCount(pieces.Count);
            return;
        }

        var middle = TimedRates.Middle(new(piece.From, piece.To));
        Add(piece with { To = middle }, whole);
        Add(piece with { From = middle }, whole);
    }

    private bool IsSmooth(Piece piece)
    {
        // The samples are uneven, so that no wave has the same phase at all of them.
        var margin = Math.Max(2 * TimedRates.Resolution * piece.To, 1e-6 * (piece.To - piece.From));
        var inside = new Interval(piece.From + margin, piece.To - margin);
        double[] places = [0, 0.2137, 0.4871, 0.7719, 1];
        var times = Array.ConvertAll(places, place => inside.Low + (place * (inside.High - inside.Low)));
        foreach (var (index, (at, source, parts)) in probes.Index())
        {
            work.Spend(CostPerNode * parts.Length * parts.Length);
            var state = matrix.At(at);
            var rates = Sample(source.Rate.Tree, state, times);
            largest[index] = Math.Max(largest[index], rates.Max());
            if (Math.Abs(FourthDifference(places, rates)) > Roughness * Math.Max(rates.Max(), Faint * largest[index]))
            {
                return false;
            }

            var box = TimedRates.BoxAt(state);
            box[^2] = inside;
            if (parts.Any(part => HidesPulse(part, state, box, times)))
            {
                return false;
            }
        }

        return true;
    }

    // A part may pass its samples by as much as they differ, or a hundredth of their size.
    private static bool HidesPulse(Expression part, ModelState state, Interval[] box, double[] times)
    {
        var values = Sample(part, state, times);
        var range = Interval.Of(part, box);
        var allowed = values.Max() - values.Min() + (Roughness * values.Max(Math.Abs)) + 1e-30;
        return range.High > values.Max() + allowed || range.Low < values.Min() - allowed;
    }

    private static double[] Sample(Expression part, ModelState state, double[] times) =>
        Array.ConvertAll(times, time =>
        {
            state.Time = time;
            return RoundOff.Evaluate(part, state.Variables);
        });

    // The divided difference, scaled to what even samples would give.
    private static double FourthDifference(double[] places, double[] values) =>
        24.0 / 256 * values.Select((value, i) => places.Where((_, j) => j != i).Aggregate(value, (part, place) => part / (places[i] - place))).Sum();
}

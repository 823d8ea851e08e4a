using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>
/// Cuts time at every step and corner of the rates, and then halves the pieces until one, two and four steps in each cannot all
/// miss the same thing. Otherwise they would agree, and their common error would pass for convergence.
/// </summary>
internal sealed class TimeMesh(ModelDefinition definition, ModelRateMatrix matrix, OperationBudget budget)
{
    private const int PieceLimit = 200_000;
    private const double CostPerStep = 2e4;

    // A piece is long if it holds more jumps than this. The population may then follow the rates, and tip at some value of them.
    private const double ManyJumps = 256;

    // So in a long piece no rate may change by more than this fraction.
    private const double SlightChange = 1.0 / 64;

    private readonly List<Piece> pieces = [];
    private RateProbe[] probes = [];

    /// <param name="marks">Times at which the masses are read or set, in rising order.</param>
    /// <exception cref="NoAnswerException">The pieces are too many, or cannot be made short enough.</exception>
    public Piece[] Cut(Interval times, double[] marks)
    {
        if (matrix.Timed.Count == 0)
        {
            return [new(times.Low, times.High, true)];
        }

        probes = [.. StatesByEvent.SelectMany(states => RateProbe.OfTime(definition, matrix, states.Key, [.. states]))];
        var from = times.Low;
        var mark = 0;
        foreach (var to in FindSteps(times).Append(times.High))
        {
            if (to - from <= 1e-14 * to)
            {
                continue;
            }

            var inside = Inside(from, to);
            if (inside.Low < inside.High && matrix.IsConstant(inside))
            {
                Keep(new(from, to, true));
                from = to;
            }

            while (from < to)
            {
                while (mark < marks.Length && marks[mark] <= from)
                {
                    mark++;
                }

                var whole = new Piece(from, mark < marks.Length ? Math.Min(marks[mark], to) : to, false);
                Array.ForEach(probes, probe => probe.Restart());
                Add(whole, whole, isGraded: marks.Length > 0);
                from = whole.To;
            }
        }

        return [.. pieces];
    }

    private IEnumerable<IGrouping<ModelEvent, int>> StatesByEvent => matrix.Timed.GroupBy(each => each.Event, each => each.State);

    // What lies at the very ends belongs to the neighbours.
    private static Interval Inside(double from, double to) =>
        new(from + (TimedRates.Resolution * from) + 1e-300, to - (TimedRates.Resolution * to));

    private static void CheckCount(int count)
    {
        if (count > PieceLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooMuchWork,
                "the rates change over 2e5 times; give a period or earlier times, or use ssa"
            );
        }
    }

    // A step may come at another time in each state, so each set of values that its switch reads is searched.
    private SortedSet<double> FindSteps(Interval times)
    {
        var steps = new SortedSet<double>();
        foreach (var states in StatesByEvent)
        {
            foreach (var stepped in TimedRates.Switches(states.Key.Rate.Tree, definition.TimePosition))
            {
                foreach (var state in RateProbe.Distinct(definition, matrix, states, [stepped]))
                {
                    var found = TimedRates.FindSteps(stepped, matrix.At(state), times, matrix.Chain.Cancellation);
                    budget.Spend(CostPerStep * found.Count);
                    steps.UnionWith(found);
                    CheckCount(steps.Count);
                }
            }
        }

        return steps;
    }

    private void Keep(Piece piece)
    {
        pieces.Add(piece);
        CheckCount(pieces.Count);
    }

    private void Add(Piece piece, Piece whole, bool isGraded)
    {
        if (IsShortEnough(piece, whole, isGraded))
        {
            Keep(piece);
            return;
        }

        var middle = TimedRates.Middle(new(piece.From, piece.To));
        Add(piece with { To = middle }, whole, isGraded);
        Add(piece with { From = middle }, whole, isGraded);
    }

    private bool IsShortEnough(Piece piece, Piece whole, bool isGraded)
    {
        var length = piece.To - piece.From;
        var inside = Inside(piece.From, piece.To);
        if (inside.Low >= inside.High)
        {
            return true;
        }

        budget.Spend(probes.Sum(probe => probe.Cost));
        var shapes = Array.ConvertAll(probes, probe => probe.Examine(inside));
        var isTiny = length < 1e-6 * (whole.To - whole.From);
        if (length < Math.Max(1e-100, 100 * TimedRates.Resolution * piece.To))
        {
            return shapes.All(shape => shape.IsSmooth || shape.Doubt < 1e-7)
                ? true
                : throw NoAnswerException.Skip(
                    ReasonCode.NotConverged,
                    $"a rate changes too abruptly at t = {NumberText.Rounded(piece.To, 6)}; write a step with if(...), or use ssa"
                );
        }

        if (!shapes.All(shape => shape.IsSmooth || (isTiny && shape.Doubt < 1e-13)))
        {
            return false;
        }

        // Right after the masses are set, and right before they are read, it is the rates of that moment that count.
        var isAtMark = isGraded && (piece.From == whole.From || piece.To == whole.To);
        if (shapes.All(shape => shape.Change <= (isAtMark ? 1e-9 : SlightChange)))
        {
            return true;
        }

        matrix.MoveTo(TimedRates.Middle(inside), budget);
        return matrix.FindBusiest() * length <= ManyJumps;
    }
}

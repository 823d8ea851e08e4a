using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>What a rate does within a range of times, or of the noise.</summary>
/// <param name="IsSmooth">Whether a few samples show all that it does.</param>
/// <param name="Change">How much its samples differ, over the largest of them.</param>
/// <param name="Doubt">
/// The most by which its integral there can be wrong, over its integral in the ranges examined before.
/// </param>
internal readonly record struct RateShape(bool IsSmooth, double Change, double Doubt);

/// <summary>
/// Examines one event's rate at one state. Sums and products of smooth functions are smooth, so only its other parts are
/// judged, each on its own scale: a faint ripple or a small step is then as plain as a large one. Interval arithmetic reveals a
/// pulse that falls between the samples.
/// </summary>
/// <param name="position">Of the variable that moves, t or e.</param>
/// <param name="variables">The state, which becomes the probe's own.</param>
internal sealed class RateProbe(Expression rate, int position, double[] variables)
{
    private const int MostStates = 200;
    private const double CostPerNode = 400;

    // The largest fourth difference of the samples, over their range. A sine then has four or eight pieces to a period.
    private const double Roughness = 0.1;

    // Below this fraction of its largest value a rate may fall by so many factors of e in one piece, as in the tail of a pulse.
    private const double Faint = 1e-6;
    private const double FaintFall = 8;

    // They are uneven, so that no wave has the same phase at all of them.
    private static readonly double[] Places = [0, 0.2137, 0.4871, 0.7719, 1];

    private readonly Interval[] box = Array.ConvertAll(variables, Interval.At);
    private readonly Call[] parts = CurvedParts(rate, position);
    private double largest;
    private double integral;

    /// <summary>The work of examining one range.</summary>
    public double Cost { get; } = CostPerNode * rate.Nodes().Count() * (1 + (CurvedParts(rate, position).Length / 2.0));

    /// <summary>Probes of t. A few states stand for all, unless a function reads both t and the state.</summary>
    public static IEnumerable<RateProbe> OfTime(
        ModelDefinition definition,
        ModelRateMatrix matrix,
        ModelEvent source,
        int[] states
    )
    {
        var time = definition.TimePosition;
        var arguments = CurvedParts(source.Rate.Tree, time)
            .Select(part => part.Operation == Operation.Divide ? part.Second! : part);
        return Spread(states, 3)
            .Union(Spread([.. Distinct(definition, matrix, states, arguments)], MostStates))
            .Select(state => new RateProbe(source.Rate.Tree, time, matrix.At(state).Variables.ToArray()));
    }

    /// <summary>One state for each set of values that these expressions read.</summary>
    public static IEnumerable<int> Distinct(
        ModelDefinition definition,
        ModelRateMatrix matrix,
        IEnumerable<int> states,
        IEnumerable<Expression> expressions
    )
    {
        int[] read =
        [
            .. from variable in expressions.SelectMany(each => each.Nodes()).OfType<Variable>()
            where variable.Position >= definition.FirstSpecies && variable.Position != definition.TimePosition
            select variable.Position,
        ];
        return read.Length == 0
            ? states.Take(1)
            : states.DistinctBy(state => string.Join(' ', read.Select(at => matrix.At(state).Variables[at])));
    }

    /// <summary>Forgets the ranges examined so far.</summary>
    public void Restart()
    {
        largest = 0;
        integral = 0;
    }

    public RateShape Examine(Interval span)
    {
        box[position] = span;
        var length = span.High - span.Low;
        var rates = Sample(rate, span);
        var range = Interval.Of(rate, box);
        largest = Math.Max(largest, rates.Max());
        integral = Math.Max(integral, length * rates[1..^1].Min());
        var spread = double.IsFinite(range.High - range.Low) ? range.High - range.Low : rates.Max() - rates.Min();
        var isFlat = range.High - range.Low <= (1e-10 * range.Low) + 1e-300;
        var isFaint = range.High < Faint * largest;
        return new(
            isFlat || parts.All(part => IsResolved(part, span, isFaint)),
            isFlat ? 0 : 1 - (rates.Min() / Math.Max(rates.Max(), double.Epsilon)),
            spread * length / integral
        );
    }

    private static Call[] CurvedParts(Expression rate, int position) =>
        [.. rate.Nodes().OfType<Call>().Where(call => IsCurved(call, position))];

    private static bool IsCurved(Call call, int position) =>
        call.Operation == Operation.Divide
            ? TimedRates.Reads(call.Second!, position)
            : call.Kind == OperationKind.Curved && TimedRates.Reads(call, position);

    private static IEnumerable<int> Spread(int[] states, int most)
    {
        var count = Math.Min(states.Length, most);
        return Enumerable.Range(0, count).Select(i => states[(int)((long)i * (states.Length - 1) / Math.Max(1, count - 1))]);
    }

    // By the divided difference, scaled to what even samples would give. NaN, as in a branch that is not taken, is not rough.
    private static bool IsRough(double[] values)
    {
        var difference = 0.0;
        for (var i = 0; i < Places.Length; i++)
        {
            var term = values[i] * 24 / 256;
            for (var j = 0; j < Places.Length; j++)
            {
                term /= j == i ? 1 : Places[i] - Places[j];
            }

            difference += term;
        }

        return Math.Abs(difference) > (Roughness * (values.Max() - values.Min())) + (1e-10 * values.Max(Math.Abs)) + 1e-300;
    }

    private bool IsResolved(Call part, Interval span, bool isFaint)
    {
        if (part.Operation is Operation.Sin or Operation.Cos or Operation.Tan)
        {
            var angle = Interval.Of(part.First, box);
            if (angle.High - angle.Low > 2 && double.IsFinite(angle.High - angle.Low))
            {
                return false;
            }
        }

        // It may pass its samples by as much as they differ, or by a little of their size.
        var values = Sample(part, span);
        var range = Interval.Of(part, box);
        var allowed = values.Max() - values.Min() + (1e-3 * values.Max(Math.Abs)) + 1e-300;
        if (range.High > values.Max() + allowed || range.Low < values.Min() - allowed)
        {
            return false;
        }

        var fallsEvenly = isFaint && values.Min() > 0 && Math.Log(values.Max() / values.Min()) < FaintFall;
        return !IsRough(values) || (fallsEvenly && !IsRough(Array.ConvertAll(values, Math.Log)));
    }

    private double[] Sample(Expression part, Interval span) => Array.ConvertAll(Places, place =>
        {
            variables[position] = span.Low + (place * (span.High - span.Low));
            return RoundOff.Evaluate(part, variables);
        });
}

using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>Where a species surely tends to go from every state in a box.</summary>
/// <param name="Speed">
/// The least mean change in a unit of time, as a share of the size; negative if it falls, 0 if that is open.
/// </param>
/// <param name="Turnover">The most that it gains and loses in a unit of time, as a share of the size.</param>
internal readonly record struct Tendency(double Speed, double Turnover);

/// <summary>The mean change of each species in a unit of time, over boxes of states and by interval arithmetic.</summary>
/// <param name="others">Further events, such as one that stands for a step.</param>
internal sealed class Drift(Problem problem, params ModelEvent[] others)
{
    /// <summary>What changes at less than this share of a species' turnover counts as standing still beside it.</summary>
    public const double SlowShare = 1e-3;

    private const int SlicesOfPeriod = 64;

    // A drift below this share of the turnover may be round-off.
    private const double LeastShare = 1e-12;

    // A rate in C# has no intervals. It is read at the ends of ranges of sizes that are no wider than this.
    private const double WidestSampled = 1.1;

    private readonly ModelDefinition definition = problem.Model.Definition;
    private readonly MarkovEnvironment? environment = problem.Model.Environment;
    private readonly double? period = problem.Features.HasFlag(Features.Seasons) ? problem.Model.Period : null;

    private readonly (Expression Rate, Change Change)[][] changes =
    [
        .. problem.Question.Start.Select(
            (_, species) =>
                (
                    from each in problem.Model.Definition.Events.Concat(others)
                    from change in each.Changes
                    where change.Species == species
                    select (each.Rate.Tree, change)
                ).ToArray()
        ),
    ];

    /// <summary>The rates that have been bounded so far: a measure of the work.</summary>
    public long RatesBounded { get; private set; }

    private double[] PhaseShares => field ??= EnvironmentChain.StationaryLaw(environment);

    /// <summary>The events that change a species, each with its rate.</summary>
    public IEnumerable<(Expression Rate, Change Change)> ChangesOf(int species) => changes[species];

    /// <summary>
    /// In the long run: on average over the seasons and the environment, unless that stays in one phase for long.
    /// </summary>
    /// <returns>Null if a rate makes no sense anywhere in the box, so that no sound run gets there.</returns>
    public Tendency? Find(int species, Interval[] box)
    {
        if (Bound(species, box) is not { } always)
        {
            return null;
        }

        if (always.Tendency is { Speed: not 0 } or { Turnover: 0 } || (environment is null && period is null))
        {
            return always.Tendency;
        }

        Interval[] part = [.. box];
        var average = Flow.None(always.Net.Size);
        for (var phase = 0; phase < PhaseShares.Length; phase++)
        {
            part[definition.EnvironmentPosition] = Interval.At(environment?.Values[phase] ?? 0);
            var inPhase = OverPeriod(species, part);
            var leaveRate = environment?.Moves[phase].Sum(move => move.Rate) ?? 0;
            if (inPhase.Tendency.Speed == 0 && leaveRate < SlowShare * inPhase.Tendency.Turnover && PhaseShares[phase] > 0)
            {
                return always.Tendency;
            }

            average = average.Plus(inPhase, PhaseShares[phase]);
        }

        return average.Tendency;
    }

    /// <summary>
    /// Whether the logarithm of its size surely tends to rise. Under catastrophes the mean may grow though every run comes back.
    /// </summary>
    public bool Escapes(int species, Interval[] box)
    {
        var position = definition.FirstSpecies + species;

        // A fall by the share f lowers the logarithm by at most f + f²/(1 − f).
        double Shortfall((Expression Rate, Change Change) each)
        {
            var share = each.Change.Kind switch
            {
                JumpKind.Loss => Interval.Of(each.Change.Size.Tree, box).High,
                JumpKind.Fixed => -ScaledInterval.Of(each.Change.Size.Tree, box, position).FactorAt(1).Low,
                _ => 0,
            };
            var rate = BoundRate(each.Rate, box, species)?.Value.High ?? 0;
            return share <= 0 || rate == 0 ? 0 : rate * share * share / Math.Max(0, 1 - share);
        }

        return Find(species, box)?.Speed > changes[species].Sum(Shortfall);
    }

    /// <summary>
    /// A rate's range over a box, as a power of a species' size times a factor; null if it makes no sense there.
    /// </summary>
    public ScaledInterval? BoundRate(Expression rate, Interval[] box, int species)
    {
        RatesBounded++;
        var position = definition.FirstSpecies + species;
        var range = rate is Expression.Callback callback
            ? new(box[position], 0, Sample(callback, box, position))
            : ScaledInterval.Of(rate, box, position);
        return range.Factor.High >= 0 ? range with { Factor = new(Math.Max(0, range.Factor.Low), range.Factor.High) } : null;
    }

    private static Interval Sample(Expression.Callback callback, Interval[] box, int position)
    {
        if (box[position].High > (WidestSampled * box[position].Low) + 1)
        {
            return Interval.Everything;
        }

        Interval At(Func<Interval, double> end) =>
            Interval.At(callback.Evaluate([.. box.Select(range => double.IsFinite(end(range)) ? end(range) : 0)]));
        return At(range => range.Low).Join(At(range => range.High));
    }

    private Flow OverPeriod(int species, Interval[] box)
    {
        var slices = period is null ? 1 : SlicesOfPeriod;
        var none = Flow.None(box[definition.FirstSpecies + species]);
        var sum = none;
        for (var slice = 0; slice < slices; slice++)
        {
            if (period is { } length)
            {
                box[definition.TimePosition] = new(length * slice / slices, length * (slice + 1) / slices);
            }

            sum = sum.Plus(Bound(species, box) ?? none, 1.0 / slices);
        }

        return sum;
    }

    private Flow? Bound(int species, Interval[] box)
    {
        var position = definition.FirstSpecies + species;
        var sum = Flow.None(box[position]);
        foreach (var (formula, change) in changes[species])
        {
            if (BoundRate(formula, box, species) is not { } rate)
            {
                return null;
            }

            var jump = ScaledInterval.Of(change.Size.Tree, box, position);
            jump =
                change.Kind == JumpKind.Loss
                    ? jump * ScaledInterval.Of(new Expression.Variable(position), box, position) * -1
                    : jump;
            var net = rate * jump;
            sum = sum.Plus(new(net, net with { Factor = net.Factor.Magnitude() }), 1);
        }

        return sum;
    }

    // The sums of rate times jump, with the jumps' signs and without.
    private readonly record struct Flow(ScaledInterval Net, ScaledInterval Gross)
    {
        public Tendency Tendency
        {
            get
            {
                var net = Net.FactorAt(Gross.Degree);
                var least = LeastShare * Gross.Factor.Low;
                var sign =
                    net.Low > least ? 1
                    : net.High < -least ? -1
                    : 0;
                return new(sign == 0 ? 0 : sign * Math.Max(double.Epsilon, PerHead(Net).Magnitude().Low), PerHead(Gross).High);
            }
        }

        public static Flow None(Interval size) => new(new(size, 0, default), new(size, 0, default));

        public Flow Plus(Flow other, double weight) => new(Net + (other.Net * weight), Gross + (other.Gross * weight));

        private static Interval PerHead(ScaledInterval flow) =>
            (flow with { Size = new(Math.Max(1, flow.Size.Low), Math.Max(1, flow.Size.High)) }).FactorAt(1);
    }
}

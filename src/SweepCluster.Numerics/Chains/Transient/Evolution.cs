using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>The probability of each state and end of a chain at one time.</summary>
/// <param name="Least">Smaller probabilities may have lost digits to underflow.</param>
internal sealed record StateLaw(double Time, ModelRateMatrix Matrix, WideNumber[] Masses, WideNumber Least)
{
    public Chain Chain => Matrix.Chain;

    /// <summary>The probability of having passed a bound.</summary>
    public WideNumber Lost => Masses[Chain.Cut];

    /// <summary>For each bound, the part of that which interventions have put past it.</summary>
    public WideNumber[] SetPast { get; init; } = [];
}

/// <summary>A law to follow from some time on, in place of the question's start. That time's own moment is over.</summary>
/// <param name="States">Each row is a state's sizes and then its phase.</param>
internal sealed record EvolutionOrigin(double Time, List<(long[] Row, WideNumber Mass)> States)
{
    public List<long[]> Rows => States.ConvertAll(state => state.Row);
}

/// <summary>
/// Follows the law of the state from time 0 within given bounds, through rates that read t, steps and interventions. After
/// each of those the states are searched from those that it sets, so the model is evaluated only where it can be.
/// </summary>
/// <param name="times">In rising order.</param>
/// <param name="keepsEnded">Whether a run that has ended keeps its state; otherwise it joins the target or failure.</param>
/// <param name="reflects">Whether a jump past a bound is dropped; otherwise it ends in the cut.</param>
internal sealed class Evolution(
    ProblemAnalysis analysis,
    SizeBounds bounds,
    double[] times,
    bool keepsEnded,
    bool reflects,
    OperationBudget budget
)
{
    private const double CostPerSearchStep = 1000;
    private const int MostSteps = 1 << 12;
    private const double Tolerance = 3e-7;

    private readonly InterventionSchedule schedule = new(analysis.Model, () =>
    {
        budget.Spend(CostPerSearchStep);
        return true;
    });
    private readonly double? period = analysis.Problem.Features.HasFlag(Features.Seasons) ? analysis.Model.Period : null;
    private readonly bool[] isCut = new bool[bounds.Count];
    private readonly bool[] isCapped = new bool[bounds.Species];

    private WideNumber[] setPast = new WideNumber[bounds.Count];
    private Stage? first;

    /// <summary>Whether a max_size has been met, for each species.</summary>
    public bool[] IsCapped =>
        [.. isCapped.Zip(Dynamics.IsCapped, Laws.IsCapped).Select(each => each.First || each.Second || each.Third)];

    /// <summary>With one, the caller may also change the masses of each law that it is given, and they are followed from there.</summary>
    public EvolutionOrigin? Origin { get; init; }

    /// <summary>For each bound, whether a jump could pass it, or a step or an intervention has.</summary>
    public bool[] IsCut => [.. isCut.Zip(setPast, (byJump, mass) => byJump || !mass.IsZero)];

    /// <summary>Whether any step so far was only approximate.</summary>
    public bool HasSmoothRates { get; private set; }

    private List<ScheduledMoment> Moments =>
        field ??= schedule.ListMoments(times[^1]).FindAll(moment => !(moment.Time <= Origin?.Time));

    private MomentLaws Laws => field ??= new(analysis, bounds, schedule.Conditional, keepsEnded, reflects, budget);

    private ModelDynamics Dynamics => field ??= new(analysis.Problem, schedule.Conditional);

    private MomentOutcomes Outcomes => field ??= new(analysis, Dynamics, budget);

    /// <summary>The answers with ever more steps to each piece of time, extrapolated to a step of 0.</summary>
    /// <param name="coarsest">Those with one step.</param>
    /// <exception cref="NoAnswerException">They do not converge.</exception>
    public static TransientResults Refine(TransientResults coarsest, Func<int, TransientResults> solve)
    {
        var counts = Enumerable.Range(0, int.Log2(MostSteps) + 1).Select(level => 1 << level);
        var solutions = counts.Select(steps => (1.0 / steps / steps, steps == 1 ? coarsest : solve(steps)));
        return new Richardson(Tolerance).Extrapolate(solutions)
            ?? throw NoAnswerException.Skip(
                ReasonCode.NotConverged,
                "the rates change too abruptly in time for six digits; use ssa"
            );
    }

    /// <summary>About how a loss is shared among the bounds, by a law that was followed.</summary>
    /// <param name="seconds">That following it took.</param>
    public WideNumber[] Share(WideNumber lost, StateLaw law, double seconds)
    {
        var scale = law.Lost.IsZero ? default : lost / law.Lost;
        var byDates = Array.ConvertAll(law.SetPast, mass => mass * scale);
        var byJumps = lost.Less(byDates.Sum());
        var shares = BoundLosses.Share(byJumps, law.Chain, law.Time, seconds, law.Masses);

        // A bound that only an earlier stage passed has no share in the last one.
        return [.. shares.Select((share, bound) => byDates[bound] + (isCut[bound] && !law.Chain.IsCut[bound] ? byJumps : share))];
    }

    /// <param name="steps">To each smooth piece of time.</param>
    /// <exception cref="NoAnswerException">
    /// It is over a limit, or the model makes no sense at a state that can be reached.
    /// </exception>
    public IEnumerable<StateLaw> Follow(int steps, bool isWide)
    {
        setPast = new WideNumber[bounds.Count];
        var stage = first ??= Search(Origin?.Rows, Origin?.Time ?? 0);
        var integrator = new Integrator(stage.Matrix, stage.Pieces, period, steps, isWide, budget);
        var masses = Masses.Of(
            Origin is null ? stage.Matrix.Chain.Initial() : Place(Origin, stage.Matrix),
            stage.Matrix.Length,
            isWide
        );
        var now = Origin?.Time ?? 0;
        var next = 0;
        var fastest = 0.0;
        void AdvanceTo(double time)
        {
            masses = integrator.Advance(masses, now, time, times[^1]);
            fastest = Math.Max(fastest, integrator.FastestRate);
            now = time;
        }

        foreach (var time in times)
        {
            for (; next < Moments.Count && Moments[next].Time <= time; next++)
            {
                AdvanceTo(Moments[next].Time);
                var (after, moved) = Intervene(stage, masses.ToArray(), Moments[next]);
                integrator = after == stage ? integrator : new(after.Matrix, after.Pieces, period, steps, isWide, budget);
                stage = after;
                masses = Masses.Of(moved, stage.Matrix.Length, isWide);
            }

            AdvanceTo(time);
            var jumps = new WideNumber(1) + (new WideNumber(fastest) * new WideNumber(time));
            var least = isWide ? default : new WideNumber(Masses.LeastTrusted) * jumps;
            var law = new StateLaw(time, stage.Matrix, masses.ToArray(), least) { SetPast = [.. setPast] };
            yield return law;
            masses = Origin is null ? masses : Masses.Of(law.Masses, stage.Matrix.Length, isWide);
        }
    }

    private static WideNumber[] Place(EvolutionOrigin origin, ModelRateMatrix matrix)
    {
        var masses = new WideNumber[matrix.MassRows];
        origin.States.ForEach(state => masses[matrix.Chain.Find(state.Row)] += state.Mass);
        return masses;
    }

    private Stage Search(List<long[]>? starts, double from)
    {
        var span = new Interval(from, times[^1]);
        span = period is { } length && span.High > length ? new(0, length) : span;
        var search = Chain.Complete(new(analysis, bounds, keepsEnded, new(span, starts)));
        var chain = new Chain(analysis, search, KeptStates.All);
        budget.Spend(OperationBudget.CostPerTransitionFound * chain.Transitions);
        for (var bound = 0; bound < bounds.Count; bound++)
        {
            isCut[bound] |= chain.IsCut[bound];
            isCapped[bound % bounds.Species] |= chain.IsCapped[bound % bounds.Species];
        }

        var matrix = new ModelRateMatrix(analysis.Model, chain, reflects);
        double[] marks = period is null ? [.. times.Concat(Moments.Select(moment => moment.Time)).Order()] : [];
        var pieces = new TimeMesh(analysis.Model.Definition, matrix, budget).Cut(span, marks);
        HasSmoothRates |= pieces.Any(piece => !piece.IsConstant);
        return new(matrix, pieces);
    }

    private (Stage Stage, WideNumber[] Masses) Intervene(Stage stage, WideNumber[] masses, ScheduledMoment moment)
    {
        var chain = stage.Matrix.Chain;
        var isStart = moment.Time == 0;
        var succeeded = isStart ? default : masses[chain.Target];
        var failed = isStart ? default : masses[chain.Failure];
        var lost = isStart ? default : masses[chain.Cut];
        var rows = new List<long[]>();
        var shares = new List<WideNumber>();
        budget.Spend(
            OperationBudget.CostPerTransitionFound
                * chain.Count
                * Math.Max(1, schedule.Dates.Due(moment.DatesPassed, moment.Time).Length)
        );
        // From the step or the first date on, a moment with draws leads each state to many.
        Intervention[] dates = [.. schedule.Dates.Due(moment.DatesPassed, moment.Time)];
        var isRandom = moment.HasStep || dates.Any(date => date.Update is not null);
        var outcomes =
            from source in isStart ? ListStarts() : ListStates(chain, masses)
            from outcome in Settle(source.Row, moment, takesDates: !isRandom)
            select (outcome.Row, outcome.Status, source.Mass * outcome.Chance);
        foreach (var (row, status, mass) in outcomes)
        {
            if (status == RunStatus.Success && !keepsEnded)
            {
                succeeded += mass;
            }
            else if (status == RunStatus.Failure && !keepsEnded)
            {
                failed += mass;
            }
            else if (Clamp(row) is >= 0 and var passed && !reflects)
            {
                lost += mass;
                setPast[passed] += mass;
            }
            else
            {
                rows.Add(row);
                shares.Add(mass);
            }
        }

        if (isRandom)
        {
            var law = FollowDraws(rows, shares, moment, dates);
            succeeded += law[MomentLaws.Target];
            failed += law[MomentLaws.Failure];
            lost += law.Sum(MomentLaws.FirstBound, Laws.FirstState);
            setPast = [.. setPast.Select((mass, bound) => mass + law[MomentLaws.FirstBound + bound])];
            int[] reached = [.. Enumerable.Range(0, law.Length).Skip(Laws.FirstState).Where(column => !law[column].IsZero)];
            rows = [.. reached.Select(column => Laws.StateOf(column).ToArray())];
            shares = [.. reached.Select(column => law[column])];
        }

        var after = rows.TrueForAll(row => chain.Find(row) >= 0) ? stage : Search(rows, moment.Time);
        var moved = new WideNumber[after.Matrix.MassRows];
        moved[after.Matrix.Chain.Target] = succeeded;
        moved[after.Matrix.Chain.Failure] = failed;
        moved[after.Matrix.Chain.Cut] = lost;
        foreach (var (row, share) in rows.Zip(shares))
        {
            moved[after.Matrix.Chain.Find(row)] += share;
        }

        return (after, moved);
    }

    private WideVector FollowDraws(List<long[]> rows, List<WideNumber> shares, ScheduledMoment moment, Intervention[] dates)
    {
        var law = new WideVector();
        foreach (var (row, share) in rows.Zip(shares))
        {
            law[Laws.ColumnOf(row)] += share;
        }

        law = moment.HasStep ? Laws.After(analysis.Model.Definition.Step!.Update, law, moment.Time) : law;
        return dates.Aggregate(law, (before, date) => Laws.After(date, before, moment.Time));
    }

    // A row is a state's sizes and then its phase.
    private static IEnumerable<(long[] Row, WideNumber Mass)> ListStates(Chain chain, WideNumber[] masses) =>
        chain
            .States.Where(state => !masses[state].IsZero)
            .Select(state => ((long[])[.. chain.SizesOf(state), chain.PhaseOf(state)], masses[state]));

    // The chain's own starts are what the conditions alone make of these, but a date at time 0 belongs to the same moment.
    private IEnumerable<(long[] Row, WideNumber Mass)> ListStarts() =>
        from phase in EnvironmentChain.StationaryLaw(analysis.Model.Environment).Index()
        where phase.Item > 0
        select ((long[])[.. analysis.Question.Start, phase.Index], new WideNumber(phase.Item));

    private IEnumerable<(long[] Row, RunStatus Status, WideNumber Chance)> Settle(
        long[] row,
        ScheduledMoment moment,
        bool takesDates
    )
    {
        var state = Dynamics.State;
        Dynamics.MoveToStart();
        state.MoveTo(row);
        state.Time = moment.Time;
        state.Environment = analysis.Model.Environment?.Values[row[^1]] ?? 0;
        if (moment.Time > 0 && analysis.Question.Classify(state) == RunStatus.Open)
        {
            for (var i = 0; i < moment.Held.Length; i++)
            {
                Dynamics.Held[i] = moment.Held[i] ?? state.Holds(schedule.Conditional[i]);
            }
        }

        RunStatus TakeMoment()
        {
            var (passed, steps) = (moment.DatesPassed, moment.StepsTaken);
            return takesDates ? Dynamics.Settle(schedule.Dates, ref passed, ref steps) : Dynamics.Settle();
        }

        foreach (var (status, chance) in Outcomes.Of(TakeMoment))
        {
            long[] after = [.. row];
            bounds.CopyTracked(state, after);
            yield return (after, status, chance);
        }
    }

    // Returns a bound that a size was past, or −1.
    private int Clamp(long[] row)
    {
        var passed = -1;
        for (var species = 0; species < bounds.Species; species++)
        {
            if (bounds.FindPassed(species, row[species]) is >= 0 and var bound)
            {
                row[species] = bounds[bound];
                passed = bound;
            }
        }

        return passed;
    }

    private sealed record Stage(ModelRateMatrix Matrix, Piece[] Pieces);
}

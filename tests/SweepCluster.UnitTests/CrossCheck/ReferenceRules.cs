namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>
/// The sizes and the environment. The truth of the conditions needs no place: all are read after every change, so between
/// moments it follows from these and the time.
/// </summary>
internal sealed record State(int[] Sizes, int Environment)
{
    /// <summary>Where a cascade without end leads.</summary>
    public static State Endless { get; } = new([], 0);

    public bool Equals(State? other) => Environment == other?.Environment && Sizes.AsSpan().SequenceEqual(other.Sizes);

    public override int GetHashCode() => Sizes.Aggregate(Environment, HashCode.Combine);
}

/// <summary>What makes the order within a moment matter. The quick run must meet each.</summary>
internal enum Coincidence
{
    SeveralPending,
    Cascade,
    FiresAgain,
    Withdrawn,
    ExitMidway,
    ConditionAndDate,
    SeveralDates,
    StepAndDate,
}

/// <summary>An event or a switch of the environment: its rate at a time, and the states to which it leads.</summary>
internal sealed record Move(Func<double, double> Rate, bool ReadsTime, (State To, double Chance)[] Outcomes);

/// <summary>What a model means, as the manual gives it: the moves from a state, and the order within a moment.</summary>
internal sealed class ReferenceRules(SmallModel model, double gain)
{
    // No cascade that ends comes near this among so few states.
    private const int MostFirings = 200;

    public SmallModel Model => model;

    public HashSet<Coincidence> Met { get; } = [];

    /// <summary>A multiple of the period, after which the model repeats or is constant.</summary>
    public double Settled => model.Period is { } period ? period * Math.Ceiling(model.Turns.Max / period) : model.Turns.Max;

    public Inputs InputsAt(State state, double time) => new(state.Sizes, model.Environment.Values[state.Environment], time, gain);

    public bool IsSuccess(State state) => Meets(model.Target, state);

    public bool IsOver(State state) => state == State.Endless || IsSuccess(state) || Meets(model.Failure, state);

    public double[] TurnsWithin(double after, double until)
    {
        var period = model.Period ?? 1;
        var repeating =
            from whole in Enumerable.Range(0, model.Period is null ? 0 : (int)(until / period) + 1)
            from phase in model.Phases
            select (whole * period) + phase;
        return [.. model.Turns.Union(repeating).Where(time => time > after && time <= until).Order()];
    }

    /// <param name="time">Between turns.</param>
    public IEnumerable<Move> Moves(State state, double time)
    {
        if (IsOver(state))
        {
            yield break;
        }

        var inputs = InputsAt(state, time);
        (State To, double Chance)[] Settle(State reached) => Fire(reached, Read(state, time), time, []);

        // A season may touch 0 at just this time.
        foreach (
            var each in model.AllEvents.Where(each => each.RateAt(inputs) > 0 || each.RateAt(inputs with { T = time + 1e-3 }) > 0)
        )
        {
            var outcomes =
                from jump in Jumps(each, inputs)
                from end in Settle(state with { Sizes = jump.Sizes })
                select (end.To, jump.Chance * end.Chance);
            yield return new(t => each.RateAt(inputs with { T = t }), each.Rate.ReadsTime, [.. outcomes]);
        }

        foreach (var (to, rate) in model.Environment.Rates[state.Environment].Index().Where(each => each.Item != 0))
        {
            yield return new(_ => rate, false, Settle(state with { Environment = to }));
        }
    }

    /// <summary>The states after a turn or after time 0, at which a condition that is already true does nothing.</summary>
    public (State To, double Chance)[] AfterTurn(State state, double time)
    {
        // Turns are much further apart than this.
        var justBefore = Math.Max(0, time - 1e-6);
        var dated = model.Interventions.FindAll(each => each.Trigger.Dates.Contains(time));
        var step = time > 0 && time % model.Period == 0 ? model.Step : null;
        if (IsOver(state) || (step is null && dated.TrueForAll(each => each.Update is null)))
        {
            return IsOver(state) ? [(state, 1)] : Fire(state, Read(state, justBefore), time, new(dated));
        }

        // The conditions, the step and the dates in turn, each with all that it sets off.
        Note(step is not null && dated.Count > 0, Coincidence.StepAndDate);
        SmallUpdate Of(SmallIntervention date) =>
            date.Update ?? new("", x => [(Apply(date, state with { Sizes = x.Sizes }, x).Sizes, 1)]);
        IEnumerable<(State To, double Chance)> Take(SmallUpdate update, State start) =>
            IsOver(start) ? [(start, 1)] : Follow(update, start, time, []);
        var law = Fire(state, Read(state, justBefore), time, []);
        foreach (var update in dated.Select(Of).Prepend(step).OfType<SmallUpdate>())
        {
            law =
            [
                .. from before in law
                from after in Take(update, before.To)
                group before.Chance * after.Chance by after.To into same
                select (same.Key, same.Sum()),
            ];
        }

        return law;
    }

    private IEnumerable<(State To, double Chance)> Follow(
        SmallUpdate update,
        State state,
        double time,
        Queue<SmallIntervention> dated
    ) =>
        from outcome in update.Outcomes(InputsAt(state, time))
        from end in Fire(state with { Sizes = outcome.Sizes }, Read(state, time), time, new(dated))
        select (end.To, outcome.Chance * end.Chance);

    private (State To, double Chance)[] Fire(State state, bool[] before, double time, Queue<SmallIntervention> dated)
    {
        var pending = new SortedSet<int>();
        var fired = new List<int>();
        Note(dated.Count > 1, Coincidence.SeveralDates);
        var firings = 0;
        for (; !IsOver(state); firings++)
        {
            var now = Read(state, time);
            int[] risen = [.. Enumerable.Range(0, now.Length).Where(i => now[i] && !before[i])];
            Note(pending.RemoveWhere(i => !now[i]) > 0, Coincidence.Withdrawn);
            Note(risen.Length > 0 && firings > 0, Coincidence.Cascade);
            pending.UnionWith(risen);
            Note(pending.Count > 1, Coincidence.SeveralPending);
            Note(pending.Count > 0 && dated.Count > 0, Coincidence.ConditionAndDate);
            before = now;
            if (firings > MostFirings)
            {
                return [(State.Endless, 1)];
            }

            // Such a one is its model's only condition, so no other waits.
            if (pending.Count > 0 && model.Interventions[pending.Min].Update is { } update)
            {
                return [.. Follow(update, state, time, dated)];
            }

            if (pending.Count > 0)
            {
                fired.Add(pending.Min);
                state = Apply(model.Interventions[pending.Min], state, InputsAt(state, time));
                pending.Remove(pending.Min);
            }
            else if (dated.TryDequeue(out var next))
            {
                state = Apply(next, state, InputsAt(state, time));
            }
            else
            {
                break;
            }
        }

        Note(fired.Distinct().Count() < fired.Count, Coincidence.FiresAgain);
        var wouldFire = firings > 0 && Read(state, time).Where((now, i) => now && !before[i]).Any();
        Note(wouldFire || pending.Count + dated.Count > 0, Coincidence.ExitMidway);
        return [(state, 1)];
    }

    private State Apply(SmallIntervention intervention, State state, Inputs inputs)
    {
        int[] sizes = [.. state.Sizes];
        foreach (var (species, size) in intervention.Assignments)
        {
            sizes[species] = Cut((int)Math.Round(size.Value(inputs), MidpointRounding.AwayFromZero));
        }

        return state with
        {
            Sizes = sizes,
        };
    }

    // The changes of an event are independent, and all read the sizes from before it.
    private IEnumerable<(int[] Sizes, double Chance)> Jumps(SmallEvent each, Inputs inputs)
    {
        IEnumerable<(int[] Sizes, double Chance)> jumps = [(inputs.Sizes, 1)];
        foreach (var change in each.Changes)
        {
            jumps =
                from jump in jumps
                from step in change.Steps(inputs)
                where step.Chance > 0
                let sizes = jump.Sizes.Select((size, i) => i == change.Species ? Cut(size + step.Step) : size)
                select (sizes.ToArray(), jump.Chance * step.Chance);
        }

        return jumps;
    }

    private bool[] Read(State state, double time) =>
        [.. model.Interventions.Select(each => each.Trigger.Condition?.Holds(InputsAt(state, time)) == true)];

    private bool Meets(Exit? exit, State state) => state != State.Endless && exit?.Condition.Holds(InputsAt(state, 0)) == true;

    private int Cut(int size) => Math.Min(size, model.MaxSize ?? size);

    private void Note(bool happens, Coincidence coincidence)
    {
        if (happens)
        {
            Met.Add(coincidence);
        }
    }
}

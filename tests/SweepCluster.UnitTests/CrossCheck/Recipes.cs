using MathNet.Numerics.Distributions;
using static SweepCluster.UnitTests.CrossCheck.Term;

namespace SweepCluster.UnitTests.CrossCheck;

/// <param name="Share">Roughly, of the models that it fits.</param>
/// <param name="Fits">Whether it can join the features before it; null for any model but the built-in one.</param>
internal sealed record Recipe(Feature Feature, double Share, Action Add, Func<bool>? Fits = null);

/// <summary>How each feature is added to a model. A new feature is a member of <see cref="Feature"/> and a row here.</summary>
internal sealed class Recipes(SmallModel model, Random random)
{
    private const double Always = double.PositiveInfinity;

    // The size about which the rates vanish, or max_size.
    private int top = random.Next(6, 13);

    // An assignment that meets the target.
    private (int, Term)[] toTarget = [];

    /// <summary>In the order in which they are applied.</summary>
    public Recipe[] All =>
        [
            new(Feature.BuiltIn, 0.06, BuiltIn),
            new(Feature.Colonization, 0.4, TargetAbove, () => !IsOwn),
            new(Feature.TwoSpecies, 0.35, () => Name(random.Next(3, 6), "A", "B")),
            new(Feature.ThreeSpecies, 0.12, () => Name(random.Next(2, 4), "A", "B", "C"), () => IsOwn && Count == 1),
            new(Feature.MaxSize, 0.7, () => model.MaxSize = top, () => !IsColonization),
            new(Feature.BirthsAndDeaths, Always, BirthsAndDeaths),
            new(Feature.Define, 0.25, Define),
            new(Feature.FixedJump, 0.2, FixedJump),
            new(Feature.FormulaJump, 0.15, FormulaJump),
            new(Feature.Reaction, 0.4, Reaction, () => Count > 1),
            new(Feature.MassAction, 0.2, MassAction),
            new(Feature.GeometricGroup, 0.15, () => Group("geometric", (m, k) => Geometric.PMF(1 / m, k)), () => IsCapped),
            new(Feature.PoissonGroup, 0.15, () => Group("poisson", Poisson.PMF), () => IsCapped),
            new(Feature.ListedGroup, 0.1, ListedGroup),
            new(Feature.Loss, 0.15, Loss),
            new(Feature.Switching, 0.2, Switching),
            new(Feature.Noise, 0.08, Noise, () => IsOwn && !model.HasAny(Feature.Switching)),
            new(Feature.SmoothSeasons, 0.1, () => Scale(1 + (Between(0.3, 1) * Cos(2 * Math.PI / Period() * T)))),
            new(Feature.PulsedSeasons, 0.08, () => Scale(If(LateInSeason(), Pick(0, 0.5), 2))),
            new(Feature.Trend, 0.08, () => Scale(1 + (Pick(-0.25, 0.3) * Min(T, Turn(Pick(1.25, 4)))))),
            new(Feature.RateStep, 0.08, () => Scale(If(T < Time(), Pick(0, 1), Pick(0.5, 2)))),
            new(Feature.TargetBelow, 0.3, TargetBelow, () => Count == 1 && (IsOwn || model.MaxSize > 0)),
            new(Feature.TargetCondition, 0.2, TargetCondition, () => IsOwn && model.Target is null),
            new(Feature.TargetAbove, 1.5, TargetAbove, () => model.Target is null),
            new(Feature.Failure, 0.35, Failure, () => model.Target is not null && !IsColonization),
            new(Feature.Date, 0.1, () => Intervene(At(Time()))),
            new(Feature.DateAtZero, 0.04, () => Intervene(At(0, Time()))),
            new(Feature.SharedDate, 0.04, () => InterveneTwice(At(Time()))),
            new(Feature.RepeatingDate, 0.04, RepeatingDate),
            new(Feature.DatesFromParameter, 0.04, DatesFromParameter),
            new(Feature.WhenSize, 0.15, () => Intervene(When(OnSizes()))),
            new(Feature.WhenEnvironment, 0.2, WhenEnvironment, () => model.HasAny(Feature.Switching)),
            new(Feature.WhenTimePassed, 0.04, () => Intervene(When(T >= Time()))),
            new(Feature.WhenTimeEquals, 0.04, () => Intervene(When(T.Is(Time())))),
            new(Feature.WhenSeason, 0.03, () => Intervene(When(LateInSeason()))),
            new(Feature.WhenSizeAndTime, 0.05, () => Intervene(When(OnSizesAndTime()))),
            new(Feature.SharedCondition, 0.04, () => InterveneTwice(When(OnSizes()))),
            new(Feature.ConditionOnDate, 0.03, ConditionOnDate),
            new(Feature.Cascade, 0.04, Cascade),
            new(Feature.CascadeBothWays, 0.02, CascadeBothWays),
            new(Feature.CascadeThatReturns, 0.02, CascadeThatReturns, () => IsOwn && top > 2),
            new(Feature.ExitMidway, 0.04, ExitMidway, () => IsOwn && model.Target is not null),
            new(Feature.EndlessCascade, 0.01, EndlessCascade),
        ];

    private int Count => model.Species.Length;

    private bool IsOwn => !model.HasAny(Feature.BuiltIn);

    private bool IsColonization => model.HasAny(Feature.Colonization);

    private bool IsCapped => IsOwn && model.MaxSize is not null;

    private IEnumerable<int> EachSpecies => Enumerable.Range(0, Count);

    private Term Total =>
        model.Defines.TryGetValue("total", out var total)
            ? total with
            {
                Text = "total",
            }
            : EachSpecies.Select(model.Size).Aggregate((a, b) => a + b);

    private void Name(int largest, params string[] species) => (top, model.Species) = (largest, species);

    private void BuiltIn()
    {
        Term Parameter(string name, Term value) => (model.Parameters[name] = value) with { Text = name };
        top += 12;
        var (n, b) = (model.Size(0), Parameter("B", Between(2, 3)));
        var births = Parameter("r", Between(0.1, 0.6) * Gain) + (b * n * n / (n + Parameter("N", random.Next(6, 10))));
        model.Events.Add(new(births, Change.By(0, 1)));
        model.Events.Add(new(random.Next(2) == 0 ? n : n + (b * n * n / Parameter("K", 120)), Change.By(0, -1)));
        model.Start = [random.Next(4)];
    }

    private void BirthsAndDeaths()
    {
        model.Start = [.. EachSpecies.Select(_ => random.Next(top))];
        foreach (var i in EachSpecies)
        {
            var births = Pick(0, 0.5, 1, 2) + (Between(0.4, 1.4) * model.Size(AnySpecies()));
            model.Events.Add(new(WithRoom(i, i == 0 ? Gain * births : births), Change.By(i, 1)));
            model.Events.Add(new(Between(0.3, 1) * model.Size(i), Change.By(i, -1)));
        }
    }

    private void Define()
    {
        model.Defines["total"] = Total;
        var crowding = (model.Defines["crowding"] = Total / (Total + 2)) with { Text = "crowding" };
        Scale(0.5 + crowding);
    }

    private void FixedJump()
    {
        var i = AnySpecies();
        model.Events.Add(new(WithRoom(i, Between(0.2, 1)), Change.By(i, 2)));
        model.Events.Add(new(If(model.Size(i) >= 3, Between(0.2, 1), 0), Change.By(i, -3)));
    }

    private void FormulaJump()
    {
        var (i, other) = (AnySpecies(), model.Size(AnySpecies()));
        var n = model.Size(i);
        var step = Pick(0 - n, 0 - Floor(n / 2), If(other < 2, 2, 1), Min(other, 2));
        model.Events.Add(new(WithRoom(i, Between(0.1, 0.8)), Change.By(i, step)));
    }

    private void Reaction()
    {
        var (from, to) = TwoSpecies();
        var rate = WithRoom(to, Between(0.2, 1) * model.Size(from));
        model.Events.Add(
            new(rate, Change.By(from, -1), Change.By(to, 1)) { Reaction = $"{model.Size(from)} -> {model.Size(to)}" }
        );
    }

    private void MassAction()
    {
        var (i, j) = TwoSpecies();
        var (a, b) = (model.Size(i), model.Size(j));
        var rate = Between(0.05, 0.3);
        model.Events.Add(
            i != j && IsCapped
                ? new(rate, Change.By(i, -1), Change.By(j, 1)) { Reaction = $"{a} + {b} -> 2 {b}", Combinations = a * b }
                : new(rate, Change.By(i, -2)) { Reaction = $"2 {a} ->", Combinations = a * (a - 1) / 2 }
        );
    }

    // A group of `top` fills any room, so it stands for all larger ones.
    private void Group(string law, Func<double, int, double> chance)
    {
        var mean = Between(1.5, 3);
        (int Size, double Chance)[] smaller = [.. Enumerable.Range(0, top).Select(size => (size, chance(mean, size)))];
        (int, double)[] groups = [.. smaller, (top, 1 - smaller.Sum(each => each.Chance))];
        model.Events.Add(new(Between(0.1, 0.8), new Change(AnySpecies(), $"{{{law}: {mean}}}", _ => groups)));
    }

    private void ListedGroup()
    {
        var change = new Change(AnySpecies(), "{sizes: {1: 0.7, 2: 0.3}}", _ => [(1, 0.7), (2, 0.3)]);
        model.Events.Add(new(WithRoom(change.Species, Between(0.2, 1)), change));
    }

    private void Loss()
    {
        Change Lose(int i, double p) =>
            new(i, $"{{loss: {p}}}", x => Enumerable.Range(0, x.Sizes[i] + 1).Select(k => (-k, Binomial.PMF(p, x.Sizes[i], k))));
        model.Events.Add(new(Between(0.1, 0.6), [.. SomeSpecies().Select(i => Lose(i, Between(0.2, 0.8)))]));
    }

    private void Switching()
    {
        double[] values = Pick<double[]>([0.5, 1.5], [0, 2], [0.5, 1, 1.6]);
        double[][] rates = [.. values.Select(from => values.Select(to => from == to ? 0 : Between(0.2, 2)).ToArray())];
        model.Environment = SmallEnvironment.Switching(values, rates);
        Scale(E);
    }

    private void Noise()
    {
        model.Environment = SmallEnvironment.Noise(Between(0.15, 0.3), Pick(0.5, 1, 3));
        Scale(Exp(E));
    }

    private void TargetAbove()
    {
        var (i, level) = (AnySpecies(), top - random.Next(2));
        model.Target = Bound(model.Size(i) >= level, level);
        toTarget = [(i, level)];
    }

    private void TargetBelow()
    {
        var level = random.Next(2);
        model.Start = [random.Next(3, top)];
        model.Target = Bound(model.Size(0) <= level, level);
        toTarget = [(0, level)];
    }

    private void TargetCondition()
    {
        var (i, j) = TwoSpecies();
        var (a, b) = (model.Size(i), model.Size(j));
        (Term Condition, int Size)[] targets =
        [
            (Total >= (Count * top) - Count, top),
            (Total.Is(0), 0),
            (a.Is(top - 1), top - 1),
            ((a >= top - 1) & (b > 1), top),
            ((a >= top) | (b >= top), top),
        ];
        var (condition, size) = Pick(targets);
        model.Target = new(condition.Text, condition);
        toTarget = [.. EachSpecies.Select(each => (each, (Term)size))];
    }

    private void Failure()
    {
        var n = model.Size(AnySpecies());
        var condition = Pick(Total.Is(0), n < 1);

        // A failure that is a size lies on the side away from the target, and extinction leaves none below.
        var isExtinction = toTarget[0].Item2.Value(default) == 0;
        model.Failure =
            model.HasAny(Feature.TargetBelow) ? Bound(n >= top, top)
            : random.Next(2) == 0 && !isExtinction ? Bound(n <= 0, 0)
            : new(condition.Text, condition);
    }

    private void RepeatingDate() => Intervene(At(0.5, 1, 1.5) with { Text = "at: {from: 0.5, to: 1.5, step: 0.5}" });

    private void DatesFromParameter()
    {
        model.Parameters["last"] = 1.5;
        Intervene(At(0.5, 1, 1.5) with { Text = "at: \"seq(last/3, last, by = 0.5)\"" });
    }

    private void WhenEnvironment() => Intervene(When(Pick(E > 1.2, (E < 0.7) & OnSizes())));

    private void ConditionOnDate()
    {
        var time = Time();
        Intervene(At(time));
        Intervene(When(Pick(T >= time, T.Is(time))));
    }

    private void Cascade()
    {
        var (i, size) = (AnySpecies(), random.Next(top));
        Intervene(AnyTrigger(), (i, size));
        Intervene(When(model.Size(i).Is(size)));
    }

    // One intervention makes another true on each side of it in the file, and the earlier of those must fire first.
    private void CascadeBothWays()
    {
        var (i, level) = (AnySpecies(), random.Next(1, top));
        var reached = When(model.Size(i) >= level);
        model.Interventions.Add(new(reached, [(i, top)]));
        model.Interventions.Add(new(When(model.Size(i) < level), [(i, level)]));
        model.Interventions.Add(new(reached, [(i, Max(level, model.Size(i) - 1))]));
    }

    // The size goes level, 0, level + 1, 1, so the first condition becomes true twice.
    private void CascadeThatReturns()
    {
        var (i, level) = (AnySpecies(), random.Next(2, top));
        Intervene(When(model.Size(i) >= level), (i, model.Size(i) - level));
        Intervene(When(model.Size(i).Is(0)), (i, level + 1));
    }

    // The second would undo the first, which has met the target.
    private void ExitMidway()
    {
        var trigger = AnyTrigger();
        model.Interventions.Add(new(trigger, toTarget));
        model.Interventions.Add(new(trigger, [.. EachSpecies.Select(i => (i, (Term)model.Start[i]))]));
    }

    private void EndlessCascade()
    {
        var (i, size) = (AnySpecies(), random.Next(1, top));
        Intervene(When(model.Size(i).Is(size)), (i, size + 1));
        Intervene(When(model.Size(i).Is(size + 1)), (i, size));
    }

    private Exit Bound(Term condition, int size) => new(Count == 1 ? $"{size}" : condition.Text, condition);

    private Term WithRoom(int species, Term rate) => IsCapped ? rate : rate * Max(0, top - model.Size(species)) / top;

    private void Scale(Term factor)
    {
        var index = random.Next(model.Events.Count);
        model.Events[index] = model.Events[index] with { Rate = model.Events[index].Rate * factor };
    }

    private double Turn(double time)
    {
        model.Turns.Add(time);
        return time;
    }

    // Few, so that they coincide with each other and with the times of the results.
    private Term Time()
    {
        var time = Pick((Term)1 / 3, 0.5, 1, 1.7);
        model.Turns.Add(time.Value(default));
        return time;
    }

    private double Period() => model.Period ??= Pick(0.5, 1);

    private Term LateInSeason()
    {
        var phase = Period() * Pick(0.25, 0.5);
        model.Phases.UnionWith([0, phase]);
        return Mod(T, Period()) >= phase;
    }

    private Term OnSizes()
    {
        var (n, level) = (Pick(Total, model.Size(AnySpecies())), random.Next(1, top));
        return Pick(n >= level, n > level, n < level, n.Is(level));
    }

    private Term OnSizesAndTime()
    {
        var (sizes, time) = (OnSizes(), Time());
        return Pick(sizes & (T >= time), sizes & T.Is(time), sizes & (T < time), sizes | (T >= time));
    }

    private static Trigger When(Term condition) => new($"when: \"{condition}\"", [], condition);

    private Trigger At(params Term[] dates) =>
        new($"at: [{string.Join(", ", dates.AsEnumerable())}]", [.. dates.Select(date => Turn(date.Value(default)))], null);

    private Trigger AnyTrigger() =>
        random.Next(4) switch
        {
            0 => At(Time()),
            1 => When(T >= Time()),
            _ => When(OnSizes()),
        };

    private void Intervene(Trigger trigger, params (int, Term)[] assignments)
    {
        Term Cut(Term size) => IsCapped ? size : Min(size, top);
        (int, Term) Assign(int i) =>
            (i, Pick(random.Next(top), Cut(model.Size(i) + 2), 2 * model.Size(i) / 3, Cut(model.Size(AnySpecies()) + 1)));
        assignments = assignments.Length > 0 ? assignments : [.. SomeSpecies().Select(Assign)];
        model.Interventions.Insert(random.Next(model.Interventions.Count + 1), new(trigger, assignments));
    }

    private void InterveneTwice(Trigger trigger)
    {
        Intervene(trigger);
        Intervene(trigger);
    }

    private int AnySpecies() => random.Next(Count);

    // The same one twice, if the model has no other.
    private (int, int) TwoSpecies()
    {
        var first = AnySpecies();
        return (first, (first + 1) % Count);
    }

    private int[] SomeSpecies() => [.. new[] { AnySpecies(), AnySpecies() }.Distinct()];

    private double Between(double low, double high) => Math.Round(low + (random.NextDouble() * (high - low)), 2);

    private TItem Pick<TItem>(params TItem[] choices) => choices[random.Next(choices.Length)];
}

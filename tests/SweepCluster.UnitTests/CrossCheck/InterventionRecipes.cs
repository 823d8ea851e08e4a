using static SweepCluster.UnitTests.CrossCheck.Term;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>Dates and conditions that set sizes.</summary>
internal sealed class InterventionRecipes(Draft draft) : Recipes(draft)
{
    public override Recipe[] All =>
        [
            new(Feature.Date, 0.1, () => Intervene(At(Time()))),
            new(Feature.DateAtZero, 0.04, () => Intervene(At(0, Time()))),
            new(Feature.SharedDate, 0.04, () => InterveneTwice(At(Time()))),
            new(Feature.RepeatingDate, 0.04, RepeatingDate),
            new(Feature.DatesFromParameter, 0.04, DatesFromParameter),
            new(Feature.WhenSize, 0.15, () => Intervene(When(OnSizes()))),
            new(Feature.WhenEnvironment, 0.2, WhenEnvironment, () => Model.HasAny(Feature.Switching)),
            new(Feature.WhenTimePassed, 0.04, () => Intervene(When(T >= Time()))),
            new(Feature.WhenTimeEquals, 0.04, () => Intervene(When(T.Is(Time())))),
            new(Feature.WhenSeason, 0.03, () => Intervene(When(LateInSeason()))),
            new(Feature.WhenSizeAndTime, 0.05, () => Intervene(When(OnSizesAndTime()))),
            new(Feature.SharedCondition, 0.04, () => InterveneTwice(When(OnSizes()))),
            new(Feature.ConditionOnDate, 0.03, ConditionOnDate),
            new(Feature.Cascade, 0.04, Cascade),
            new(Feature.CascadeBothWays, 0.02, CascadeBothWays),
            new(Feature.CascadeThatReturns, 0.02, CascadeThatReturns, () => IsOwn && Top > 2),
            new(Feature.ExitMidway, 0.04, ExitMidway, () => IsOwn && Model.Target is not null),
            new(Feature.EndlessCascade, 0.01, EndlessCascade),
        ];

    private void RepeatingDate() => Intervene(At(0.5, 1, 1.5) with { Text = "at: {from: 0.5, to: 1.5, step: 0.5}" });

    private void DatesFromParameter()
    {
        Model.Parameters["last"] = 1.5;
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
        var (i, size) = (AnySpecies(), Random.Next(Top));
        Intervene(AnyTrigger(), (i, size));
        Intervene(When(Model.Size(i).Is(size)));
    }

    // One intervention makes another true on each side of it in the file, and the earlier of those must fire first.
    private void CascadeBothWays()
    {
        var (i, level) = (AnySpecies(), Random.Next(1, Top));
        var reached = When(Model.Size(i) >= level);
        Model.Interventions.Add(new(reached, [(i, Top)]));
        Model.Interventions.Add(new(When(Model.Size(i) < level), [(i, level)]));
        Model.Interventions.Add(new(reached, [(i, Max(level, Model.Size(i) - 1))]));
    }

    // The size goes level, 0, level + 1, 1, so the first condition becomes true twice.
    private void CascadeThatReturns()
    {
        var (i, level) = (AnySpecies(), Random.Next(2, Top));
        Intervene(When(Model.Size(i) >= level), (i, Model.Size(i) - level));
        Intervene(When(Model.Size(i).Is(0)), (i, level + 1));
    }

    // The second would undo the first, which has met the target.
    private void ExitMidway()
    {
        var trigger = AnyTrigger();
        Model.Interventions.Add(new(trigger, ToTarget));
        Model.Interventions.Add(new(trigger, [.. EachSpecies.Select(i => (i, (Term)Model.Start[i]))]));
    }

    private void EndlessCascade()
    {
        var (i, size) = (AnySpecies(), Random.Next(1, Top));
        Intervene(When(Model.Size(i).Is(size)), (i, size + 1));
        Intervene(When(Model.Size(i).Is(size + 1)), (i, size));
    }

    private Term OnSizes()
    {
        var (n, level) = (Pick(Total, Model.Size(AnySpecies())), Random.Next(1, Top));
        return Pick(n >= level, n > level, n < level, n.Is(level));
    }

    private Term OnSizesAndTime()
    {
        var (sizes, time) = (OnSizes(), Time());
        return Pick(sizes & (T >= time), sizes & T.Is(time), sizes & (T < time), sizes | (T >= time));
    }

    private Trigger AnyTrigger() =>
        Random.Next(4) switch
        {
            0 => At(Time()),
            1 => When(T >= Time()),
            _ => When(OnSizes()),
        };

    private void Intervene(Trigger trigger, params (int, Term)[] assignments)
    {
        Term Cut(Term size) => IsCapped ? size : Min(size, Top);
        (int, Term) Assign(int i) =>
            (i, Pick(Random.Next(Top), Cut(Model.Size(i) + 2), 2 * Model.Size(i) / 3, Cut(Model.Size(AnySpecies()) + 1)));
        assignments = assignments.Length > 0 ? assignments : [.. SomeSpecies().Select(Assign)];
        Model.Interventions.Insert(Random.Next(Model.Interventions.Count + 1), new(trigger, assignments));
    }

    private void InterveneTwice(Trigger trigger)
    {
        Intervene(trigger);
        Intervene(trigger);
    }
}

using static SweepCluster.UnitTests.CrossCheck.Term;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>Steps, and interventions with draws.</summary>
internal sealed class StepRecipes(Draft draft) : Recipes(draft)
{
    public override Recipe[] All =>
        [
            new(Feature.Step, 0.1, () => Step(Year(null))),
            new(Feature.NegativeBinomialStep, 0.03, () => Step(Year(Pick(0.6, 2.5)))),
            new(Feature.SharedDraw, 0.04, () => Step(Move())),
            new(Feature.ContinuousDraw, 0.04, () => Step(Updates.BadYear(SomeSpecies(), Between(3, 8), Between(0.8, 3)))),
            new(Feature.RoundedDraw, 0.03, () => Step(Updates.Rounded(AnySpecies(), Between(0.1, 0.4), Between(1.1, 1.9)))),
            new(Feature.StepAlone, 0.4, Model.Events.Clear, () =>
                Model.HasAny(Feature.Step) && Model.Loop is null && !Model.RatesReadTime && !Model.HasAny(Feature.Noise)
            ),
            new(Feature.DateWithDraw, 0.05, DateWithDraw),
            new(Feature.ConditionWithDraw, 0.06, ConditionWithDraw, () =>
                IsOwn && Model.Interventions.TrueForAll(each => each.Trigger.Condition is null)
            ),
        ];

    private UpdateRecipes Updates => new(Model, Top);

    private void Step(SmallUpdate items)
    {
        _ = Period();
        Model.Phases.Add(0);
        Model.Step = UpdateRecipes.Join(Model.Step, items);
    }

    private SmallUpdate Year(double? size)
    {
        Term Births() => Gain * (Pick(0.2, 0.6) + (Between(0.2, 0.7) * Model.Size(AnySpecies())));
        return Updates.Year([.. SomeSpecies().Select(i => (i, Between(0.3, 0.8), Births()))], size);
    }

    private SmallUpdate Move()
    {
        var (from, to) = TwoSpecies();
        return Updates.Move(from, to, Between(0.2, 0.7));
    }

    private void ConditionWithDraw() =>
        Model.Interventions.Add(
            new(When(Model.Size(AnySpecies()) >= Random.Next(1, Top)), []) { Update = Random.Next(2) == 0 ? Move() : Year(null) }
        );

    private void DateWithDraw() =>
        Model.Interventions.Insert(
            Random.Next(Model.Interventions.Count + 1),
            new(Pick(At(Time()), At(0, 1)), []) { Update = Random.Next(2) == 0 ? Move() : Year(null) }
        );
}

using static SweepCluster.UnitTests.CrossCheck.Term;

namespace SweepCluster.UnitTests.CrossCheck;

/// <param name="Share">Roughly, of the models that it fits.</param>
/// <param name="Fits">Whether it can join the features before it; null for any model but the built-in one.</param>
internal sealed record Recipe(Feature Feature, double Share, Action Add, Func<bool>? Fits = null);

/// <summary>A model that is being drawn, with what its recipes tell each other.</summary>
internal sealed record Draft(SmallModel Model, Random Random)
{
    /// <summary>The size about which the rates vanish, or max_size.</summary>
    public int Top { get; set; } = Random.Next(6, 13);

    /// <summary>An assignment that meets the target.</summary>
    public (int, Term)[] ToTarget { get; set; } = [];
}

/// <summary>How some features are added to a model. A new feature is a member of <see cref="Feature"/> and a row in one of these.</summary>
internal abstract class Recipes(Draft draft)
{
    protected const double Always = double.PositiveInfinity;

    /// <summary>In the order in which they are applied.</summary>
    public abstract Recipe[] All { get; }

    protected SmallModel Model => draft.Model;

    protected Random Random => draft.Random;

    protected int Top
    {
        get => draft.Top;
        set => draft.Top = value;
    }

    protected (int, Term)[] ToTarget
    {
        get => draft.ToTarget;
        set => draft.ToTarget = value;
    }

    protected int Count => Model.Species.Length;

    protected bool IsOwn => !Model.HasAny(Feature.BuiltIn);

    protected bool IsColonization => Model.HasAny(Feature.Colonization);

    protected bool IsCapped => IsOwn && Model.MaxSize is not null;

    protected IEnumerable<int> EachSpecies => Enumerable.Range(0, Count);

    protected Term Total =>
        Model.Defines.TryGetValue("total", out var total)
            ? total with
            {
                Text = "total",
            }
            : Sum with
            {
                Text =
                    $"({(Model.HasAny(Feature.Array) ? "sum(x)" : Sum.Text)}{(Model.HasAny(Feature.DormantSpecies) ? " + sum(z)" : "")})",
            };

    private Term Sum => EachSpecies.Select(Model.Size).Aggregate((a, b) => a + b);

    /// <summary>Those of every feature, in the order in which they are applied.</summary>
    public static IEnumerable<Recipe> For(Draft draft) =>
        new Recipes[]
        {
            new EventRecipes(draft),
            new TimeRecipes(draft),
            new ExitRecipes(draft),
            new InterventionRecipes(draft),
            new StepRecipes(draft),
        }.SelectMany(each => each.All);

    protected void TargetAbove()
    {
        var (i, level) = (AnySpecies(), Top - Random.Next(2));
        Model.Target = Bound(Model.Size(i) >= level, level);
        ToTarget = [(i, level)];
    }

    protected Exit Bound(Term condition, int size) => new(Count == 1 ? $"{size}" : condition.Text, condition);

    protected void Scale(Term factor)
    {
        var index = Random.Next(Model.Events.Count);
        Model.Events[index] = Model.Events[index] with { Rate = Model.Events[index].Rate * factor };
    }

    protected double Turn(double time)
    {
        Model.Turns.Add(time);
        return time;
    }

    // Few, so that they coincide with each other and with the times of the results.
    protected Term Time()
    {
        var time = Pick((Term)1 / 3, 0.5, 1, 1.7);
        Model.Turns.Add(time.Value(default));
        return time;
    }

    protected double Period() => Model.Period ??= Pick(0.5, 1);

    protected Term LateInSeason()
    {
        var phase = Period() * Pick(0.25, 0.5);
        Model.Phases.UnionWith([0, phase]);
        return Mod(T, Period()) >= phase;
    }

    protected static Trigger When(Term condition) => new($"when: \"{condition}\"", [], condition);

    protected Trigger At(params Term[] dates) =>
        new($"at: [{string.Join(", ", dates.AsEnumerable())}]", [.. dates.Select(date => Turn(date.Value(default)))], null);

    protected int AnySpecies() => Random.Next(Count);

    // The same one twice, if the model has no other.
    protected (int, int) TwoSpecies()
    {
        var first = AnySpecies();
        return (first, (first + 1) % Count);
    }

    protected int[] SomeSpecies() => [.. new[] { AnySpecies(), AnySpecies() }.Distinct()];

    protected double Between(double low, double high) => Math.Round(low + (Random.NextDouble() * (high - low)), 2);

    protected TItem Pick<TItem>(params TItem[] choices) => choices[Random.Next(choices.Length)];
}

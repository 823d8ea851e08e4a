using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics;

/// <summary>
/// What a <see cref="Population"/> has been given. A new parameter moves the positions that formulas read, so each part is kept
/// as the way to make it from the names.
/// </summary>
internal sealed record ModelParts(IReadOnlyList<string> Species)
{
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>Whether it starts with the built-in model's parameters and events.</summary>
    public bool HasAlleeEvents { get; init; }

    public IReadOnlyList<Func<ModelParts, ModelEvent>> Events { get; init; } = [];

    public IReadOnlyList<Func<ModelParts, Intervention>> Interventions { get; init; } = [];

    public Func<ModelParts, EnvironmentDefinition>? Environment { get; init; }

    public Term? Period { get; init; }

    public Func<ModelParts, Step>? Step { get; init; }

    /// <summary>Whether it is the built-in model and no more, and so has that model's defaults and methods.</summary>
    public bool IsAllee =>
        HasAlleeEvents && Events.Count + Interventions.Count == 0 && Environment is null && Period is null && Step is null;

    public int EventCount => Events.Count + AlleeEvents.Count;

    /// <summary>What a target or a failure can read.</summary>
    public IReadOnlyList<string> SizeVariables => [.. Parameters, .. Species];

    public IReadOnlyList<string> Variables => [.. Parameters, .. Species, "t", "e"];

    private IReadOnlyList<ModelEvent> AlleeEvents => HasAlleeEvents ? AlleeModel.Shared.Events : [];

    public int PositionOf(string species) => Arguments.PositionOf("species", species, Species);

    public ModelEvent CreateEvent(int number, Term rate, IEnumerable<Effect> effects)
    {
        Change[] changes =
        [
            .. from effect in effects
            let isGroup = effect.Kind.IsGroup()
            select new Change(PositionOf(effect.Species), effect.Kind, effect.Size.Parse(isGroup ? Parameters : Variables)),
        ];
        RequireDistinct(changes.Select(change => change.Species), "An event");
        return new(0, $"event {number}", rate.Parse(Variables), changes);
    }

    public Intervention CreateIntervention(int number, double[] times, Term? condition, (string Species, Term Size)[] sizes)
    {
        var assignments = Array.ConvertAll(sizes, each => new Assignment(PositionOf(each.Species), each.Size.Parse(Variables)));
        RequireDistinct(assignments.Select(assignment => assignment.Species), "An intervention");
        return new(0, $"intervention {number}", times, ParseTrigger(condition), assignments);
    }

    public UpdateBuilder StartUpdate(string owner) => new(owner, Parameters.Count, Species, Variables, tree => tree);

    public Update CreateUpdate(string owner, (string Name, string Formula)[][] items, bool rounds)
    {
        var builder = StartUpdate(owner);
        var update = Arguments.Parsed(() =>
        {
            foreach (var item in items)
            {
                Array.ForEach(item, entry => builder.Set(0, entry.Name, entry.Formula));
                builder.EndItem();
            }

            return builder.Build(rounds);
        });
        Arguments.Require(
            builder.Unread is null,
            $"{builder.Unread?.Name} is no species, and no later item of {owner} reads it."
        );
        Arguments.Require(update.Results.Length > 0, $"Let {owner} set some species.");
        return update;
    }

    public Formula? ParseTrigger(Term? condition)
    {
        var trigger = condition?.Parse(Variables);
        Arguments.Require(
            trigger?.IsCondition != false,
            $"'{trigger?.Text}' is not a condition. Compare something, as in n > 100."
        );
        return trigger;
    }

    public ModelDefinition Define()
    {
        var builtIn = AlleeEvents.Select(each => each with { Rate = Formula.Parse(each.Rate.Text, Variables) });
        return new(Parameters, Species, [.. builtIn, .. Events.Select(create => create(this))])
        {
            Environment = Environment?.Invoke(this),
            Period = Period is null ? null : (0, Period.Parse(Parameters)),
            Interventions = [.. Interventions.Select(create => create(this))],
            Step = Step?.Invoke(this),
        };
    }

    private static void RequireDistinct(IEnumerable<int> species, string what) =>
        Arguments.Require(
            species.Any() && species.Distinct().Count() == species.Count(),
            $"{what} must change some species, each once."
        );
}

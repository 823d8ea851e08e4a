using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Models;

/// <summary>A named formula of the state, which the outputs record beside the species.</summary>
internal sealed record Observable(string Name, Formula Formula);

/// <summary>The probabilities of an event's sizes, which must add up to 1. Each size is an event of its own.</summary>
internal sealed record SizeShares(int Line, string EventName, Formula[] Probabilities);

/// <summary>
/// Species and the events that change them, with the parameters left open. A sweep has one, so whatever is compiled for it
/// serves every point. All its formulas read the same variables: the parameters, the species, t and e, in that order.
/// </summary>
internal sealed class ModelDefinition(
    IReadOnlyList<string> parameters,
    IReadOnlyList<string> species,
    IReadOnlyList<ModelEvent> events
) : IModelFamily
{
    public const int SpeciesLimit = 10_000;
    public const int EventLimit = 100_000;

    /// <summary>The most species of a model that is not <see cref="IsLarge"/>.</summary>
    public const int SpeciesOfSmallModel = 200;

    /// <summary>The most events of such a model, if it has that many species.</summary>
    public const int EventsOfSmallModel = 1000;

    // Half a second of hashing term by term, with the named formulas written out at each use.
    private const long TermsOfSmallModel = 500_000;

    private Summary? summary;
    private bool? hasShortKeys;
    private int[][]? readers;

    // The latest of the definitions that differ from this one in their times, so that neighbouring points share one.
    private ModelDefinition? dated;

    public IReadOnlyList<string> Parameters => parameters;

    public IReadOnlyList<string> Species => species;

    public IReadOnlyList<ModelEvent> Events => events;

    /// <summary>Null in a constant environment.</summary>
    public EnvironmentDefinition? Environment { get; init; }

    /// <summary>The time after which rates that read t repeat; a formula of the parameters.</summary>
    public (int Line, Formula Formula)? Period { get; init; }

    public IReadOnlyList<Intervention> Interventions { get; init; } = [];

    public Step? Step { get; init; }

    /// <summary>The items of the step and of the interventions.</summary>
    public IEnumerable<Update> Updates => Interventions.Select(each => each.Update).Prepend(Step?.Update).OfType<Update>();

    /// <summary>All that sets a size, and does not change it by a jump.</summary>
    public IEnumerable<Assignment> Assignments =>
        Interventions.SelectMany(each => each.Assignments).Concat(Step?.Update.Assignments ?? []);

    public IReadOnlyList<Observable> Observables { get; init; } = [];

    public IReadOnlyList<SizeShares> Shares { get; init; } = [];

    public int FirstSpecies => parameters.Count;

    public int TimePosition => parameters.Count + species.Count;

    public int EnvironmentPosition => TimePosition + 1;

    /// <summary>The names of the variables. Where two are equal, the first is meant.</summary>
    public IReadOnlyList<string> Variables { get; } = [.. parameters, .. species, "t", "e"];

    /// <summary>The formulas that decide how the population changes, and so all but the observables.</summary>
    public IEnumerable<Formula> Formulas =>
        [
            .. events.SelectMany(each => each.Formulas),
            .. Environment?.Formulas ?? [],
            .. Period is { } period ? [period.Formula] : Array.Empty<Formula>(),
            .. Interventions.SelectMany(each => each.Formulas),
            .. Step is { } step ? [step.Every, step.Update.Reader] : Array.Empty<Formula>(),
        ];

    /// <summary>What the methods must be able to do for this model, whatever is asked of it.</summary>
    public Features Features => Summarised.Features;

    /// <summary>Equal for definitions that give the same model at every value of the parameters.</summary>
    public ContentKey Key =>
        Interventions.Aggregate(Summarised.Shape, (key, each) =>
            key.With($"{each.IsPersistent} {each.UsesValuesFromTriggerTime}", each.TimeFormulas.Length)
        );

    /// <summary>Whether there is one species, and every jump is written as 1 or −1.</summary>
    public bool HasPlainSteps => Summarised.HasPlainSteps;

    /// <summary>Whether work that grows with its species times its events is too much to do at each state.</summary>
    public bool IsLarge { get; } =
        species.Count > SpeciesOfSmallModel || (long)species.Count * events.Count > SpeciesOfSmallModel * EventsOfSmallModel;

    /// <summary>Whether it is beyond the small models, or has arrays, and so has its formulas digested the quick way.</summary>
    public bool HasShortKeys =>
        hasShortKeys ??=
            species.Count > SpeciesOfSmallModel
            || events.Count > EventsOfSmallModel
            || species.Any(name => name.Contains('['))
            || events.SelectMany(each => each.Formulas).Sum(formula => (long)formula.Terms) > TermsOfSmallModel;

    // One immutable object, so that threads which race to make it do no harm.
    private Summary Summarised => summary ??= Summarise();

    IEnumerable<int> IModelFamily.Inputs => Summarised.Reads;

    string? IModelFamily.FindViolation(string parameter, double value) => null;

    /// <summary>Whether a formula of the events or the interventions reads this variable.</summary>
    public bool Reads(int position) => Summarised.Reads.Contains(position);

    /// <summary>The places of the events whose rates or jumps read a species.</summary>
    public int[] EventsReading(int position) => (readers ??= FindReaders())[position];

    /// <exception cref="ModelException">A number that the parameters decide is not allowed.</exception>
    public Model Bind(double[] values)
    {
        if (Interventions.Any(each => each.TimeFormulas.Length + each.TimeRanges.Length > 0))
        {
            return WithTimesAt(values).Bind(values);
        }

        var key = Summarised.Shape.With("values", Array.ConvertAll(Summarised.KeyParameters, position => values[position]));
        return new OwnModel(this, values, key);
    }

    /// <summary>Folds a formula into a key, with the values of the parameters that it reads.</summary>
    public ContentKey Digest(ContentKey key, Formula formula, double[] values) =>
        Digest(key, formula.WithValues(values), Variables);

    /// <summary>Folds a formula into a key, with the names of the parameters that it reads.</summary>
    public ContentKey Digest(ContentKey key, Formula formula, IReadOnlyList<string> names) =>
        HasShortKeys ? formula.DigestAtOnce(key, parameters) : formula.Digest(key, names);

    private ModelDefinition WithTimesAt(double[] values)
    {
        Intervention[] interventions = [.. Interventions.Select(each => each.WithTimesAt(values))];
        var latest = dated;
        if (latest?.Interventions.Zip(interventions).All(pair => pair.First.Times.SequenceEqual(pair.Second.Times)) != true)
        {
            latest = new(parameters, species, events)
            {
                Environment = Environment,
                Period = Period,
                Interventions = interventions,
                Step = Step,
                Observables = Observables,
                Shares = Shares,
            };
            dated = latest;
        }

        return latest;
    }

    private int[][] FindReaders()
    {
        var found = new List<int>?[species.Count];
        foreach (var (place, source) in events.Index())
        {
            foreach (
                var use in source
                    .Formulas.SelectMany(formula => formula.Uses)
                    .Where(use => use >= FirstSpecies && use < TimePosition)
            )
            {
                if ((found[use - FirstSpecies] ??= []) is var list && list.LastOrDefault(-1) != place)
                {
                    list.Add(place);
                }
            }
        }

        return Array.ConvertAll(found, list => list?.ToArray() ?? []);
    }

    private Summary Summarise()
    {
        var reads = Formulas.Distinct().SelectMany(formula => formula.Uses).ToHashSet();

        // Spelling and the order of the parameters play no part in the key.
        var shape = default(ContentKey).With($"species {string.Join(' ', species)}");
        foreach (var each in events)
        {
            shape = shape.With("event", [.. each.Changes.SelectMany(change => (double[])[change.Species, (int)change.Kind])]);
        }

        foreach (var each in Interventions)
        {
            shape = shape.With($"intervention {each.Condition is null} {each.HoldsBeforeStart}", each.Times);
            shape = each.TimeRanges.Aggregate(shape, (key, range) => key.With(range.Form));
            shape = shape.With("sets", [.. each.Assignments.Select(assignment => (double)assignment.Species)]);
            if ((each.IsPersistent || each.UsesValuesFromTriggerTime) && MayHaveToWait(each))
            {
                shape = shape.With($"waits {each.IsPersistent} {each.UsesValuesFromTriggerTime}");
            }
        }

        shape = shape.With($"{Environment?.GetType().Name} {Period is null}");
        shape = Formulas.Aggregate(shape, (key, formula) => Digest(key, formula, Variables));
        shape = Updates.Aggregate(shape, (key, update) => update.Digest(key, this));
        var keyParameters = reads
            .Where(position => position < FirstSpecies)
            .OrderBy(at => parameters[at], StringComparer.Ordinal);
        static bool IsStep(ModelEvent each) =>
            each.Changes is [{ Kind: JumpKind.Fixed, Size.Uses.Count: 0 } only] && Math.Abs(only.Size.Evaluate([])) == 1;
        return new(shape, [.. keyParameters], reads, FindFeatures(), species.Count == 1 && Step is null && events.All(IsStep));
    }

    // Whether another intervention may change what it reads after it has become due.
    private bool MayHaveToWait(Intervention waiting)
    {
        var reads = waiting.Formulas.SelectMany(formula => formula.Uses).ToHashSet();
        return Interventions.Any(other =>
            !ReferenceEquals(other, waiting)
            && other.Assignments.Any(assignment => reads.Contains(FirstSpecies + assignment.Species))
            && (other.Condition is not null || other.Times.Intersect(waiting.Times).Any())
        );
    }

    private Features FindFeatures()
    {
        var changes = events.SelectMany(each => each.Changes).ToArray();
        var readsTime = events.SelectMany(each => each.Formulas).Any(formula => formula.Uses.Contains(TimePosition));
        var varies = changes.Any(change => change.Kind == JumpKind.Loss || change.Size.Uses.Any(use => use >= FirstSpecies));
        return Features.SeveralSpecies.If(species.Count > 1)
            | Features.Environment.If(Environment is SwitchingDefinition)
            | Features.Noise.If(Environment is NoiseDefinition)
            | Features.Seasons.If(readsTime && Period is not null)
            | Features.Trend.If((readsTime && Period is null) || Step?.Update.Reader.Uses.Contains(TimePosition) == true)
            | Features.Steps.If(Step is not null)
            | Features.Interventions.If(Interventions.Count > 0)
            | Features.VaryingJumps.If(varies);
    }

    private sealed record Summary(
        ContentKey Shape,
        int[] KeyParameters,
        HashSet<int> Reads,
        Features Features,
        bool HasPlainSteps
    );
}

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>What an event does to one species: its text under <c>jump</c>, and each step with its chance.</summary>
internal sealed record Change(int Species, string Text, Func<Inputs, IEnumerable<(int Step, double Chance)>> Steps)
{
    public static Change By(int species, Term step) => new(species, $"\"{step}\"", x => [((int)step.Value(x), 1)]);
}

/// <param name="Rate">As it is written, which with <see cref="Combinations"/> is the rate for each of them.</param>
internal sealed record SmallEvent(Term Rate, params Change[] Changes)
{
    /// <summary>Written in place of the jump.</summary>
    public string? Reaction { get; init; }

    /// <summary>Of the reactants, under mass action.</summary>
    public Term? Combinations { get; init; }

    public double RateAt(Inputs inputs) => Rate.Value(inputs) * (Combinations?.Value(inputs) ?? 1);
}

/// <param name="Text">The key <c>at</c> or <c>when</c> with its value.</param>
internal sealed record Trigger(string Text, double[] Dates, Term? Condition);

internal sealed record SmallIntervention(Trigger Trigger, (int Species, Term Size)[] Assignments)
{
    /// <summary>In place of the assignments.</summary>
    public SmallUpdate? Update { get; init; }
}

/// <param name="Text">A size, or the condition itself.</param>
internal sealed record Exit(string Text, Term Condition);

/// <summary>A model with a few dozen states, as plain data that can be written as a sweep file.</summary>
internal sealed class SmallModel
{
    private const string DormantEvents = "{for: 'i in 1:15, k in 1:9', reaction: 'z[i] ->', mass_action: k}";

    public int Seed { get; init; }

    public HashSet<Feature> Features { get; } = [];

    public string[] Species { get; set; } = ["n"];

    public int[] Start { get; set; } = [];

    /// <summary>Of every species.</summary>
    public int? MaxSize { get; set; }

    /// <summary>All but <see cref="Term.Gain"/>.</summary>
    public Dictionary<string, Term> Parameters { get; } = [];

    public Dictionary<string, Term> Defines { get; } = [];

    public List<SmallEvent> Events { get; } = [];

    /// <summary>An event with a for, as it is written.</summary>
    public string? Loop { get; set; }

    /// <summary>What that stands for.</summary>
    public List<SmallEvent> LoopEvents { get; } = [];

    public IEnumerable<SmallEvent> AllEvents => Events.Concat(LoopEvents);

    public SmallEnvironment Environment { get; set; } = SmallEnvironment.Constant;

    public List<SmallIntervention> Interventions { get; } = [];

    /// <summary>It happens at each multiple of the period.</summary>
    public SmallUpdate? Step { get; set; }

    public Exit? Target { get; set; }

    public Exit? Failure { get; set; }

    /// <summary>The dates, and the single times at which a rate has a step or a corner or a condition turns.</summary>
    public SortedSet<double> Turns { get; } = [];

    /// <summary>With which the model repeats after the last of <see cref="Turns"/>.</summary>
    public double? Period { get; set; }

    /// <summary>The turns that come back in every period, as times within it.</summary>
    public SortedSet<double> Phases { get; } = [];

    public bool RatesReadTime => Events.Exists(each => each.Rate.ReadsTime);

    public bool ConditionsReadTime => Interventions.Exists(each => each.Trigger.Condition?.ReadsTime == true);

    public bool InterventionsDependOnTime => ConditionsReadTime || Interventions.Exists(each => each.Trigger.Dates.Length > 0);

    public bool HasTrend => HasAny(Feature.Trend, Feature.RateStep, Feature.Interpolation);

    public bool HasAny(params Feature[] features) => Features.Overlaps(features);

    /// <summary>The same model with this ceiling, and with neither target nor failure.</summary>
    public SmallModel WithoutExits(int? maxSize)
    {
        var copy = (SmallModel)MemberwiseClone();
        (copy.Target, copy.Failure, copy.MaxSize) = (null, null, maxSize);
        return copy;
    }

    public Term Size(int species) => new(Species[species], x => x.Sizes[species]);

    /// <summary>The sweep file, but for its methods and outputs.</summary>
    public string ToYaml(string gain = "1")
    {
        string?[] lines =
        [
            $"seed: {Seed}",
            HasAny(Feature.Array, Feature.Interpolation) ? Tables.Line(HasAny(Feature.Array) ? Species.Length : null) : null,
            .. HasAny(Feature.BuiltIn) ? [] : ModelLines(),
            $"parameters: {Map(Parameters.Select(each => $"{each.Key}: {each.Value}").Prepend($"gain: {gain}"))}",
            $"start: {BySpecies(Start.Select((size, i) => (i, $"{size}")))}",
            MaxSize is null ? null : $"max_size: {BySpecies(Species.Select((_, i) => (i, $"{MaxSize}")))}",
            Target is null ? null : $"target: {Target.Text}",
            Failure is null ? null : $"failure: {Failure.Text}",
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    /// <summary>The options of a method or an output. Outputs leave the dormant species out.</summary>
    public string OptionsOf(Comparison comparison, string options)
    {
        if (!HasAny(Feature.DormantSpecies) || !Product.Outputs.Contains(comparison.Name) || comparison.Name == "sensitivity")
        {
            return options;
        }

        var kept = Species.Concat(comparison.Name is "ensemble" or "trajectories" ? Defines.Keys : []);
        return $"species: [{string.Join(", ", kept.Select(name => $"'{name}'"))}], {options}";
    }

    private static string Map(IEnumerable<string> entries) => $"{{{string.Join(", ", entries)}}}";

    private string?[] ModelLines() =>
        [
            "model:",
            Species.Length == 1
                ? null
                : $"  species: [{(HasAny(Feature.Array) ? "'x[site]'" : string.Join(", ", Species))}{(HasAny(Feature.DormantSpecies) ? ", 'z[1:15]'" : "")}]",
            Defines.Count == 0 ? null : $"  define: {Map(Defines.Select(each => $"{each.Key}: \"{each.Value}\""))}",
            Period is null || HasTrend ? null : $"  period: {Period}",
            Environment.Text is null ? null : $"  environment: {Environment.Text}",
            Step is null ? null : $"  every: {Period}\n  step: [{Step.Text}]",
            Events.Count == 0 ? null : "  events:",
            .. Events.Select(each => $"    - {Write(each)}"),
            Loop is null ? null : $"    - {Loop}",
            Events.Count > 0 && HasAny(Feature.DormantSpecies) ? $"    - {DormantEvents}" : null,
            Interventions.Count == 0 ? null : "  interventions:",
            .. Interventions.Select(each => $"    - {Write(each)}"),
        ];

    private string Write(SmallEvent each) =>
        Map([
            each.Reaction is null
                ? $"jump: {BySpecies(each.Changes.Select(change => (change.Species, change.Text)))}"
                : $"reaction: \"{each.Reaction}\"",
            $"{(each.Combinations is null ? "rate" : "mass_action")}: \"{each.Rate}\"",
        ]);

    private string Write(SmallIntervention each) =>
        each.Update is { } update
            ? Map([each.Trigger.Text, $"set: [{update.Text}]"])
            : Map([each.Trigger.Text, $"set: {BySpecies(each.Assignments.Select(set => (set.Species, $"\"{set.Size}\"")))}"]);

    private string BySpecies(IEnumerable<(int Species, string Text)> entries) =>
        Species.Length == 1 ? entries.Single().Text : Map(entries.Select(each => $"'{Species[each.Species]}': {each.Text}"));
}

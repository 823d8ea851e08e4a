using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Arguments;

namespace SweepCluster.Numerics;

/// <summary>
/// A model, for callers in C#. It is immutable: each <c>With</c> returns a new one, or throws an
/// <see cref="ArgumentException"/>. Everything is computed on the calling thread, by the same code as in a sweep.
/// </summary>
public sealed partial class Population
{
    private readonly Lazy<ModelDefinition> definition;

    /// <summary>One species, n, to which nothing happens yet.</summary>
    public Population()
        : this("n") { }

    /// <summary>Species, stages, sexes or patches to which nothing happens yet.</summary>
    public Population(params string[] species)
        : this(new ModelParts([.. species]), [])
    {
        Require(species.Length is > 0 and <= ModelDefinition.SpeciesLimit, $"Give 1 to {ModelDefinition.SpeciesLimit} species.");
        var areDistinct = species.Distinct().Count() == species.Length;
        Require(species.All(Formula.IsName) && areDistinct, "Give each species a name of its own.");
    }

    private Population(ModelParts parts, double[] values, Lazy<ModelDefinition>? definition = null)
    {
        Parts = parts;
        Values = values;
        this.definition = definition ?? new(parts.Define);
    }

    internal ModelParts Parts { get; }

    internal double[] Values { get; }

    /// <summary>The model of Be'er, Assaf and Meerson: births r + B·n²/(n+N) and deaths n + B·n²/K.</summary>
    public static Population Allee(double b, double r, double n, double k = double.PositiveInfinity)
    {
        var parts = new ModelParts(["n"]) { Parameters = AlleeModel.ParameterNames, HasAlleeEvents = true };
        var population = new Population(parts, [b, r, n, k]);
        Require(population.FindViolation(population.Values) is null, $"{population.FindViolation(population.Values)}.");
        return population;
    }

    /// <summary>Adds a parameter for later formulas to read, or changes its value.</summary>
    public Population WithParameter(string name, double value)
    {
        Require(Formula.IsName(name) && !Parts.Species.Contains(name), $"'{name}' cannot name a parameter.");
        Require(!double.IsNaN(value), $"{name} must be a number.");
        if (!Parts.Parameters.Contains(name))
        {
            var isBuiltIn = name is "t" or "e" or "pi";
            var hasFormulas = Parts.Events.Count + Parts.Interventions.Count > 0 || Parts.Step is not null;
            Require(!isBuiltIn || !hasFormulas, $"Add the parameter {name} before any event: it replaces the built-in {name}.");
            return new(Parts with { Parameters = [.. Parts.Parameters, name] }, [.. Values, value]);
        }

        var values = ValuesWith(PositionOf("parameter", name, Parts.Parameters), value);
        Require(FindViolation(values) is null, $"{FindViolation(values)}.");
        return new(Parts, values, definition);
    }

    /// <summary>Adds an event. Its rate may read the parameters, the species, the time t and the environment e.</summary>
    public Population WithEvent(Term rate, params Effect[] effects)
    {
        Effect[] own = [.. effects];
        var number = Parts.EventCount + 1;
        Require(number <= ModelDefinition.EventLimit, $"The limit is {ModelDefinition.EventLimit} events.");
        ModelEvent Create(ModelParts parts) => parts.CreateEvent(number, rate, own);
        Create(Parts);
        return new(Parts with { Events = [.. Parts.Events, Create] }, Values);
    }

    /// <summary>Adds an event that changes the size of the one species by a fixed amount.</summary>
    public Population With(long jump, Func<State, double> rate) => WithFunction(Effect.Jump(OnlySpecies, jump), rate);

    /// <summary>Adds an event whose jump depends on the state, such as a catastrophe.</summary>
    public Population With(Func<State, double> jump, Func<State, double> rate) =>
        WithFunction(Effect.Jump(OnlySpecies, Term.Of((n, e) => jump(new(n, e)))), rate);

    /// <summary>Adds the arrival of groups of sizes 1, 2, … with this mean.</summary>
    public Population WithGeometricGroups(double mean, Func<State, double> rate)
    {
        Require(mean is >= 1 and <= 1e9, "The mean group must be from 1 to 1e9.");
        return WithFunction(Effect.GeometricGroup(OnlySpecies, mean), rate);
    }

    /// <summary>Adds the arrival of groups of sizes 0, 1, … with this mean.</summary>
    public Population WithPoissonGroups(double mean, Func<State, double> rate)
    {
        Require(mean is >= 0 and <= 1e9, "The mean group must be from 0 to 1e9.");
        return WithFunction(Effect.PoissonGroup(OnlySpecies, mean), rate);
    }

    /// <summary>Sets an environment of two phases, each with its value and the rate at which it is left.</summary>
    public Population WithEnvironment((double Value, double LeaveRate) first, (double Value, double LeaveRate) second)
    {
        Require(
            MarkovEnvironment.Create(
                [first.Value, second.Value],
                [
                    [0, first.LeaveRate],
                    [second.LeaveRate, 0],
                ]
            )
                is not null,
            "The values and the rates must be finite, and the rates not negative and not both 0."
        );
        return WithEnvironment(
            [first.Value, second.Value],
            [
                [0, first.LeaveRate],
                [second.LeaveRate, 0],
            ]
        );
    }

    /// <summary>Sets an environment that switches between states, and starts from its stationary law.</summary>
    /// <param name="values">The value of e in each state.</param>
    /// <param name="rates">From the row's state to the column's. The diagonal is ignored.</param>
    public Population WithEnvironment(IReadOnlyList<Term> values, IReadOnlyList<IReadOnlyList<Term>> rates)
    {
        Require(
            values.Count >= 2 && rates.Count == values.Count && rates.All(row => row.Count == values.Count),
            "Give two values or more, and a row and a column of rates for each."
        );
        Term[][] rows =
        [
            [.. values],
            .. rates.Select(row => row.ToArray()),
        ];
        return WithEnvironment(parts =>
        {
            var formulas = Array.ConvertAll(rows, row => Array.ConvertAll(row, term => term.Parse(parts.Parameters)));
            return new SwitchingDefinition(0, formulas[0], formulas[1..]);
        });
    }

    /// <summary>Makes e an Ornstein-Uhlenbeck process about 0, with this standard deviation and correlation time.</summary>
    public Population WithNoise(Term sd, Term time) =>
        WithEnvironment(parts => new NoiseDefinition(0, sd.Parse(parts.Parameters), time.Parse(parts.Parameters)));

    /// <summary>Says that the rates, which read t, repeat after this time.</summary>
    public Population WithPeriod(Term period)
    {
        period.Parse(Parts.Parameters);
        return new(Parts with { Period = period }, Values);
    }

    /// <summary>Sets the sizes of some species at given times, as with <c>("n", "n + 10")</c>.</summary>
    public Population WithInterventionAt(IEnumerable<double> times, params (string Species, Term Size)[] sizes) =>
        WithIntervention(Rising(times), null, [.. sizes]);

    /// <summary>Sets the sizes of some species each time that a condition becomes true.</summary>
    public Population WithInterventionWhen(string condition, params (string Species, Term Size)[] sizes) =>
        WithIntervention([], condition, [.. sizes]);

    internal string OnlySpecies =>
        Parts.Species is [var only]
            ? only
            : throw new ArgumentException("There are several species, so name one: use WithEvent, and StartingAt with its name.");

    internal double[] ValuesWith(int position, double value) => [.. Values.Select((each, i) => i == position ? value : each)];

    /// <exception cref="NoAnswerException">The values are not allowed.</exception>
    internal Model Bind(double[] values) =>
        FindViolation(values) is { } violation ? throw new NoAnswerException(Estimate.Failed(ReasonCode.BadParameter, violation))
        : Parts.IsAllee ? new AlleeFamily(Parts.Parameters).Bind(values)
        : definition.Value.Bind(values);

    private static double[] Rising(IEnumerable<double> times)
    {
        double[] rising = [.. times.Distinct().Order()];
        Require(rising.Length > 0 && rising.All(time => time >= 0 && double.IsFinite(time)), "Give finite times, 0 or more.");
        return rising;
    }

    // A rate that is meant to be 0 at some size, as 0.7 − 0.01·n is at 70, may come out just to either side. If it is above,
    // the next size can be reached, and the rate is plainly negative there.
    private static double WithoutRoundOff(Func<State, double> rate, double size, double environment)
    {
        var value = rate(new(size, environment));
        if (!(value < 0 && size >= 1))
        {
            return value;
        }

        var before = rate(new(size - 1, environment));
        var isRoundOff = before > 0 && Math.Min(before, -value) < 1e-10 * Math.Max(before, -value);
        return isRoundOff ? 0 : value;
    }

    private string? FindViolation(double[] values) =>
        (Parts.HasAlleeEvents ? AlleeModel.ParameterNames : [])
            .Zip(values, (name, value) => AlleeModel.Violation(name, value) is { } wanted ? $"{name} must be {wanted}" : null)
            .FirstOrDefault(violation => violation is not null);

    private Population WithFunction(Effect effect, Func<State, double> rate) =>
        WithEvent(Term.Of((n, e) => WithoutRoundOff(rate, n, e)), effect);

    private Population WithEnvironment(Func<ModelParts, EnvironmentDefinition> create)
    {
        create(Parts);
        return new(Parts with { Environment = create }, Values);
    }

    private Population WithIntervention(double[] times, Term? condition, (string Species, Term Size)[] sizes)
    {
        var number = Parts.Interventions.Count + 1;
        Intervention Create(ModelParts parts) => parts.CreateIntervention(number, times, condition, sizes);
        Create(Parts);
        return new(Parts with { Interventions = [.. Parts.Interventions, Create] }, Values);
    }
}

using SweepCluster.Numerics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

internal enum JumpKind
{
    Fixed,
    Geometric,
    Poisson,
    Sizes,
}

/// <summary>An event as a sweep file gives it.</summary>
/// <param name="Jump">A fixed jump, the mean of a group, or the probability of each of <paramref name="Sizes"/>.</param>
internal sealed record EventDefinition(int Line, Formula Rate, JumpKind Kind, Formula[] Jump, double[] Sizes);

/// <summary>The two values of e, and the rates at which they are left.</summary>
internal sealed record EnvironmentDefinition(int Line, Formula[] Values, Formula[] LeaveRates);

/// <summary>A model of one's own. Its formulas read the parameters in their order, and after them n and e.</summary>
internal sealed class ModelDefinition
{
    private readonly ParameterSet parameters;
    private readonly EventDefinition[] events;
    private readonly EnvironmentDefinition? environment;
    private readonly int count;

    // All but the parameters' values. Spelling and the parameters' order play no part.
    private readonly ContentKey shape;

    // The parameters whose values complete the key, in the order of their names.
    private readonly int[] keyPositions;

    public ModelDefinition(ParameterSet parameters, EventDefinition[] events, EnvironmentDefinition? environment)
    {
        this.parameters = parameters;
        this.events = events;
        this.environment = environment;
        count = parameters.All.Count;
        string[] names = [.. parameters.Names, "n", "e"];
        var kinds = events.Aggregate(default(ContentKey).With("events"), (key, each) => key.With($"{each.Kind}", each.Sizes));
        shape = Formulas.Aggregate(kinds, (key, formula) => formula.Digest(key, names));
        var read = Formulas.SelectMany(formula => formula.Uses).Where(position => position < count);
        keyPositions = [.. read.Distinct().OrderBy(position => names[position], StringComparer.Ordinal)];
    }

    public IEnumerable<Formula> Formulas =>
        events.SelectMany(each => each.Jump.Append(each.Rate)).Concat(environment?.Values.Concat(environment.LeaveRates) ?? []);

    /// <exception cref="SweepFileException">The model makes no sense at a state that can be reached.</exception>
    public Problem CreateProblem(double[] values, long start, long? target, long? maxSize)
    {
        var key = shape.With("values", Array.ConvertAll(keyPositions, position => values[position]));
        var model = new OwnModel(key, [.. events.SelectMany((each, i) => Bind(each, i + 1, values))], Bind(values));
        try
        {
            return Problem.Pose(model, start, target, maxSize);
        }
        catch (ModelException error)
        {
            throw Error(events[error.EventNumber - 1].Line, error.Cause, values, error.Fix);
        }
    }

    private Switching? Bind(double[] values)
    {
        if (environment is null)
        {
            return null;
        }

        var phases = Evaluate(environment.Values, values);
        var rates = Evaluate(environment.LeaveRates, values);
        return new Switching(phases, rates) is { IsValid: true } switching
            ? switching
            : throw Error(
                environment.Line,
                $"the environment has the values {List(phases)} and the leave_rates {List(rates)}",
                values,
                "Give finite values, and finite rates that are not negative and not both 0."
            );
    }

    private ModelEvent[] Bind(EventDefinition given, int number, double[] values)
    {
        var name = $"event {number} (rate {given.Rate.Text})";
        var rate = Bind(given.Rate, values);
        if (given.Kind == JumpKind.Fixed)
        {
            return
            [
                new(number, name, rate, new FixedJump(Bind(given.Jump[0], values), given.Jump[0].Uses.Any(use => use >= count))),
            ];
        }

        var numbers = Evaluate(given.Jump, values);
        if (given.Kind == JumpKind.Sizes)
        {
            return numbers.All(share => share >= 0) && Math.Abs(numbers.Sum() - 1) <= 1e-9
                ?
                [
                    .. from i in Enumerable.Range(0, numbers.Length)
                    where numbers[i] > 0
                    select new ModelEvent(number, name, (n, e) => numbers[i] * rate(n, e), Jump.Of(given.Sizes[i])),
                ]
                : throw Error(
                    given.Line,
                    $"the sizes of {name} have the probabilities {List(numbers)}",
                    values,
                    "Give numbers from 0 to 1 that add up to 1."
                );
        }

        var least = given.Kind == JumpKind.Geometric ? 1 : 0;
        return numbers[0] >= least && numbers[0] <= 1e9
            ? [new(number, name, rate, least == 1 ? Jump.Geometric(numbers[0]) : Jump.Poisson(numbers[0]))]
            : throw Error(
                given.Line,
                $"the groups of {name} have the mean {List(numbers)}",
                values,
                $"Give a mean from {least} to the limit of 1e9."
            );
    }

    private StateFunction Bind(Formula formula, double[] values) =>
        (size, phase) =>
        {
            Span<double> all = stackalloc double[count + 2];
            values.CopyTo(all);
            all[count] = size;
            all[count + 1] = phase;
            return formula.Evaluate(all);
        };

    private static double[] Evaluate(Formula[] formulas, double[] values) =>
        Array.ConvertAll(formulas, each => each.Evaluate(values));

    private static string List(double[] numbers) => string.Join(", ", numbers.Select(NumberText.Exact));

    private SweepFileException Error(int line, string cause, double[] values, string fix) =>
        new(line, count == 0 ? cause : $"{cause}, for {parameters.Describe(values)}", fix);
}

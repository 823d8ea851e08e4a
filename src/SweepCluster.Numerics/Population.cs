using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Outputs.Ensemble;

namespace SweepCluster.Numerics;

/// <summary>What a rate or a jump may depend on.</summary>
public readonly struct State
{
    internal State(double size, double environment) => (N, E) = (size, environment);

    /// <summary>The population size. The approximations also ask for sizes that are not whole.</summary>
    public double N { get; }

    /// <summary>The environment's value; 0 if there is no environment.</summary>
    public double E { get; }
}

/// <summary>
/// A one-species model, for callers in C#. It is immutable: each <c>With</c> returns a new one. Everything is computed on the
/// calling thread, by the same code as in a sweep.
/// </summary>
public sealed class Population
{
    private readonly Model model;

    /// <summary>A population to which nothing happens yet.</summary>
    public Population()
        : this(new ModelDefinition([], ["n"], []).Bind([])) { }

    private Population(Model model) => this.model = model;

    /// <summary>The model of Be'er, Assaf and Meerson: births r + B·n²/(n+N) and deaths n + B·n²/K.</summary>
    public static Population Allee(double b, double r, double n, double k = double.PositiveInfinity)
    {
        foreach (var (name, value) in AlleeModel.ParameterNames.Zip([b, r, n, k]))
        {
            Require(AlleeModel.Violation(name, value) is null, $"{name} must be {AlleeModel.Violation(name, value)}.");
        }

        return new(new AlleeModel(b, r, n, k));
    }

    /// <summary>Adds an event that changes the size by a fixed amount.</summary>
    public Population With(long jump, Func<State, double> rate) => With(JumpKind.Fixed, Formula.Constant(jump), rate);

    /// <summary>Adds an event whose jump depends on the state, such as a catastrophe.</summary>
    public Population With(Func<State, double> jump, Func<State, double> rate) =>
        With(JumpKind.Fixed, ToFormula((n, e) => jump(new(n, e))), rate);

    /// <summary>Adds the arrival of groups of sizes 1, 2, … with this mean.</summary>
    public Population WithGeometricGroups(double mean, Func<State, double> rate)
    {
        Require(mean is >= 1 and <= 1e9, "The mean group must be from 1 to 1e9.");
        return With(JumpKind.Geometric, Formula.Constant(mean), rate);
    }

    /// <summary>Adds the arrival of groups of sizes 0, 1, … with this mean.</summary>
    public Population WithPoissonGroups(double mean, Func<State, double> rate)
    {
        Require(mean is >= 0 and <= 1e9, "The mean group must be from 0 to 1e9.");
        return With(JumpKind.Poisson, Formula.Constant(mean), rate);
    }

    /// <summary>Sets an environment of two phases, each with its value and the rate at which it is left.</summary>
    public Population WithEnvironment((double Value, double LeaveRate) first, (double Value, double LeaveRate) second)
    {
        Require(
            MarkovEnvironment.Create([first.Value, second.Value], [[0, first.LeaveRate], [second.LeaveRate, 0]]) is not null,
            "The values and the rates must be finite, and the rates not negative and not both 0."
        );
        Formula[] values = [Formula.Constant(first.Value), Formula.Constant(second.Value)];
        return Redefine(model.Definition.Events, SwitchingDefinition.OfTwo(0, values, [Formula.Constant(first.LeaveRate), Formula.Constant(second.LeaveRate)]));
    }

    /// <summary>The time from the start until the size first reaches or passes the target.</summary>
    /// <param name="start">By default the Allee model's own, or 0.</param>
    /// <param name="target">Only the Allee model has a default.</param>
    /// <param name="method">A method as sweep files name it.</param>
    /// <param name="options">Its options as sweep files name them, each with its value or, for horizons, its values.</param>
    /// <exception cref="ArgumentException">The method or an option is unknown, or a value is out of range.</exception>
    public PassageTime Solve(
        long? start = null,
        long? target = null,
        long? maxSize = null,
        string method = "exact",
        IEnumerable<(string Name, double Value)>? options = null,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        var chosen = MethodCatalog.All.FirstOrDefault(each => each.Name == method)
            ?? throw new ArgumentException(
                $"Unknown method '{method}'. {Spelling.Suggest(method, [.. MethodCatalog.All.Select(each => each.Name)])}"
            );
        var request = new MethodRequest(chosen, Settings(chosen, options ?? []));
        return new(
            NoAnswerException.Catch(
                () =>
                {
                    var problem = CreateProblem(start, target, maxSize, cancellation);
                    var key = chosen is ISamplingMethod ? StreamKey(problem, problem.PassageKey ?? default) : default;
                    return request.Answer(problem, key.StreamFor(method, seed));
                },
                outcome => outcome
            )
        );
    }

    /// <summary>The mean and standard deviation of the size over many runs, at each distinct time in rising order.</summary>
    /// <exception cref="InvalidOperationException">The model fails at a size that a run reaches, or explodes.</exception>
    public IReadOnlyList<(double Time, double Mean, double Sd)> Ensemble(
        long start,
        IEnumerable<double> times,
        int runs = 1000,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        var output = new EnsembleOutput();
        var settings = Settings(output, [("runs", runs), .. times.Select(time => ("times", time))]);
        var series = NoAnswerException.Catch(
            () =>
            {
                var problem = CreateProblem(start, null, null, cancellation);
                return output.Compute(problem, settings, StreamKey(problem, problem.Key).StreamFor(output.Name, seed))[0];
            },
            outcome => throw new InvalidOperationException(outcome.Reason)
        );
        return [.. series.X.Zip(series.Y, series.Z!)];
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ArgumentException(message);
        }
    }

    private static MethodSettings Settings(IMethod method, IEnumerable<(string Name, double Value)> options)
    {
        var given = options.ToLookup(each => each.Name, each => each.Value);
        var unknown = given.Select(values => values.Key).Except(method.Options.Select(option => option.Name)).FirstOrDefault();
        Require(unknown is null, $"{method.Name} has no option '{unknown}'.");
        foreach (var option in method.Options)
        {
            var (name, values) = (option.Name, given[option.Name]);
            Require(
                values.Count() <= option.MostValues && values.All(option.Allows) && (values.Any() || !option.IsRequired),
                $"{name} takes up to {option.MostValues} {(option.IsWhole ? "whole " : "")}values from {option.Minimum} to {option.Maximum}."
            );
            Require(!values.Any() || !given.Contains(option.Replaces ?? ""), $"Give {name} or {option.Replaces}, not both.");
        }

        return new(
            method
                .Options.Where(option => given.Contains(option.Name))
                .ToDictionary(option => option, option => given[option.Name].Distinct().Order().ToArray())
        );
    }

    // A function cannot be hashed, so a stream's key takes in the rates themselves near the start.
    private static ContentKey StreamKey(Problem problem, ContentKey asked) =>
        problem.Model is AlleeModel || !problem.CanRun ? asked : problem.Scout().Fingerprint(asked);

    private Problem CreateProblem(long? start, long? target, long? maxSize, CancellationToken cancellation)
    {
        Require(new[] { start, target, maxSize }.All(size => !(size is < 0 or > (long)Model.SizeLimit)), "Sizes run from 0 to 1e15.");
        var problem = model is AlleeModel allee
            ? Problem.Create(allee, start, target, maxSize, cancellation: cancellation)
            : new(model, Question.Between(start ?? 0, target, maxSize), cancellation);
        problem.Check();
        return problem;
    }

    private Population With(JumpKind kind, Formula size, Func<State, double> rate)
    {
        var events = model.Definition.Events;
        var added = new ModelEvent(0, $"event {events.Count + 1}", ToFormula((n, e) => WithoutRoundOff(rate, n, e)), [new(0, kind, size)]);
        return Redefine([.. events, added], model.Definition.Environment);
    }

    private Population Redefine(IReadOnlyList<ModelEvent> events, EnvironmentDefinition? environment) =>
        new(new ModelDefinition(model.Definition.Parameters, model.Definition.Species, events) { Environment = environment }.Bind(model.Values));

    private Formula ToFormula(Func<double, double, double> function)
    {
        var size = model.Definition.FirstSpecies;
        var environment = model.Definition.EnvironmentPosition;
        return new("a function", new Expression.Callback(values => function(values[size], values[environment]), [size, environment]));
    }

    // A rate that is meant to be 0 at some size, as 0.7 − 0.01·n is at 70, may come out a hair to either side. If it is above,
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
}

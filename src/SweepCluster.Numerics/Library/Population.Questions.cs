using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics;

public sealed partial class Population
{
    /// <summary>Begins a question about the one species, from this size.</summary>
    public Scenario StartingAt(Term size) => StartingAt((OnlySpecies, size));

    /// <summary>Begins a question. Species that are not named start at 0, or at the Allee model's default.</summary>
    public Scenario StartingAt(params (string Species, Term Size)[] sizes)
    {
        // A function is always given e, but a formula that reads it without an environment most likely means exp.
        var model = definition.Value;
        var formulas = model
            .Formulas.Where(formula => formula.Tree is not Expression.Callback)
            .Concat(model.Updates.Select(update => update.Reader));
        Arguments.Require(
            model.Environment is not null || !formulas.Any(formula => formula.Uses.Contains(model.EnvironmentPosition)),
            "A formula reads e, the environment, but there is none. Set one, or write exp(x) for a power of Euler's number."
        );
        return new(this, QuestionParts.From(Parts, sizes));
    }

    /// <summary>The time from the start until the size of the one species first reaches or passes the target.</summary>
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
    ) => Between(start, target, maxSize).Solve(method, options, seed, cancellation);

    /// <summary>The mean and standard deviation of the size over many runs, at each distinct time in rising order.</summary>
    /// <exception cref="InvalidOperationException">The model fails at a size that a run reaches, or explodes.</exception>
    public IReadOnlyList<(double Time, double Mean, double Sd)> Ensemble(
        long start,
        IEnumerable<double> times,
        int runs = 1000,
        long seed = 1,
        CancellationToken cancellation = default
    ) => [.. Between(start, null, null).Ensemble(times, runs, seed, cancellation).Select(row => (row.Time, row.Mean, row.Sd))];

    private Scenario Between(long? start, long? target, long? maxSize)
    {
        long?[] sizes = [start, target, maxSize];
        Arguments.Require(!sizes.Any(size => size is < 0 or > (long)Model.SizeLimit), "Sizes run from 0 to 1e15.");
        var species = OnlySpecies;
        var scenario = start is null ? StartingAt() : StartingAt(start.Value);
        scenario = target is null ? scenario : scenario.WithTarget(target.Value);
        return maxSize is null ? scenario : scenario.WithMaxSize(species, maxSize.Value);
    }
}

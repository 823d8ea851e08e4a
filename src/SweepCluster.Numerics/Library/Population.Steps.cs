using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Arguments;

namespace SweepCluster.Numerics;

public sealed partial class Population
{
    /// <summary>
    /// Sets the step, whose items run in order. Each entry of an item gives a species its new size, or names a value for the later
    /// items, by a formula that may have draws. All the entries of one item read the values from before it.
    /// </summary>
    /// <param name="every">The time between steps.</param>
    /// <param name="items">Such as <c>[("s", "beta(8, 2)")], [("n", "binomial(n, s) + poisson(f*n)")]</c>.</param>
    public Population WithStep(Term every, params (string Name, string Formula)[][] items)
    {
        var own = Copy(items);
        return WithStep(parts => new(0, every.Parse(parts.Parameters), parts.CreateUpdate("the step", own, rounds: false)));
    }

    /// <summary>Sets the step to that of a projection matrix, with multinomial survivors and Poisson births.</summary>
    /// <param name="every">The time between steps.</param>
    /// <param name="survival">From the column's species to the row's.</param>
    /// <param name="fecundity">The mean births of the row's species from one of the column's.</param>
    public Population WithMatrix(
        Term every,
        IReadOnlyList<IReadOnlyList<Term>> survival,
        IReadOnlyList<IReadOnlyList<Term>> fecundity
    )
    {
        Term[][][] tables =
        [
            [.. survival.Select(row => row.ToArray())],
            [.. fecundity.Select(row => row.ToArray())],
        ];
        var count = Parts.Species.Count;
        Require(
            tables.All(table => table.Length == count && table.All(row => row.Length == count)),
            "Give each table a row and a column for each species."
        );
        return WithStep(parts =>
        {
            Formula[][] Parse(Term[][] table) =>
                [.. table.Select(row => Array.ConvertAll(row, term => term.Parse(parts.Variables)))];
            var year = new ProjectionYear("the matrix", Parse(tables[0]), Parse(tables[1]), Formula.Constant(1));
            var time = every.Parse(parts.Parameters);
            return Parsed(() => ProjectionMatrix.ToStep(0, time, [year], parts.Species, parts.StartUpdate("the matrix")));
        });
    }

    /// <summary>Adds an intervention at given times that has items and draws, as a step does.</summary>
    public Population WithDrawsAt(IEnumerable<double> times, params (string Name, string Formula)[][] items) =>
        WithDraws(Rising(times), null, Copy(items));

    /// <summary>Adds one that happens each time that a condition becomes true.</summary>
    public Population WithDrawsWhen(string condition, params (string Name, string Formula)[][] items) =>
        WithDraws([], condition, Copy(items));

    private static (string Name, string Formula)[][] Copy((string Name, string Formula)[][] items) =>
        Array.ConvertAll(items, item => item.ToArray());

    private Population WithStep(Func<ModelParts, Step> create)
    {
        create(Parts);
        return new(Parts with { Step = create }, Values);
    }

    private Population WithDraws(double[] times, Term? condition, (string Name, string Formula)[][] items)
    {
        var name = $"intervention {Parts.Interventions.Count + 1}";
        Intervention Create(ModelParts parts)
        {
            var update = parts.CreateUpdate(name, items, rounds: true);
            return new(0, name, times, parts.ParseTrigger(condition), update.Assignments) { Update = update };
        }

        Create(Parts);
        return new(Parts with { Interventions = [.. Parts.Interventions, Create] }, Values);
    }
}

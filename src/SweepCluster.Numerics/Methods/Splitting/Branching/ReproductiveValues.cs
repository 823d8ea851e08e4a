using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// What an individual of a species that a distance does not read will add to that distance, as a juvenile does by maturing. With
/// the drift f linearised at the start, the values w solve Σⱼ wⱼ·∂fⱼ/∂xᵢ = 0. The species that are read have their slopes as w.
/// </summary>
internal sealed class ReproductiveValues
{
    private const int MostSpecies = 40;
    private const int Sweeps = 50;

    // Relative to the largest slope. A smaller value is left out, and a larger one shows that the sweeps diverge.
    private const double SmallestValue = 0.02;
    private const double LargestValue = 100;

    // Relative to the quickest species. A slower one is a resource, like the susceptibles, of which few will ever be used.
    private const double SlowestTurnover = 0.02;

    private readonly ModelDefinition definition;
    private readonly ModelEvent[] events;
    private readonly ModelState state;

    // By the species that is added to, and then by the species whose drift changes.
    private readonly double[][] jacobian;

    private ReproductiveValues(Problem problem)
    {
        var model = problem.Model;
        definition = model.Definition;
        events = [.. definition.Events, .. MeanStep.Of(definition).Events];
        state = new(model);

        // An absent species would hide every rate that needs a pair.
        state.MoveTo(Array.ConvertAll(problem.Question.Start, size => Math.Max(1, size)));
        state.Environment = model
            .Environment?.Values.Zip(EnvironmentChain.StationaryLaw(model.Environment), (value, share) => value * share)
            .Sum()
            ?? 0;
        var drift = FindDrift();
        jacobian = [.. drift.Select((_, i) => WithOneMore(i, FindDrift).Zip(drift, (more, now) => more - now).ToArray())];
    }

    public static ReproductiveValues? For(Problem problem) =>
        problem.Question.Start.Length is > 1 and <= MostSpecies ? new(problem) : null;

    /// <summary>The distance plus the values of the other species' individuals; the same if they have none.</summary>
    public Expression AddOthers(Expression distance)
    {
        var formula = new Formula("", distance);
        var all = Enumerable.Range(0, jacobian.Length).ToArray();
        var values = Array.ConvertAll(all, i => WithOneMore(i, () => state.Evaluate(formula)) - state.Evaluate(formula));
        var slope = values.Max(Math.Abs);
        var unread = Array.FindAll(all, i => !formula.Uses.Contains(definition.FirstSpecies + i) && jacobian[i][i] < 0);
        var others = Array.FindAll(unread, i => unread.All(j => jacobian[i][i] < SlowestTurnover * jacobian[j][j]));
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var i in others)
            {
                values[i] = all.Where(j => j != i).Sum(j => values[j] * jacobian[i][j]) / -jacobian[i][i];
            }
        }

        if (!values.All(value => Math.Abs(value) <= LargestValue * slope))
        {
            return distance;
        }

        return others
            .Where(i => Math.Abs(values[i]) > SmallestValue * slope)
            .Select(i => new Call(Operation.Multiply, new Number(values[i]), new Variable(definition.FirstSpecies + i)))
            .Aggregate(distance, (sum, term) => new Call(Operation.Add, sum, term));
    }

    // Nothing is checked here, since no run need ever come to these states.
    private double[] FindDrift()
    {
        var drift = new double[definition.Species.Count];
        foreach (var each in events)
        {
            foreach (var change in each.Changes)
            {
                var jump = new Jump(change.Kind, state.Evaluate(change.Size));
                drift[change.Species] += state.Evaluate(each.Rate) * jump.Mean(state.Sizes[change.Species]);
            }
        }

        return drift;
    }

    private T WithOneMore<T>(int species, Func<T> evaluate)
    {
        state.Sizes[species]++;
        var value = evaluate();
        state.Sizes[species]--;
        return value;
    }
}

using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>Finds what a model of one's own may say, but seldom means to.</summary>
internal static class ModelNotes
{
    /// <param name="formulas">The model's, which read the parameters and after them n, t and e.</param>
    public static IEnumerable<string> Find(IReadOnlyList<Formula> formulas, IReadOnlyList<string> parameters)
    {
        var size = parameters.Count;
        if (!formulas.Any(formula => formula.Uses.Contains(size)))
        {
            var hint = parameters.Contains("N") ? " N is a parameter, and stays the same as the population changes." : "";
            yield return $"No rate reads the population size, n, so every event is as frequent at any size.{hint}";
        }

        var environment = new Variable(size + 2);
        foreach (var formula in formulas.Where(each => each.Tree.Nodes().Any(node => IsExponential(node, environment))))
        {
            yield return $"In '{formula.Text}', e is the environment's value and not 2.718. For the exponential, write exp(...).";
        }
    }

    // e^2 is as likely to be the environment's square.
    private static bool IsExponential(Expression node, Variable environment) =>
        node is Call { Operation: Operation.Power } power && power.First == environment && power.Second is not Number { Value: 2 };
}

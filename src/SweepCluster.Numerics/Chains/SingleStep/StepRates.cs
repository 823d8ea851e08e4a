using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.SingleStep;

/// <summary>The rates of one species that moves in single steps, read in order of size.</summary>
internal static class StepRates
{
    /// <summary>Tabulates λ(n) and μ(n) from <paramref name="firstSize"/> on.</summary>
    public static void Tabulate(Model model, long firstSize, Span<double> births, Span<double> deaths)
    {
        if (model is IBirthDeathModel builtIn)
        {
            builtIn.TabulateRates(firstSize, births, deaths);
            return;
        }

        births.Clear();
        deaths.Clear();
        if (model.Definition.HasPlainSteps)
        {
            TabulateColumns(model, firstSize, births, deaths);
            return;
        }

        var state = new ModelState(model);
        foreach (var each in model.Definition.Events.Where(each => each.Changes.Length > 0))
        {
            for (var i = 0; i < births.Length; i++)
            {
                state.Sizes[0] = firstSize + i;
                var rate = state.Rate(each);
                var jump = rate == 0 ? 0 : state.Jump(each, each.Changes[0]).Value;
                births[i] += jump > 0 ? rate : 0;
                deaths[i] += jump < 0 ? rate : 0;
            }
        }
    }

    // A rate below 0 makes its sum NaN, for the caller to find.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TabulateColumns(Model model, long firstSize, Span<double> births, Span<double> deaths)
    {
        Span<double> variables = stackalloc double[model.Definition.Variables.Count];
        Span<double> column = stackalloc double[ColumnEvaluator.Length];
        variables.Clear();
        model.Values.CopyTo(variables);
        for (var first = 0; first < births.Length; first += column.Length)
        {
            var count = Math.Min(column.Length, births.Length - first);
            for (var place = 0; place < model.Definition.Events.Count; place++)
            {
                var each = model.Definition.Events[place];
                var sums = (each.Changes[0].Size.Evaluate(variables) > 0 ? births : deaths).Slice(first, count);
                ColumnEvaluator.Evaluate(each.Rate, variables, model.Definition.FirstSpecies, firstSize + first, count, column);
                AddRates(column, sums);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRates(Span<double> rates, Span<double> sums)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
        {
            var rate = new Vector<double>(rates[i..]);
            var isAllowed = Vector.GreaterThanOrEqual(rate, Vector<double>.Zero);
            var sum = new Vector<double>(sums[i..]) + Vector.ConditionalSelect(isAllowed, rate, Vector.Create(double.NaN));
            sum.CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += rates[i] >= 0 ? rates[i] : double.NaN;
        }
    }
}

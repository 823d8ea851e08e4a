using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>
/// Checks that a model's events repeat with its period, by comparing each formula at seeded times with its value at the same
/// phase of the first period. It can miss a difference, but never reports one that is not there.
/// </summary>
internal static class PeriodCheck
{
    private const int Trials = 256;
    private const int MostDoublings = 16;

    // The formulas of a larger model are mostly alike, and share the trials among them.
    private const int TermsTriedInFull = 1000;

    // After 2^16 periods a double still holds the phase to 1e-11.
    private const double Tolerance = 1e-7;
    private const double Jitter = 1e-9;

    /// <exception cref="ModelException">A formula does not repeat.</exception>
    public static void Run(Model model, long[] start)
    {
        if (model.Period is not { } period)
        {
            return;
        }

        var state = new ModelState(model);
        var time = model.Definition.TimePosition;
        var terms = model
            .Definition.Events.SelectMany(each => each.Formulas)
            .Where(each => each.Uses.Contains(time))
            .Sum(each => each.Terms);
        var stride = model.Definition.IsLarge ? (int)Math.Min(Trials, 1 + (terms / TermsTriedInFull)) : 1;
        var checkedSoFar = 0;
        foreach (var source in model.Definition.Events)
        {
            foreach (var formula in source.Formulas.Where(each => each.Uses.Contains(time)))
            {
                int[] read =
                [
                    .. formula
                        .Uses.Select(use => use - model.Definition.FirstSpecies)
                        .Where(at => at >= 0 && at < start.Length)
                        .Order(),
                ];
                var draws = 0UL;
                var own = checkedSoFar++ % stride;
                double Uniform() => (SplitMix.At(0, ++draws) >> 11) * (1.0 / (1L << 53));
                foreach (var later in Times(formula, model.Values, period, Uniform, own, stride))
                {
                    MoveNear(state, model, start, read, Uniform);
                    Compare(state, source, formula, later, period, model.Definition.Period!.Value.Line);
                }
            }
        }
    }

    // Random times, and times on both sides of each number in the formula, where a short pulse would begin or end.
    private static IEnumerable<double> Times(
        Formula formula,
        double[] parameters,
        double period,
        Func<double> uniform,
        int first,
        int stride
    )
    {
        for (var trial = first; trial < Trials; trial += stride)
        {
            yield return period * Math.ScaleB(1 + uniform(), trial % 2 == 0 ? 0 : trial / 2 % MostDoublings);
        }

        var numbers = formula.Tree.Nodes().OfType<Expression.Number>().Select(number => number.Value);
        var values = formula.Uses.Order().Where(use => use < parameters.Length).Select(use => parameters[use]);
        foreach (
            var number in numbers
                .Concat(values)
                .Select(Math.Abs)
                .Where(each => each < 1e9 * period)
                .Distinct()
                .Take(first == 0 ? Trials : 0)
        )
        {
            yield return number + (1e-4 * period * uniform());
            yield return Math.Abs(number - (1e-4 * period * uniform()));
            yield return number + (period * (1 + (1e-4 * uniform())));
        }
    }

    // Sizes from the start to a thousand beyond it, since a term in t may be 0 or too small to see at the start itself.
    private static void MoveNear(ModelState state, Model model, long[] start, int[] read, Func<double> uniform)
    {
        foreach (var species in read)
        {
            var distance = Math.Floor(Math.ScaleB(uniform(), (int)(11 * uniform())));
            state.Sizes[species] = Math.Abs(start[species] + (uniform() < 0.5 ? -distance : distance));
        }

        var values = model.Environment?.Values;
        state.Environment = values?[(int)(uniform() * values.Length)] ?? (model.Noise?.Sd ?? 0) * ((4 * uniform()) - 2);
    }

    private static void Compare(ModelState state, ModelEvent source, Formula formula, double later, double period, int line)
    {
        double At(double time)
        {
            state.Time = time;
            return state.Evaluate(formula);
        }

        // Rounding of the time moves a steep formula, or one that passes through 0, by more than the tolerance.
        var phase = later % period;
        var slack = Math.Max(Jitter * period, 1e-14 * later);
        var first = At(phase);
        var spread = Math.Abs(At(phase + slack) - first) + Math.Abs(At(Math.Max(0, phase - slack)) - first);
        var value = At(later);
        var differs = double.IsFinite(value)
            ? Math.Abs(value - first) > spread + (Tolerance * Math.Abs(first))
            : double.IsFinite(first);
        if (differs)
        {
            throw new ModelException(
                ReasonCode.BadPeriod,
                line,
                $"{source.Name} does not have the period {NumberText.Exact(period)}: at {state.DescribeSizes(source)}, it gives "
                    + $"{NumberText.Rounded(first, 9)} at t = {NumberText.Rounded(phase, 9)} but {NumberText.Rounded(value, 9)} "
                    + $"at t = {NumberText.Rounded(later, 9)}",
                "Give the time after which every rate repeats, exactly, as in period: 2*pi for sin(t), or remove period."
            );
        }
    }
}

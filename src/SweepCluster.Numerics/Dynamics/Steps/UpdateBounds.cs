using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>What the formulas of an update show without a run of it.</summary>
internal static class UpdateBounds
{
    /// <summary>The range of each new size, from the states in a box.</summary>
    public static (int Species, Interval Range)[] RangesOf(Update update, Question question, Interval[] box)
    {
        Interval[] ranges = [.. box, .. new Interval[update.Settings.Length]];
        foreach (var (index, setting) in update.Settings.Index())
        {
            var x = Interval.Of(setting.First.Tree, ranges);
            var y = setting.Second is null ? default : Interval.Of(setting.Second.Tree, ranges);
            Interval range = setting.Kind switch
            {
                DrawKind.Value or DrawKind.Probability => x,
                DrawKind.Binomial => new(y.Low >= 1 ? x.Low : 0, y.High <= 0 ? 0 : x.High),
                DrawKind.Poisson or DrawKind.NegativeBinomial or DrawKind.Gamma when x.High <= 0 => default,
                DrawKind.Uniform => x.Join(y),
                DrawKind.Normal => y.IsFalse ? x : Interval.Everything,
                DrawKind.Beta or DrawKind.BetaByMoments => new(0, 1),
                _ => new(0, double.PositiveInfinity),
            };
            range = setting.Guard is null ? range : range.Join(default);
            if (setting.Species is { } species)
            {
                var ceiling = question.Ceiling(species);
                range = new(Math.Clamp(Math.Floor(range.Low), 0, ceiling), Math.Clamp(Math.Ceiling(range.High), 0, ceiling));
            }

            ranges[update.First + index] = range;
        }

        return Array.ConvertAll(update.Results, each => (each.Species, ranges[each.Place]));
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Uncertainty;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Summaries;

/// <summary>The draws of one scenario among columns that have been read, and what is made of a quantity over them.</summary>
internal sealed class Scenario
{
    // A posterior whose draws are worth less than this share of their number was not followed well.
    private const double LeastEffectiveShare = 0.4;

    // More of the variance than this, from the simulation alone, visibly widens the band.
    private const double MostNoise = 0.1;

    // Draws with less of the weight than this, beside a mean of at most 1, change none of its digits whatever their values.
    private const double NegligibleWeight = 1e-12;

    private readonly Grid grid;
    private readonly long point;
    private readonly int start;
    private readonly Dictionary<string, double[]> stored;

    // The places of the draws that where keeps, without those that only total effects need.
    private readonly int[] draws;
    private readonly double[] weights;
    private Prepared? prepared;

    private Scenario(Grid grid, long first, int start, int[] draws, Dictionary<string, double[]> stored)
    {
        this.grid = grid;
        this.start = start;
        this.draws = draws;
        this.stored = stored;
        point = first + draws.First(at => !double.IsNaN(stored[DrawSet.Name][at]));
        weights = Array.ConvertAll(draws, at => grid.HasWeights ? stored[DrawSet.WeightName][at] : 1);
    }

    private DrawSet Draws => grid.Parameters.Draws!;

    /// <summary>Null if none of its draws is stored.</summary>
    /// <param name="first">The grid index at which the columns start.</param>
    /// <param name="start">The place in them at which it starts.</param>
    /// <param name="stored">The parameters, by name.</param>
    public static Scenario? Of(Grid grid, long first, int start, Dictionary<string, double[]> stored)
    {
        // A draw without a stored point was either dropped by where, or belongs to a unit that was given up.
        var numbers = stored[DrawSet.Name];
        int[] draws =
        [
            .. Enumerable
                .Range(start, (int)grid.Parameters.Draws!.Count)
                .Where(at => !double.IsNaN(numbers[at]) || grid.Keeps(first + at)),
        ];
        return draws.All(at => double.IsNaN(numbers[at])) ? null : new(grid, first, start, draws, stored);
    }

    /// <param name="reasons">By place, why some points lack a quantity.</param>
    public SummaryRow Summarise(DrawColumn column, Dictionary<int, string> reasons)
    {
        var quantity = column.Quantity;
        var row = new SummaryRow(point, quantity.Place, quantity.Method, quantity.Name, quantity.Horizon);
        var counted = Enumerable
            .Range(0, draws.Length)
            .Where(i => weights[i] != 0)
            .ToLookup(i => double.IsFinite(weights[i] + column.Values[draws[i]]));
        int[] present = [.. counted[true]];
        var values = Array.ConvertAll(present, i => column.Values[draws[i]]);
        prepared = prepared?.Present.SequenceEqual(present) == true || present.Length == 0 ? prepared : Prepare(present);
        var lackingShare = counted[false].Sum(i => weights[i]) / weights.Sum();
        if (present.Length == 0 || !(lackingShare <= NegligibleWeight * Math.Min(1, Math.Abs(prepared!.Sample.Mean(values)))))
        {
            var effective = new DrawSample(weights, isBalanced: false).EffectiveCount;
            return Explain(
                row with
                {
                    Draws = double.IsFinite(effective) ? effective : null,
                },
                DescribeLack(quantity, [.. counted[false]], reasons)
            );
        }

        var sample = prepared.Sample;
        var summary = sample.Summarise(values, Array.ConvertAll(present, i => column.Errors[draws[i]]));

        // If no run, or every one, has met the target, the values show no error. One run that had done otherwise is its measure.
        var runs =
            column.Runs is { } all && values.All(value => value == values[0]) && values[0] is 0 or 1
                ? present.Sum(i => all[draws[i]])
                : 0;
        return Explain(
            row with
            {
                Mean = summary.Mean,
                Stderr = runs > 0 ? 1 / runs : summary.StandardError,
                Low = summary.Low,
                Median = summary.Median,
                High = summary.High,
                Draws = sample.EffectiveCount,
                Importance =
                [
                    .. prepared.Importance.Select(each =>
                        (
                            each.Name,
                            each.Importance.FirstOrder(values, summary.NoiseShare),
                            Total(each.Name, column, summary.NoiseShare)
                        )
                    ),
                ],
            },
            [.. Notes(summary, sample, runs)]
        );
    }

    private static SummaryRow Explain(SummaryRow row, params Remark[] remarks) =>
        remarks.Length == 0
            ? row
            : row with
            {
                Reason = $"{Remark.Join(remarks)}",
                Codes = string.Join(' ', remarks.Select(each => each.Code.Text())),
            };

    private Prepared Prepare(int[] present)
    {
        var sample = new DrawSample(Array.ConvertAll(present, i => weights[i]), isBalanced: !Draws.IsTable);
        var importance =
            from position in grid.Parameters.Sources
            let name = grid.Parameters.Names[position]
            let values = Array.ConvertAll(present, i => stored[name][draws[i]])
            where values.All(double.IsFinite)
            select (name, new Importance(sample, values));
        return new(present, sample, [.. importance]);
    }

    private double? Total(string parameter, DrawColumn column, double noiseShare)
    {
        if (Array.IndexOf(Draws.Exchanged, parameter) is not (>= 0 and var place))
        {
            return null;
        }

        var count = (int)Draws.Count;
        var both = column.Values.AsSpan(start, 2 * count).ToArray();
        var changed = column.Values.AsSpan(start + ((2 + place) * count), count).ToArray();
        return both.Concat(changed).All(double.IsFinite) ? Importance.Total(both, changed, noiseShare) : null;
    }

    private Remark DescribeLack(DrawQuantity quantity, int[] lacking, Dictionary<int, string> reasons)
    {
        if (lacking.Length == 0)
        {
            return new(ReasonCode.MissingDraws, "every draw has the weight 0");
        }

        var at = lacking.Select(i => draws[i]).FirstOrDefault(reasons.ContainsKey, draws[lacking[0]]);
        var what = lacking.Any(i => double.IsNaN(weights[i])) ? "weight" : quantity.Name;
        var cause = reasons.TryGetValue(at, out var reason) ? $": {reason}" : "";
        return new(
            ReasonCode.MissingDraws,
            $"{lacking.Length} of the {draws.Length} draws have no {what}, and an average of the rest would mislead; one is "
                + $"draw {at - start + 1}{cause}"
        );
    }

    private IEnumerable<Remark> Notes(DrawSummary summary, DrawSample sample, double runsAlike)
    {
        if (sample.EffectiveCount < LeastEffectiveShare * draws.Length)
        {
            yield return new(
                ReasonCode.UnevenWeights,
                $"the weights are so uneven that the {draws.Length} draws are worth only "
                    + $"{NumberText.Rounded(sample.EffectiveCount)}, and stderr may be too small"
            );
        }

        if (runsAlike > 0)
        {
            yield return new(
                ReasonCode.FewSamples,
                "every run of every draw has ended alike, so stderr is what one more could change; use exact or splitting"
            );
        }
        else if (summary.NoiseShare > MostNoise)
        {
            yield return new(
                ReasonCode.NoisyDraws,
                $"the simulation's own error makes {Math.Round(100 * summary.NoiseShare)}% of the variance between the draws, "
                    + "so low and high are too far apart; use more samples"
            );
        }
    }

    /// <summary>What all the quantities share that the same draws have.</summary>
    private sealed record Prepared(int[] Present, DrawSample Sample, (string Name, Importance Importance)[] Importance);
}

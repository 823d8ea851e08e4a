using System.Globalization;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Core;
using static SweepCluster.UnitTests.CrossCheck.ReferenceChain;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>
/// The likelihood of counts, against the forward equation. The counts are drawn from the reference as it goes: a row shows all the
/// sizes, a binomial share of the first, or nothing.
/// </summary>
internal static class CountChecks
{
    public const string Name = "counts";

    private const int MostStates = 400;
    private const double Detection = 0.6;

    // In the natural logarithm. The reference has few nodes for the noise.
    private const double Error = 1e-6;
    private const double UnderNoise = 1e-3;

    // Some fall on a date or a step, and the last lies several periods on.
    private static readonly double[] Times = [0.5, 1, 2, 2.6, 3, 4.25];

    /// <summary>The file that gives the counts a likelihood; null if the model has too many states without its exits.</summary>
    /// <param name="lots">Decides the counts.</param>
    public static (string File, string Table, double Log)? Draw(SmallModel asked, Random lots)
    {
        // Counts end at no target, so a ceiling takes its place. The reference's draws know of none.
        var hasDraws = asked.Step is not null || asked.Interventions.Exists(each => each.Update is not null);
        var model = asked.WithoutExits(asked.MaxSize ?? (hasDraws ? null : asked.Start.Max() + 3));
        var chain = Enumerate(new(model, gain: 1), MostStates);
        if (chain is null || chain.States.Contains(State.Endless) || model.HasAny(Feature.WhenSizeAndTime))
        {
            return null;
        }

        int Pick(double[] chances) =>
            Categorical.Sample(lots, [.. chances[..chain.States.Count].Select(chance => chance > 1e-4 ? chance : 0)]);
        var first = chain.States[Pick(chain.StartRow())].Sizes;
        double[] row =
        [
            .. chain.States.Select(state =>
                state.Sizes.SequenceEqual(first) ? model.Environment.Stationary[state.Environment] : 0
            ),
            .. new double[Moments],
        ];
        if (row.Sum() < 1 - 1e-9)
        {
            return null;
        }

        var blank = string.Concat(model.Species.Select(_ => ","));
        List<string> lines =
        [
            $"time,{string.Join(',', model.Species.Select((_, i) => $"c{i}"))},seen",
            $"0,{string.Join(',', first)},",
        ];
        var (now, log) = (0.0, 0.0);
        foreach (var time in Times)
        {
            (row, now) = (Carry(chain, row, now, time), time);
            var sizes = chain.States[Pick(row)].Sizes;
            var seen = Binomial.Sample(lots, Detection, sizes[0]);
            var (cells, chanceIn) = (time == Times[^1] ? lots.Next(2) : lots.Next(3)) switch
            {
                0 => ($",{string.Join(',', sizes)},", state => state.Sizes.SequenceEqual(sizes) ? 1 : 0),
                1 => ($"{blank},{seen}", state => Binomial.PMF(Detection, state.Sizes[0], seen)),
                _ => ($"{blank},NA", (Func<State, double>)(_ => 1)),
            };
            double[] weighed = [.. chain.States.Select((state, i) => row[i] * chanceIn(state))];
            var chance = weighed.Sum();
            (row, log) = ([.. weighed.Select(each => each / chance), .. new double[Moments]], log + Math.Log(chance));
            lines.Add(time.ToString(CultureInfo.InvariantCulture) + cells);
        }

        var observed = model
            .Species.Select((name, i) => $"c{i}: '{name}'")
            .Append($"seen: 'binomial({model.Species[0]}, {Detection})'");
        var dormant = model.HasAny(Feature.DormantSpecies) ? ", start: {z: 0}" : "";
        var data = $"data: {{file: table.csv, time: time, observe: {{{string.Join(", ", observed)}}}{dormant}}}";
        return ($"{model.ToYaml()}{data}\nmethods: exact\n", string.Join('\n', lines), log);
    }

    public static void Compare(SmallModel model, Estimate estimate, double expected, Judge judge)
    {
        var error = model.HasAny(Feature.Noise) ? UnderNoise : Error;
        judge.Near($"likelihood ({estimate.Reason})", estimate[Quantity.LogLikelihood] ?? double.NaN, expected, error);
    }

    // Once the model has settled, its last cycle stands for all the later ones.
    private static double[] Carry(ReferenceChain chain, double[] row, double from, double to)
    {
        var cycle = chain.Rules.Model.Period ?? 1;
        var last = chain.Rules.Settled + cycle;
        for (; to > last; (from, to) = (Math.Max(from - cycle, chain.Rules.Settled), to - cycle))
        {
            row = from < last ? chain.Advance([row], from, last, 0)[0] : row;
        }

        return chain.Advance([row], from, to, 0)[0];
    }
}

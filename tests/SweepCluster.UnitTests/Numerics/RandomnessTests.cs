using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class RandomnessTests
{
    [Fact]
    public void The_generator_is_xoshiro128_plus_plus()
    {
        var generator = new Generator<Lanes32>(new(1), new(2), new(3), new(4));

        Assert.Equal(
            [641u, 1573767u, 3222811527u, 3517856514u, 836907274u],
            Enumerable.Range(0, 5).Select(_ => (uint)generator.Next().Bits)
        );
    }

    [Fact]
    public void The_logarithm_is_as_good_as_its_comment_says()
    {
        var errors = Enumerable
            .Range(0, 1_000_000)
            .Select(i => i * 4099)
            .Select(draw =>
            {
                var exact = Math.Log2((((uint)(draw * WaitingTime.LatticeMultiplier) >> 1) | 1) / 2147483648.0);
                return (Error: WaitingTime.Log2Uniform(new Lanes32(draw)).AsSingle - exact, Rounding: -exact * 6e-8);
            })
            .ToArray();

        Assert.DoesNotContain(errors, each => Math.Abs(each.Error) > 5e-7 + each.Rounding);
        Assert.Equal(0, errors.Average(each => each.Error), 3e-8);
    }

    [Fact]
    public void The_lattice_multiplier_has_no_large_partial_quotient()
    {
        var dividend = 1L << 32;
        for (long divisor = WaitingTime.LatticeMultiplier; divisor > 0;)
        {
            Assert.InRange(Math.DivRem(dividend, divisor, out var rest), 1, 2);
            dividend = divisor;
            divisor = rest;
        }
    }

    [Fact]
    public void A_wait_is_exponential_whichever_event_follows()
    {
        var generator = Generator.For(Stream(1), 0);
        var draws = Enumerable.Range(0, 1_000_000).Select(_ => generator.Next());

        foreach (
            var side in draws.GroupBy(
                draw => draw.Bits < int.MinValue * 0.98,
                draw => -Math.Log(2) * WaitingTime.Log2Uniform(draw).AsSingle
            )
        )
        {
            Statistics.AssertMean(1, side);
            Statistics.AssertMean(2, side.Select(wait => wait * wait));
        }
    }

    [Fact]
    public void Neighbouring_trajectories_points_and_seeds_are_uncorrelated()
    {
        double First(int seed, long trajectory) => Generator.For(Stream(seed), trajectory).Next().Bits / 2147483648.0;
        var numbers = Enumerable.Range(0, 50_000).ToArray();

        Statistics.AssertMean(0, numbers.Select(i => First(1, 2 * i) * First(1, (2 * i) + 1)));
        Statistics.AssertMean(0, numbers.Select(i => First(1, i) * First(2, i)));

        // Whole streams as a sweep derives them, draw against draw and one draw apart, for both generators.
        double[] Draws(double n, long seed, long number, bool isWide)
        {
            var stream = Allee(5, 1, n).Passage!.Key.StreamFor("ssa", seed);
            var narrow = Generator.For(stream, number);
            var wide = new Variates(stream, number);
            return [.. numbers.Select(_ => isWide ? wide.Uniform() - 0.5 : narrow.Next().Bits / 2147483648.0)];
        }

        foreach (var isWide in new[] { false, true })
        {
            var own = Draws(20, 1, 0, isWide);
            foreach (
                var other in new[]
                {
                    Draws(Math.BitIncrement(20), 1, 0, isWide),
                    Draws(20, 2, 0, isWide),
                    Draws(20, 1, 1, isWide),
                }
            )
            {
                Statistics.AssertMean(0, own.Zip(other, (x, y) => x * y));
                Statistics.AssertMean(0, own.Zip(other[1..], (x, y) => x * y));
            }
        }
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class JumpTests
{
    private const int Size = 200;

    public static TheoryData<string> RandomKinds => [.. Enum.GetNames<JumpKind>().Except([nameof(JumpKind.Fixed)])];

    // The exact methods read the law, the simulations draw, and the approximations read the generating function.
    [Theory]
    [MemberData(nameof(RandomKinds))]
    public void Every_kind_has_one_law_for_all_methods(string name)
    {
        var kind = Enum.Parse<JumpKind>(name);
        var jump = Jump.Of(kind, kind.IsGroup() ? 2.5 : 0.02, Size);
        var (exactly, atLeast) = jump.Law(Size);
        var law = Array.ConvertAll(exactly, each => each.ToDouble());
        var random = new Variates(Stream(1), 0);
        var draws = Enumerable.Range(0, 50_000).Select(_ => Math.Abs(jump.Draw(Size, random))).ToArray();
        double Mean(Func<int, double> value) => law.Select((chance, k) => chance * value(k)).Sum();

        Assert.Equal(kind.Least(), Array.FindIndex(law, chance => chance > 0));
        Assert.Equal(1, law.Sum(), 1e-12);
        Assert.Equal(Math.Abs(jump.Mean(Size)), Mean(k => k), 1e-12);
        Assert.All(Enumerable.Range(0, 20), k => Assert.Equal(law[k..].Sum(), atLeast[k].ToDouble(), 1e-12));
        Assert.All(Enumerable.Range(1, 6), k => Statistics.AssertMean(law[k], draws.Select(draw => draw == k ? 1.0 : 0)));
        if (kind.IsGroup())
        {
            var (excess, slope, curvature) = jump.Generating(0.1);
            Assert.Equal(Mean(k => Math.Exp(0.1 * k)) - 1, excess, 3e-7 * excess);
            Assert.Equal(Mean(k => k * Math.Exp(0.1 * k)), slope, 3e-7 * slope);
            Assert.Equal(Mean(k => k * k * Math.Exp(0.1 * k)), curvature, 3e-7 * curvature);
        }
    }
}

using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>A passage that is over before it begins has no mean, but its risks are known.</summary>
public class SettledStartTests
{
    [Theory]
    [InlineData("start: 7\ntarget: 7", 1)]
    [InlineData("start: 3\ntarget: n <= 7", 1)]
    [InlineData("start: 3\ntarget: n^2 < 10\nfailure: 50", 1)]
    [InlineData("start: 3\ntarget: 9\nfailure: 4", 0)]
    public void Every_method_that_gives_risks_gives_them(string question, double risk) =>
        AssertRisks(OwnModels.Problem(OwnModels.Sis, question), risk);

    [Fact]
    public void A_start_past_the_default_target_has_met_it() => AssertRisks(Allee(2, 1, 10, start: 5000), 1);

    private static void AssertRisks(ProblemAnalysis problem, double risk)
    {
        foreach (var method in MethodCatalog.All.Where(each => each.Options.Contains(MethodOption.Horizons)))
        {
            var estimate = Answer(method.Name, problem, 1, (MethodOption.Horizons, 0.5), (MethodOption.Horizons, 8));

            Assert.Equal(Status.Undefined, estimate.Status);
            Assert.Equal(
                [(0.5, risk, risk, risk), (8, risk, risk, risk)],
                estimate.Risks!.Select(at => (at.Horizon, at.Probability, at.Low, at.High))
            );
        }
    }
}

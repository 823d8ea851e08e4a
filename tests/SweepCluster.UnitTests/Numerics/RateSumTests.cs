using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.UnitTests.Numerics;

public class RateSumTests
{
    [Fact]
    public void A_state_never_gets_the_sums_that_were_kept_for_another()
    {
        const string Events = "{jump: 1, rate: 3 + e}, {jump: -1, rate: n}";
        var model = OwnModels.Problem(Events, "target: 9", "{values: [1, 2], leave_rates: [1, 1]}").Model;
        var rates = new RateSums(model);
        var state = new ModelState(model);
        var sums = new double[2];
        var random = new Random(1);

        for (var i = 0; i < 20_000; i++)
        {
            var size = random.Next(3000);
            var phase = random.Next(2);
            state.Sizes[0] = size;
            state.Environment = 1 + phase;

            Assert.Equal(4 + phase + size, rates.Sum(state, phase, sums));
            Assert.Equal([4 + phase, 4 + phase + size], sums);
        }
    }
}

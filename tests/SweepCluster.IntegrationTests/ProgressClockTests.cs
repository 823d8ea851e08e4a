using SweepCluster.Cli.Output;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

public class ProgressClockTests
{
    [Fact]
    public void The_bar_and_the_time_left_move_while_one_long_unit_runs()
    {
        var progress = new Progress(1, "x", 1, "running", null, 1, default, null, 1, 0, 100, 0, 0, 2, true, false);
        var clock = new ProgressClock();
        void Update(double now) => clock.Update(progress, [new(0, 100)], now);

        Update(0);
        Update(40);

        Assert.Equal(0.4, clock.Fraction, 1e-9);
        Assert.Equal(60, clock.SecondsLeft!.Value, 1e-9);
        Assert.Null(clock.SecondsOverdue);

        Update(500);

        Assert.InRange(clock.Fraction, 0.9, 0.999);
        Assert.Equal(500, clock.SecondsOverdue);
    }
}

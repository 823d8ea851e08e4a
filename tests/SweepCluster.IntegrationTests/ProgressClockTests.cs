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

        Assert.Equal(0.4, clock.Fraction!.Value, 1e-9);
        Assert.Equal(60, clock.SecondsLeft!.Value, 1e-9);
        Update(150);
        Assert.InRange(clock.Fraction!.Value, 0.9, 0.99);
        Update(500);
        Assert.Equal((null, null), (clock.Fraction, clock.SecondsLeft));
    }

    [Fact]
    public void A_price_that_is_a_lower_bound_gives_no_percentage()
    {
        var progress = new Progress(1, "x", 1, "running", null, 1, default, null, 1, 0, 3, 0, 0, 2, true, false);
        var clock = new ProgressClock();

        clock.Update(progress, [new(0, 3, IsLowerBound: true)], 0);

        Assert.Equal((null, null), (clock.Fraction, clock.SecondsLeft));
        Assert.Contains("at least 1.5 s left", SweepWatcher.Describe(progress with { IsLowerBound = true }, 1.5));
    }

    [Fact]
    public void The_bar_does_not_stay_nearly_full_while_small_units_outlast_their_prices()
    {
        var progress = new Progress(1, "x", 1, "running", null, 1, default, null, 50, 1, 100, 99.9, 0, 2, true, false);
        var clock = new ProgressClock();

        clock.Update(progress, [new(1, 0.002)], 0);
        Assert.InRange(clock.Fraction!.Value, 0.99, 1);
        clock.Update(progress, [new(7, 0.002)], 6);
        Assert.Null(clock.Fraction);
    }
}

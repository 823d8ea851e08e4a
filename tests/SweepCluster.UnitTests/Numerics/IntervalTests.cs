using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.UnitTests.Numerics;

public class IntervalTests
{
    public static TheoryData<string> Operations => [.. Enum.GetNames<Operation>()];

    [Theory]
    [MemberData(nameof(Operations))]
    public void The_range_of_every_operation_holds_its_values(string name)
    {
        var operation = Enum.Parse<Operation>(name);
        var call = new Call(
            operation,
            new Variable(0),
            operation >= Operation.Add ? new Variable(1) : null,
            operation == Operation.If ? new Variable(2) : null
        );
        var random = new Random(1);

        // Whole ends and single points are where the special cases are.
        double End() => random.Next(2) == 0 ? random.Next(-4, 5) : (8 * random.NextDouble()) - 4;
        Interval Range(double first, double second) => new(Math.Min(first, second), Math.Max(first, second));
        Interval Side() => random.Next(4) == 0 ? Interval.At(End()) : Range(End(), End());
        double Within(Interval range) =>
            Math.Clamp(double.Lerp(range.Low, range.High, (1.4 * random.NextDouble()) - 0.2), range.Low, range.High);
        var compared = 0;
        for (var trial = 0; trial < 2000; trial++)
        {
            Interval[] box = [Side(), Side(), Side()];
            var range = Interval.Of(call, box);
            for (var i = 0; i < 10; i++)
            {
                var values = Array.ConvertAll(box, Within);
                var value = RoundOff.Evaluate(call, values);
                var slack = 1e-14 * Math.Abs(value);
                if (double.IsFinite(value) && (value + slack < range.Low || value - slack > range.High))
                {
                    Assert.Fail($"{value} at {string.Join(", ", values)} is outside {range}, for {string.Join(", ", box)}");
                }

                compared += double.IsFinite(value) ? 1 : 0;
            }
        }

        Assert.InRange(compared, 5000, 20_000);
    }
}

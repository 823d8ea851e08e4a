using CsCheck;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class ModelTests
{
    private const double Infinite = double.PositiveInfinity;

    [Fact]
    public void Fixed_points_are_exactly_where_the_drift_changes_sign() =>
        Gen.Select(LogUniform(0.5, 10), LogUniform(1e-6, 50), LogUniform(5, 200), LogUniform(50, 1e5), (b, r, n, k) =>
                new AlleeModel(b, r, n, k)
            )
            .ForAll(300, model =>
            {
                double Drift(double n) => model.R + (model.B * n * n / (n + model.N)) - n - (model.B * n * n / model.K);
                var points = FixedPoints.Of(model);
                var roots = new[] { points.PreColonization, points.Threshold, points.Colonized }.OfType<double>().ToArray();
                var sizes = Enumerable.Range(0, 8000).Select(i => 1e-7 * Math.Pow(10, i / 600.0)).ToArray();

                Assert.Equal(
                    sizes.Zip(sizes.Skip(1)).Count(pair => Drift(pair.First) > 0 != Drift(pair.Second) > 0),
                    roots.Length
                );
                Assert.All(roots, root => Assert.True(Drift(root * (1 - 1e-9)) * Drift(root * (1 + 1e-9)) < 0));
            });

    [Fact]
    public void Without_a_capacity_the_fixed_points_solve_a_quadratic()
    {
        var points = FixedPoints.Of(new(2, 2, 50));

        Assert.Equal(24 - Math.Sqrt(476), points.PreColonization!.Value, 1e-12);
        Assert.Equal(24 + Math.Sqrt(476), points.Threshold!.Value, 1e-12);
        Assert.Null(points.Colonized);
        Assert.Equal(new FixedPoints(0, 50, null), FixedPoints.Of(new(2, 0, 50)));
    }

    [Fact]
    public void Halves_round_up() =>
        Assert.Equal((3, 113), (new AlleeModel(2, 2.5, 50).DefaultStart, new AlleeModel(1.8, 1, 12.5).DefaultTarget));

    [Theory]
    [InlineData(2, 0, 50, Infinite, null, null, "nobody ever arrives")]
    [InlineData(2, 0, 50, Infinite, 60L, null, "may die out")]
    [InlineData(1, 1, 50, Infinite, null, null, "B <= 1")]
    [InlineData(2, 1, 50, 100, null, null, "K is too small")]
    [InlineData(5, 500, 10, Infinite, null, null, "not below the default target")]
    [InlineData(2, 1, 50, Infinite, 7L, 7L, "nothing to wait for")]
    [InlineData(2, 1, 50, Infinite, 7L, 0L, "may grow for ever")]
    public void A_point_with_no_answer_is_undefined_and_says_why(
        double b,
        double r,
        double n,
        double k,
        long? start,
        long? target,
        string reason
    )
    {
        var noAnswer = Allee(b, r, n, k, start, target).NoMean!;

        Assert.Equal(Status.Undefined, noAnswer.Status);
        Assert.Contains(reason, noAnswer.Reason);
    }

    [Fact]
    public void A_target_gives_an_answer_where_there_is_no_colonized_state() =>
        Assert.NotNull(Allee(0.5, 1, 50, target: 10).Passage);

    [Fact]
    public void Keys_never_change_because_stored_results_are_found_by_them() =>
        Assert.Equal("e4ddf037-70ce-0f8f-5c05-13bbbeb7703f", Allee(2, 0.001, 50).Passage!.Key.ToGuid().ToString());

    [Theory]
    [InlineData(1410.778128515657, 3, "6.00e1410")]
    [InlineData(2.99999, 3, "1.00e3")]
    [InlineData(1.5, 4, "31.62")]
    [InlineData(-1, 2, "0.10")]
    public void Powers_of_ten_are_written_without_overflow(double log10, int digits, string text) =>
        Assert.Equal(text, NumberText.PowerOfTen(log10, digits));
}

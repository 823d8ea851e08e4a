using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Allee;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class ExactTests
{
    private static readonly Gen<AlleeModel> Models = Gen.Select(
        LogUniform(1.3, 10),
        LogUniform(1e-9, 3),
        LogUniform(5, 300),
        (b, r, n) => new AlleeModel(b, r, n)
    );

    private static readonly Gen<AlleeModel> ExtremeModels = LogUniform(1e-150, 1e150)
        .Array[4]
        .Select(values => new AlleeModel(values[0], values[1], values[2], values[3]));

    [Fact]
    public void Extended_range_gives_the_bits_of_plain_doubles() => Models.ForAll(200, model =>
        {
            var passage = Analyse(model).Passage!;
            var quick = ExactSum.Solve(passage);
            var wide = ExactSum.SolveWide(passage);
            Assert.True(quick.Mean.IsFinite && quick.Variance.IsFinite && quick.Events.IsFinite);
            Assert.Equal(
                (wide.Mean.Parts, wide.Variance.Parts, wide.Events.Parts),
                (quick.Mean.Parts, quick.Variance.Parts, quick.Events.Parts)
            );
        });

    [Fact]
    public void Eight_points_at_once_agree_with_wide_numbers_and_have_the_bits_of_one_alone() =>
        Gen.Select(
                LogUniform(0.5, 1e3),
                LogUniform(1e-80, 1e3),
                LogUniform(1e-3, 1e7),
                LogUniform(1e-3, 1e9),
                LogUniform(1, 2e4),
                Gen.Double.Unit
            )
            .Select(each => new Passage(
                new AlleeModel(each.Item1, each.Item2, each.Item3, each.Item4),
                (long)(each.Item6 * (int)each.Item5),
                (int)each.Item5
            ))
            .Array[1, 11]
            .ForAll(150, passages =>
            {
                var together = SolveTogether(passages);
                Assert.Equal(passages.Length, together.Count);
                foreach (var (i, moments) in together)
                {
                    var wide = ExactSum.SolveWide(passages[i]);
                    Assert.Equal(1, (moments.Mean / wide.Mean).ToDouble(), 1e-11);
                    Assert.Equal(1, (moments.Variance / wide.Variance).ToDouble(), 1e-11);
                    Assert.Equal(1, (moments.Events / wide.Events).ToDouble(), 1e-11);
                    Assert.Equal(SolveTogether([passages[i]])[0].ToEstimate(), moments.ToEstimate());
                }
            });

    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    [InlineData(19_000)]
    public void Eight_at_once_keep_the_variance_on_the_far_side_of_a_high_barrier(int start)
    {
        var passage = Allee(2, 1, 3000, start: start, target: 20_000);

        Assert.Equal(1, (passage.States.Moments.Variance / ExactSum.SolveWide(passage.Passage!).Variance).ToDouble(), 1e-11);
    }

    [Fact]
    public void Means_and_variances_add_up_along_the_way() =>
        Gen.Select(Models, Gen.Int[1, 59])
            .ForAll(200, each =>
            {
                PassageMoments Between(long start, long target) => ExactSum.Solve(new(each.Item1, start, target));
                var first = Between(0, each.Item2);
                var second = Between(each.Item2, 60);
                var whole = Between(0, 60);
                Assert.InRange(whole.Mean.Log10 - (first.Mean + second.Mean).Log10, -1e-12, 1e-12);
                Assert.InRange(whole.Variance.Log10 - (first.Variance + second.Variance).Log10, -1e-12, 1e-12);
            });

    [Fact]
    public void More_immigrants_colonize_sooner() =>
        Models.ForAll(200, model =>
            Assert.True(
                ExactSum.Solve(new(model with { R = 1.1 * model.R }, 0, 100)).Mean.Log10
                    < ExactSum.Solve(new(model, 0, 100)).Mean.Log10
            )
        );

    [Theory]
    [InlineData(2, 20, 0)]
    [InlineData(12, 0, 25)]
    [InlineData(25, 3, 25)]
    public void The_sums_solve_the_backward_equations(int start, int target, int maxSize)
    {
        var model = new AlleeModel(3, 0.7, 8, 40);
        var (lowest, count) = target > start ? (0, target) : (target + 1, maxSize - target);
        var births = new double[count];
        var deaths = new double[count];
        model.TabulateRates(lowest, births, deaths);
        births[^1] = target > start ? births[^1] : 0;
        var generator = Matrix<double>.Build.Dense(count, count, (i, j) => j == i ? births[i] + deaths[i]
            : j == i + 1 ? -births[i]
            : j == i - 1 ? -deaths[i]
            : 0);
        var means = generator.Solve(Vector<double>.Build.Dense(count, 1.0));
        var mean = means[start - lowest];
        var square = generator.Solve(2 * means)[start - lowest];

        var moments = ExactSum.Solve(new(model, start, target, maxSize));

        Assert.Equal(1, moments.Mean.ToDouble() / mean, 1e-10);
        Assert.Equal(1, moments.Variance.ToDouble() / (square - (mean * mean)), 1e-10);
        Assert.Equal(1, moments.Events.ToDouble() / generator.Solve(generator.Diagonal())[start - lowest], 1e-10);
    }

    [Fact]
    public void Extreme_parameters_give_the_mean_that_logarithms_do() => ExtremeModels.ForAll(500, model =>
        {
            // t(n) = (1 + μ(n)·t(n − 1))/λ(n), summed from 0 to 19.
            static double Add(double x, double y) => Math.Max(x, y) + Math.Log10(1 + Math.Pow(10, -Math.Abs(x - y)));
            var step = -Math.Log10(model.R);
            var sum = step;
            for (var n = 1.0; n < 20; n++)
            {
                var births = model.R + (model.B * n * n / (n + model.N));
                var deaths = n + (model.B * n * n / model.K);
                step = Add(0, Math.Log10(deaths) + step) - Math.Log10(births);
                sum = Add(sum, step);
            }

            var estimate = MethodCatalog.Exact.Solve(Analyse(model, 0, 20));

            Assert.Equal(sum, estimate.Log10Mean ?? double.NaN, 1e-9);

            // From the lowest size, the time is a sum of 20 independent exponential times.
            Assert.InRange(estimate.Cv!.Value, (1 / Math.Sqrt(20)) - 1e-9, 1 + 1e-9);
        });

    // An estimate that is given NaN becomes a failed one, so it is the status that shows it.
    [Fact]
    public void Extreme_parameters_fail_no_direct_method() =>
        ExtremeModels.ForAll(500, model =>
            Assert.Empty(
                from method in MethodCatalog.All.OfType<IDirectMethod>()
                let estimate = method.Solve(Analyse(model, 0, 20))
                where estimate.Status == Status.Failed
                select $"{method.Name}: {estimate.Reason}"
            )
        );

    [Fact]
    public void A_very_fast_chain_keeps_its_variance()
    {
        // Ten arrivals at a rate of 1e200, with no time for a death: an Erlang time.
        var estimate = MethodCatalog.Exact.Solve(Allee(0, 1e200, 1, start: 0, target: 10));

        Assert.Equal(-199, estimate.Log10Mean!.Value, 1e-12);
        Assert.Equal(1 / Math.Sqrt(10), estimate.Cv!.Value, 1e-12);
    }

    [Fact]
    public void Too_many_states_are_skipped_with_the_limit() =>
        Assert.Contains("limit", MethodCatalog.Exact.Solve(Allee(2, 1, 50, 1e12)).Reason);

    [Fact]
    public void The_complex_gamma_function_matches_its_closed_forms() =>
        LogUniform(1e-3, 200)
            .ForAll(200, x =>
            {
                Assert.Equal(SpecialFunctions.GammaLn(1 + x), PaperFormula.LogAbsGamma(new(1 + x, 0)), 1e-11);
                Assert.InRange(
                    Math.Log(Math.PI * x / Math.Sinh(Math.PI * x)) - (2 * PaperFormula.LogAbsGamma(new(1, x))),
                    -1e-11,
                    1e-11
                );
            });

    private static Dictionary<int, PassageMoments> SolveTogether(Passage[] passages)
    {
        var found = new Dictionary<int, PassageMoments>();
        StateSpace.SolveTogether(passages, found.Add);
        return found;
    }
}

using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Formulas, their ranges and the draws in lanes, against their scalar forms and their laws.</summary>
public class LaneProgramTests
{
    private const int Lanes = 64;

    private static readonly double[] Deviations = [-3.5, -3, -2, -1, -0.3, 0.3, 1, 2, 3, 3.5];
    private static readonly Model Model = new ModelDefinition([], ["n"], []).Bind([]);

    public static TheoryData<string> Formulas =>
        [
            .. from each in Operations.All
            let name = each.Names.Split(' ')[0]
            where name != ""
            from first in new[] { "t - n/8", "t*n" }
            select $"{name}({string.Join(", ", new[] { first, "n/4 - 2.3", "t" }[..each.Operands])})",
            "t^3 - (t - 2)^2/(t + 1)^-4 + t^0.5 + n^t + t^0",
            "if(t < n/8 or not t >= 3, -t, 1/(t - 9)) + (t == 1) + (t != n) + (n <= t and n > 1)",
            "mod(t, 0.7)*exp(-300*t) + exp(200*t)/1e300",
        ];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void A_formula_has_its_scalar_value_and_stays_within_its_range(string text)
    {
        var formula = Formula.Parse(text, Model.Definition.Variables);
        var program = new LaneProgram(inputRows: 6);
        var (n, t, window) = (program.Read(Block.Inputs, 0), program.Read(Block.Inputs, 1), program.Read(Block.Inputs, 2));
        var formulas = new LaneFormulas(new(program, Model), position => position == 0 ? new(n, true, true) : new(t, true));
        var ranges = new LaneRanges(formulas, tree => tree is Expression.Variable ? new(t, t + window, true) : null);
        program.Write(Block.Inputs, 3, formulas.Of(formula.Tree).Lane);
        program.Write(Block.Inputs, 4, ranges.Of(formula.Tree).Low);
        program.Write(Block.Inputs, 5, ranges.Of(formula.Tree).High);
        var random = new Variates(Stream(1), 0);
        double[] inputs =
        [
            .. Enumerable.Range(0, 3 * Lanes).Select(i => i < Lanes ? i % 20 : 3 * Math.Pow(random.Uniform(), i / Lanes)),
        ];

        var rows = Run(program, inputs, LaneWidth.Bits128, turns: 1, 3, 4, 5);

        Assert.All(SsaTests.Widths, width => Assert.Equal(rows, Run(program, inputs, width, turns: 1, 3, 4, 5)));
        Assert.InRange(rows.Take(Lanes).Count(double.IsNaN), 0, Lanes / 2);
        Assert.Equal(!text.StartsWith("tan(", StringComparison.Ordinal), ranges.CanBound);
        foreach (var lane in Enumerable.Range(0, Lanes))
        {
            double At(double share) =>
                formula.Evaluate([inputs[lane], inputs[Lanes + lane] + (share * inputs[(2 * Lanes) + lane]), 0]);
            double Slack(double value) => double.IsFinite(value) ? 1e-14 * Math.Abs(value) : 0;
            Assert.True(
                double.IsNaN(rows[lane]) || rows[lane] == At(0) || Math.Abs(rows[lane] - At(0)) <= Slack(At(0)),
                $"lane {lane}"
            );
            foreach (var value in Enumerable.Range(0, ranges.CanBound ? 21 : 0).Select(i => At(i / 20.0)))
            {
                Assert.False(
                    value + Slack(value) < rows[Lanes + lane] || value - Slack(value) > rows[(2 * Lanes) + lane],
                    $"lane {lane}"
                );
            }
        }
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(5)]
    [InlineData(13.99)]
    [InlineData(14)]
    [InlineData(1234.5)]
    public void Poisson_draws_have_their_law(double mean) =>
        Statistics.AssertLaw(
            Draw((random, number) => random.Poisson(number(Lane.True), number(mean))),
            Around(mean, Math.Sqrt(mean)).Select(k => (k, Poisson.CDF(mean, k)))
        );

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(7, 0.9)]
    [InlineData(27, 0.5)]
    [InlineData(28, 0.5)]
    [InlineData(60, 0.75)]
    [InlineData(100_000, 1e-4)]
    [InlineData(5000, 0.3)]
    public void Binomial_draws_have_their_law(int trials, double p) =>
        Statistics.AssertLaw(
            Draw((random, number) => random.Binomial(number(Lane.True), number(trials), number(p))),
            Around(trials * p, Math.Sqrt(trials * p * (1 - p))).Where(k => k < trials).Select(k => (k, Binomial.CDF(p, trials, k)))
        );

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(3000)]
    public void Gamma_draws_have_their_law(double shape) =>
        Statistics.AssertLaw(
            Draw(
                (random, number) =>
                    random.Gamma(number(Lane.True), number(shape)) is var (x, log) ? x * LaneMath.Exp(log) : default
            ),
            Deviations.Select(z => shape * Math.Exp(z / Math.Sqrt(shape + 1) / 1.5)).Select(x => (x, Gamma.CDF(shape, 1, x)))
        );

    [Fact]
    public void Pairs_of_normal_draws_and_huge_counts_have_the_normal_law()
    {
        void AssertNormal(double mean, double sd, Func<LaneVariates, Func<Lane, Lane>, Lane> draw) =>
            Statistics.AssertLaw(Draw(draw), Deviations.Select(z => (mean + (z * sd), Normal.CDF(0, 1, z))));

        AssertNormal(0, Math.Sqrt(2), (random, _) => random.Normals() is var (x, y) ? x + y : default);
        AssertNormal(1e15, Math.Sqrt(1e15), (random, number) => random.Poisson(number(Lane.True), number(1e15)));
        AssertNormal(2e14, Math.Sqrt(1.6e14), (random, number) => random.Binomial(number(Lane.True), number(1e15), number(0.2)));
    }

    private static IEnumerable<double> Around(double mean, double sd) =>
        Deviations.Select(z => Math.Max(0, Math.Floor(mean + (z * sd)))).Distinct();

    private static double[] Draw(Func<LaneVariates, Func<Lane, Lane>, Lane> draw)
    {
        var program = new LaneProgram(inputRows: 5);
        var random = new LaneVariates(program, 0);
        program.Write(Block.Inputs, 4, draw(random, program.Literal));
        random.Save();
        var seeds = new Variates(Stream(1), 0);
        double[] words = [.. Enumerable.Range(0, 4 * Lanes).Select(_ => BitConverter.UInt64BitsToDouble(seeds.Bits()))];
        var drawn = Run(program, words, LaneWidths.Widest, turns: 10_000, 4);
        Assert.Equal(drawn[..(10 * Lanes)], Run(program, words, LaneWidth.Bits128, turns: 10, 4));
        return drawn;
    }

    // These rows after each turn.
    private static unsafe double[] Run(LaneProgram program, double[] inputs, LaneWidth width, int turns, params int[] rows)
    {
        var compiled = new CompiledProgram(program, width, Lanes, Token);
        var memory = new double[compiled.InputRows * Lanes];
        inputs.CopyTo(memory, 0);
        var results = new List<double>();
        fixed (double* block = memory)
        {
            for (var turn = 0; turn < turns; turn++)
            {
                compiled.Run(block, block, block, ulong.MaxValue);
                Array.ForEach(rows, row => results.AddRange(memory.AsSpan(row * Lanes, Lanes)));
            }
        }

        return [.. results];
    }
}

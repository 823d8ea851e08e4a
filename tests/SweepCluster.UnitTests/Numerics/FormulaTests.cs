using SweepCluster.Numerics.Formulas;

namespace SweepCluster.UnitTests.Numerics;

public class FormulaTests
{
    private static readonly string[] Names = ["n", "N", "rate"];

    [Theory]
    [InlineData("1 + 2*3 - 4", 3)]
    [InlineData("8 - 2 - 1", 5)]
    [InlineData("1/2/4", 0.125)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3**2", 512)]
    [InlineData("2^-1*4", 2)]
    [InlineData("N - n", 47)]
    [InlineData("1e3*.5", 500)]
    [InlineData("n < N and not rate > 1", 1)]
    [InlineData("1 > 0 or 1 > 0 and 0 > 1", 1)]
    [InlineData("if(n == 3, 1, ln(-1))", 1)]
    [InlineData("min(n, N, 2) + max(n, N)", 52)]
    [InlineData("round(2.5) + floor(2.5) + ceil(2.5) + abs(-1)", 9)]
    [InlineData("log10(1000) + sqrt(16) + ln(exp(0))", 7)]
    [InlineData("ln(-1) < 1", double.NaN)]
    [InlineData("if(n > 1, inf, 0)", double.PositiveInfinity)]
    public void Formulas_mean_what_mathematics_does(string text, double value) =>
        Assert.Equal(value, Formula.Parse(text, Names).Evaluate([3, 50, 0.5]));

    [Theory]
    [InlineData("2*rat", "unknown name 'rat'", "'rate'")]
    [InlineData("log(n)", "unknown function", "ln or log10")]
    [InlineData("N(1 + n)", "unknown function", "N*(")]
    [InlineData("2n", "out of place", "operator")]
    [InlineData("(1 + n", "ends too soon", "')'")]
    [InlineData("1 < n < 5", "chains", "and")]
    [InlineData("0,5", "comma", "0.5")]
    [InlineData("sqrt(1, 2)", "2 arguments", "1")]
    [InlineData("1e999", "beyond the range", "1e308")]
    [InlineData("1e-999", "beyond the range", "1e-308")]
    public void A_bad_formula_gives_its_cause_and_a_fix(string text, string cause, string fix)
    {
        var error = Assert.Throws<FormulaException>(() => Formula.Parse(text, Names));

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
    }

    [Fact]
    public void Length_and_depth_have_limits()
    {
        Assert.Contains("limit", Assert.Throws<FormulaException>(() => Formula.Parse(new string('(', 500) + "1", Names)).Message);
        Assert.Contains(
            "limit",
            Assert.Throws<FormulaException>(() => Formula.Parse(string.Join('+', new int[5000]), Names)).Message
        );
    }
}

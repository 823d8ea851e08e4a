using SweepCluster.Numerics.Formulas;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The fast path for one's own single steps, against the general one.</summary>
public class PlainStepTests
{
    [Theory]
    [InlineData("a + 2*n^2/(n + 50)")]
    [InlineData("n*(0.7 - 0.01*n)")]
    [InlineData("-exp(-n/30) + sqrt(n)^3 - min(n, a)")]
    [InlineData("if(n < 100, n, ceil(0.1*n))")]
    [InlineData("ln(n - 5)/n")]
    [InlineData("a")]
    public void A_column_has_the_bits_of_the_scalar_formula(string text)
    {
        var formula = Formula.Parse(text, ["a", "n"]);
        var column = new double[ColumnEvaluator.Length];
        foreach (var count in new[] { 1, 61, ColumnEvaluator.Length })
        {
            ColumnEvaluator.Evaluate(formula, [0.3, 0], 1, 0, count, column);

            Assert.Equal(Enumerable.Range(0, count).Select(n => formula.Evaluate([0.3, n])), column[..count]);
        }
    }

    // A jump that reads the size takes the search and the scalar formulas.
    [Theory]
    [InlineData("0.1 + 2*n^2/(n + 200)", "n", "target: 850")]
    [InlineData("3", "max(n - 20, 0)", "start: 25\ntarget: 40")]
    [InlineData("n*(0.7 - 0.01*n)", "0.2*n", "start: 30\ntarget: 0")]
    [InlineData("2*n", "(1 + n/100)*n", "start: 50\ntarget: 0")]
    [InlineData("2*n", "(1 + n/100)*n", "start: 50\ntarget: 3\nmax_size: 90")]
    [InlineData("2*n", "n", "start: 5\ntarget: 50")]
    public void A_scan_gives_the_answer_of_a_search(string births, string deaths, string question)
    {
        string Events(string up) => $"{{jump: {up}, rate: '{births}'}}, {{jump: -1, rate: '{deaths}'}}";

        var scanned = Answer("exact", OwnModels.Problem(Events("1"), question));
        var searched = Answer("exact", OwnModels.Problem(Events("1 + 0*n"), question));

        Assert.Equal((searched.Status, searched.Reason), (scanned.Status, scanned.Reason));
        Assert.Equal((searched.Log10Mean, searched.Cv), (scanned.Log10Mean, scanned.Cv));
    }
}

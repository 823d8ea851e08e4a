using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Chains.Counts;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Likelihoods that have a closed form, and bad tables. The cross-check has all the other features of a model.</summary>
public class LikelihoodTests
{
    private const string Data = "data: {file: table.csv, time: year, observe: {seen: n}}\n";
    private const string Deaths = "model: {events: [{jump: -1, rate: 0.1*n}]}\n";
    private const string Linear = "model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: d*n}]}\n";

    /// <summary>Of going from one size to another at constant rates of birth and death for each individual, by Bailey's sum.</summary>
    public static double LogOfLinear(double b, double d, double time, int start, int to)
    {
        // A line dies out with the chance α, and otherwise has a geometric size with the ratio β.
        var growth = Math.Exp((b - d) * time);
        var (alpha, beta) = (d * (growth - 1) / ((b * growth) - d), b * (growth - 1) / ((b * growth) - d));
        double[] terms =
        [
            .. from lines in Enumerable.Range(1, Math.Min(start, to))
            select Binomial.PMFLn(1 - alpha, start, lines)
                + SpecialFunctions.BinomialLn(to - 1, lines - 1)
                + (lines * Math.Log(1 - beta))
                + ((to - lines) * Math.Log(beta)),
        ];
        return to == 0 ? start * Math.Log(alpha) : terms.Max() + Math.Log(terms.Sum(term => Math.Exp(term - terms.Max())));
    }

    [Theory]
    [InlineData(0.3, 0.2)]
    [InlineData(5, 4.5)]
    [InlineData(1e-3, 8)]
    [InlineData(3, 1e-4)]
    public void Births_and_deaths_keep_their_digits_however_unlikely_the_counts(double b, double d)
    {
        var sweep = LocalRun.Parse(
            $"{Linear}{Data}parameters: {{b: {b}, d: {d}}}",
            "year,seen\n2000,30\n2001,41\n2002,NA\n2003.5,120\n2004,90\n2009,0\n"
        );
        var expected =
            LogOfLinear(b, d, 1, 30, 41)
            + LogOfLinear(b, d, 2.5, 41, 120)
            + LogOfLinear(b, d, 0.5, 120, 90)
            + LogOfLinear(b, d, 5, 90, 0);

        Assert.All([true, false], isFast => Assert.Equal(expected, Find(sweep, isFast).Log, 1e-6));
    }

    [Fact]
    public void Counts_with_error_in_several_series_sum_over_the_sizes()
    {
        const string Text =
            Deaths
            + "data:\n  file: table.csv\n  time: year\n  series: site\n  start: poisson(300)\n  observe:\n    seen: binomial(n, 0.1)";
        var sweep = LocalRun.Parse(Text, "site,year,seen\na,1,25\nb,1,\na,4,20\nb,3,19\n");

        // Those seen only first, only last and both times are independent Poisson numbers.
        var (last, both) = (30 * Math.Exp(-0.3), 3 * Math.Exp(-0.3));
        var first = Enumerable
            .Range(0, 21)
            .Sum(k => Poisson.PMF(both, k) * Poisson.PMF(30 - both, 25 - k) * Poisson.PMF(last - both, 20 - k));
        Assert.All([true, false], isFast =>
            Assert.Equal(Math.Log(first) + Poisson.PMFLn(30 * Math.Exp(-0.2), 19), Find(sweep, isFast).Log, 1e-6)
        );
    }

    [Fact]
    public void A_step_has_the_chances_of_its_draws()
    {
        var sweep = LocalRun.Parse(
            "model:\n  step:\n    - n: poisson(n*exp(0.5*(1 - n/400)))\n" + Data,
            "year,seen\n1,100\n2,160\n3,700\n4,3\n"
        );

        static double Step(int from, int to) => Poisson.PMFLn(from * Math.Exp(0.5 * (1 - (from / 400.0))), to);
        Assert.Equal(Step(100, 160) + Step(160, 700) + Step(700, 3), Find(sweep).Log, 1e-6);
    }

    [Fact]
    public void A_size_that_only_a_formula_shows_is_found_far_from_the_start()
    {
        const string Text =
            Linear + "parameters: {b: 1, d: 0.1}\ndata: {file: table.csv, time: year, start: 2, observe: {seen: n/4}}";

        Assert.Equal(LogOfLinear(1, 0.1, 6, 2, 601), Find(LocalRun.Parse(Text, "year,seen\n0,NA\n6,150.25\n")).Log, 1e-6);
    }

    [Theory]
    [InlineData("", "2001-03-01", "2001-03-11", 10)]
    [InlineData("unit: weeks, ", "25.12.2001", "8.1.2002", 2)]
    [InlineData("unit: years, ", "1999-06-01", "2002-06-01", 3)]
    public void Dates_count_in_their_unit(string unit, string first, string last, double time)
    {
        var sweep = LocalRun.Parse(Deaths + Data.Replace("time:", unit + "time:"), $"year,seen\n{first},9\n{last},4\n");

        Assert.Equal(Binomial.PMFLn(Math.Exp(-0.1 * time), 9, 4), Find(sweep).Log, 1e-9);
    }

    [Theory]
    [InlineData(Deaths, 12)]
    [InlineData("model: {events: [{jump: 2, rate: 1}, {jump: -2, rate: n*(n - 1)/50}]}\n", 9)]
    [InlineData("model:\n  step:\n    - n: binomial(n, 0.5)\n", 12)]
    public void A_count_that_cannot_be_reached_is_named(string model, int count)
    {
        var found = Find(LocalRun.Parse(model + Data, $"year,seen\n1990,10\n1991,8\n1992,{count}\n"));

        Assert.Equal((double.NegativeInfinity, ReasonCode.ImpossibleCount), (found.Log, found.Outcome.Code));
        Assert.Contains("line 4 of table.csv (year 1992)", found.Outcome.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("east", 0)]
    [InlineData("East", 1)]
    public void A_series_of_one_row_gets_a_note(string name, int notes)
    {
        var table = $"site,year,seen\neast,1,9\neast,2,7\n{name},3,4\nwest,1,5\nwest,2,5\n";

        var sweep = LocalRun.Parse(Deaths + Data.Replace("time:", "series: site, time:"), table);

        Assert.Equal(notes, sweep.Notes.Count(note => note.Text.Contains("'East' has only one row, line 4")));
    }

    [Fact]
    public void A_model_that_is_too_large_is_skipped()
    {
        var result = LocalRun.Of(Linear + Data + "parameters: {b: 1, d: 1}", "year,seen\n1,4e9\n2,5e9\n").Results.Single().Estimate;

        Assert.Equal((Status.Skipped, null), (result.Status, result[Quantity.LogLikelihood]));
        Assert.Contains("too large for the exact likelihood", result.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("year,seen\n1,5\n2,-1", 3, "seen is -1 at year 2, a negative count")]
    [InlineData("year,seen\n1,5\n2,4.5", 3, "a fractional count")]
    [InlineData("year,seen\n1,5\n2,few", 3, "seen is 'few'")]
    [InlineData("year,seen\n1,5\n3,4\n2,4", 4, "year 2 is out of order")]
    [InlineData("year,seen\n1,5\n2,4\n2,4", 4, "year 2 is repeated")]
    [InlineData("year,seen\n1,5\n,4", 3, "year is blank")]
    [InlineData("year,sen\n1,5\n2,4", 1, "the column seen is missing")]
    [InlineData("yr,seen\n1,5\n2,4", 1, "the column year is missing")]
    [InlineData("year,seen\n1,NA\n2,4\n3,3", 2, "does not fix the state")]
    [InlineData("year,seen\n1,5\n2,NA", 1, "nothing to explain")]
    [InlineData("year,seen\n1/2/2001,5\n3/4/2001,4", 2, "either the day or the month")]
    public void A_bad_table_is_refused_at_its_row(string table, int line, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => LocalRun.Parse(Deaths + Data, table));

        Assert.Equal(("table.csv", line), (error.SourceFile, error.Line));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    private static Likelihood Find(SweepDefinition sweep, bool isFast = true)
    {
        var model = sweep.Grid.Data!.ModelAt(0, sweep.Grid.Parameters.CentreOf(0));
        return new CountLikelihood(model, new(Support.Token), Support.Token) { UsesFastPath = isFast }.Find();
    }
}

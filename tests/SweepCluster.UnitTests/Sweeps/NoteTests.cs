using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using SweepCluster.UnitTests.Numerics;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>What is allowed but likely a mistake, and what an unread parameter does.</summary>
public class NoteTests
{
    private const string Environment = "{values: [0.5, 1.5], leave_rates: [1, 1]}";

    [Theory]
    [InlineData("b + n", "{b: 2, d: 1}", null, "Nothing reads the parameter d")]
    [InlineData("birth + n", "{birth: 2}", "brith=3", "Did you mean 'birth'?")]
    [InlineData("2*N", "{N: 50}", null, "No rate reads the population size, n")]
    [InlineData("1 + e^(-n/10)", "{}", null, "write exp(...)")]
    [InlineData("b + n", "{b: [3 -1]}", null, "read as one sum")]
    public void A_likely_mistake_gets_one_note(string rate, string parameters, string? set, string note) =>
        Assert.Contains(note, Assert.Single(Read(rate, parameters, set is null ? [] : [set]).Notes).Text);

    [Fact]
    public void An_ordinary_model_gets_none() => Assert.Empty(Read("b + e^2*n", "{b: 2*c, c: [1, 2]}").Notes);

    [Fact]
    public void Points_that_differ_in_an_unread_parameter_draw_independently_in_any_grid()
    {
        var all = Draw(Read("2 + n", "{replicate: [1, 2, 3]}"));

        Assert.Distinct(all.Select(batch => batch.Key));
        Assert.Distinct(all.Select(batch => batch.Tally));
        Assert.Equal(all[2].Tally, Draw(Read("2 + n", "{replicate: 3}"))[0].Tally);
    }

    [Fact]
    public void Rows_that_differ_in_a_label_draw_independently_and_the_first_as_it_would_alone()
    {
        static Batch[] DrawRows(string csv) => Draw(SweepParser.Parse("points: a.csv\nmethods: ssa", "x", new([], csv)));

        var rows = DrawRows("site,B,r,N\nbog,5,1,10\nlake,5,1,10");

        Assert.NotEqual(rows[0].Tally, rows[1].Tally);
        Assert.Equal(DrawRows("B,r,N\n5,1,10")[0].Tally, rows[0].Tally);
    }

    private static SweepDefinition Read(string rate, string parameters, params string[] overrides) =>
        SweepParser.Parse(
            OwnModels.Text(
                $"{{jump: 1, rate: {rate}}}",
                $"parameters: {parameters}\ntarget: 5\nmethods: ssa",
                rate.Contains("e^") ? Environment : null
            ),
            "x",
            new(overrides)
        );

    private static Batch[] Draw(SweepDefinition sweep) =>
        [.. new UnitJob(sweep, new("ssa", 0, sweep.Grid.Size), Token).Run(PriorWork.None).Batches];
}

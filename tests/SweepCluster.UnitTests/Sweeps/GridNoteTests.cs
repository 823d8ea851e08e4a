using SweepCluster.Sweeps.Files;
using SweepCluster.UnitTests.Numerics;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>The notes that take a look at a grid's points.</summary>
public class GridNoteTests
{
    private const string Events = "{jump: 1, rate: n}, {jump: -1, rate: 2*n}";

    [Theory]
    [InlineData("start: [3, 9]\ntarget: 7", "target: n <= 7")]
    [InlineData("start: 7\ntarget: [3, 9]", "target: n <= level")]
    [InlineData("parameters: {K: [10, 40], half: K/2}\nstart: 12\ntarget: half", "target: n >= half")]
    [InlineData("parameters: {a: 1:1000, b: 1:1000}\nstart: a + b\ntarget: 1999", "from 2000 a fall to 1999")]
    [InlineData("start: [3, 9]\ntarget: n^2 > 400\nfailure: 7", "failure: n <= 7")]
    [InlineData("start: [3, 9]\ntarget: n <= 7", null)]
    [InlineData("start: [3, 7]\ntarget: 7", null)]
    [InlineData("start: [7, 9]\ntarget: 7", null)]
    [InlineData("parameters: {a: [3, 9], b: [2, 8]}\nwhere: a > b\nstart: a\ntarget: b", null)]
    public void A_size_on_both_sides_of_the_start_gets_a_note(string question, string? text) =>
        AssertNote("direction_varies", text, OwnModels.Text(Events, question));

    [Fact]
    public void The_default_start_may_pass_a_target_too() =>
        AssertNote("direction_varies", "a fall to 5", "parameters: {B: 2, r: [1, 9], N: 50}\ntarget: 5");

    [Theory]
    [InlineData("at: 1, set: 0.7*n", "", true)]
    [InlineData("at: 1, set: n + x", "x: [1, 2, 2.5]", true)]
    [InlineData("at: 1, set: n + x", "x: {solve: risk(5) < 0.5, from: 0, to: 9}", true)]
    [InlineData("at: [1, 1.5], set: n + t", "", true)]
    [InlineData("at: 1, set: 'if(n > 3e8, n/2, n)'", "", true)]
    [InlineData("when: n >= 41, set: n/2", "", true)]
    [InlineData("when: n >= 40, set: n/2", "", false)]
    [InlineData("at: 1, set: n + x", "x: [1, 2]", false)]
    [InlineData("at: 1, set: n + x", "x: {solve: risk(5) < 0.5, from: 0, to: 9, step: 1}", false)]
    [InlineData("at: 1, set: n + 10*x", "x: [0.1, 0.7]", false)]
    [InlineData("at: [1, 2], set: n + t", "", false)]
    [InlineData("at: 1, set: n - floor(x*n)", "x: 0.3", false)]
    [InlineData("at: 1, set: n*(n + 1)/2", "", false)]
    public void A_size_that_is_rounded_gets_a_note_and_one_that_is_always_whole_none(
        string rule,
        string values,
        bool isRounded
    ) =>
        AssertNote(
            "rounded_size",
            isRounded ? "is rounded" : null,
            $"model: {{events: [{Events}], interventions: [{{{rule}}}]}}\nparameters: {{{values}}}\nstart: 5\ntarget: 0"
        );

    [Theory]
    [InlineData("[sensitivity]", "for first, top:")]
    [InlineData("{sensitivity: {parameters: [a, cap]}}", "for cap:")]
    [InlineData("{sensitivity: {parameters: [a]}}", null)]
    [InlineData("[]", null)]
    public void A_parameter_that_only_the_question_reads_gets_a_note_with_sensitivity(string outputs, string? text) =>
        AssertNote(
            "held_parameter",
            text,
            OwnModels.Text(
                "{jump: -1, rate: a*n}",
                $"parameters: {{a: 2, first: 6, top: 4, cap: 2*top}}\nstart: first\ntarget: a\nmax_size: cap\noutputs: {outputs}"
            )
        );

    private static void AssertNote(string code, string? text, string file)
    {
        var notes = SweepParser.Parse(file, "x").Notes;

        Assert.Equal(text is null ? [] : [code], notes.Select(note => note.Code));
        Assert.All(notes, note => Assert.Contains(text!, note.Text));
    }
}

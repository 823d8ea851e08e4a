using CsCheck;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class BadFileTests
{
    private const string Head = "parameters:\n  B: 2\n  N: 50\n";

    [Theory]
    [InlineData("", 1, "needs the parameter B", "Give B, r and N")]
    [InlineData("- 1", 1, "keys with values", "parameters:")]
    [InlineData(Head, 2, "needs the parameter r", "Give B, r and N")]
    [InlineData(Head + "  r: 1\nmetods: [ssa]", 5, "unknown key 'metods'", "'methods'")]
    [InlineData(Head + "  r: 1\nmethods: [sas]", 5, "unknown method 'sas'", "'ssa'")]
    [InlineData(Head + "  r: 1\nmethods:\n  ssa: {sample: 5}", 6, "unknown option", "'samples'")]
    [InlineData(Head + "  r: 1\nmethods:\n  ssa: {samples: 2.5}", 6, "samples cannot be 2.5", "whole number")]
    [InlineData(Head + "  r: 1\nmethods:\n  asymptotic: {samples: 5}", 6, "takes no options", "asymptotic:")]
    [InlineData(Head + "  r: 1\nmethods: []", 5, "no method", "Name one")]
    [InlineData(Head + "  r: 1\nmodel: alee", 5, "unknown model", "'allee'")]
    [InlineData(Head + "  r: 1\nseed: 1\nSeed: 2", 6, "given twice", "Keep one")]
    [InlineData(Head + "  r: 1\nseed: 1.5", 5, "seed cannot be 1.5", "whole number")]
    [InlineData(Head + "  r: 1\n  R: 2", 5, "given twice", "Keep one")]
    [InlineData(Head + "  r: 1\n  Kay: 500", 5, "no formula uses it", "B, r, N and K")]
    [InlineData(Head + "  r: 1\n  target: 500", 5, "no formula uses it", "Move it")]
    [InlineData(Head + "\tr: 1", 4, "tab", "spaces")]
    [InlineData(Head + "  r: [1, 2\nseed: 1", 4, "not valid YAML", "brackets")]
    [InlineData(Head + "  r:", 4, "no value", "Write one value")]
    [InlineData(Head + "  r: []", 4, "empty", "at least one")]
    [InlineData(Head + "  r: 0,5", 4, "comma", "0.5")]
    [InlineData(Head + "  r: {from: 0,5, to: 1, count: 3}", 4, "unknown key", "decimal comma")]
    [InlineData(Head + "  r:\n    - 1\n    - -1", 6, "r cannot be -1", "0 or more")]
    [InlineData(Head + "  r: NaN", 4, "NaN", "Give a number")]
    [InlineData(Head + "  r: inf", 4, "r cannot be inf", "finite")]
    [InlineData(Head + "  r: {from: 0, to: 1, count: 3, scale: log}", 4, "reaches 0", "positive ends")]
    [InlineData(Head + "  r: {from: 0, to: 1, step: 0}", 4, "never takes", "above 0")]
    [InlineData(Head + "  r: {from: 1, to: 0, step: 0.1}", 4, "never takes", "below 0")]
    [InlineData(Head + "  r: {from: 0, to: 1}", 4, "either step or count", "{from: 1")]
    [InlineData(Head + "  r: {from: 0, to: 1, step: 1e-12}", 4, "limit", "larger step")]
    [InlineData(Head + "  r: {from: 1, to: 1.0000000000001, count: 1000}", 4, "too close", "fewer")]
    [InlineData(Head + "  r: K/2\n  K: 2*r", 4, "r -> K -> r", "Give one of them values")]
    [InlineData(Head + "  r: 1 - N", 4, "r is -49 at B = 2", "where")]
    [InlineData(Head + "  r: 1\nwhere: r > 5", 5, "leaves no point", "Loosen")]
    [InlineData(Head + "  r: 1\nwhere: r + 5", 5, "not a condition", "Compare")]
    [InlineData(Head + "  r: 1\nwhere: ln(-r) > 5", 5, "where is NaN", "true or false")]
    [InlineData(Head + "  r: 1\nstart: 2.5", 5, "start is 2.5", "whole number")]
    [InlineData(Head + "  r: 1\ntarget: 10 - N", 5, "target is -40", "whole number")]
    [InlineData(Head + "  r: 1\nname: \"a\\nb\"", 5, "name", "one line")]
    [InlineData(Head + "  r: 1\n---\nseed: 2", 5, "second document", "file of its own")]
    [InlineData(Head + "  r: 1\0", 4, "control character", "plain text")]
    public void A_bad_file_gives_the_line_the_cause_and_the_fix(string text, int line, string cause, string fix)
    {
        var error = Refusal(text);

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void Absurd_sizes_meet_a_limit()
    {
        var axes = string.Concat(Enumerable.Range(0, 30).Select(i => $"  x{i}: [0, 1]\n"));
        var aliases = string.Concat(Enumerable.Range(1, 12).Select(i => $"a{i}: &a{i} [{string.Join(',', Enumerable.Repeat($"*a{i - 1} ", 9))}]\n"));

        Assert.Contains("1073741824 points, over the limit", Refusal($"{Head}  r: 1\n{axes}").Message);
        Assert.Contains("limit", Refusal($"a0: &a0 1\n{aliases}").Message);
        Assert.Contains("limit", Refusal($"a: {new string('[', 5000)}").Message);
    }

    [Fact]
    public void Mangled_text_gives_a_sweep_or_a_located_error_and_nothing_else()
    {
        const string Good = "name: x\nparameters:\n  B: [2, 5]\n  r: {from: 1e-3, to: 1, count: 3, scale: log}\n  N: {from: 2, to: 6, step: 2}\n"
            + "  K: 10*N\nwhere: r < N/2\nstart: round(r)\nseed: 1\nmethods:\n  exact:\n  ssa: {samples: 10}\n";
        var edit = Gen.Select(Gen.Int[0, Good.Length - 12], Gen.Int[0, 2], Gen.Char["{}[]:,-&*!|>'\"#%@?\\ \t\n019e.^()Né"]);

        edit.Array[1, 4].Select(edits => edits.Aggregate(Good, (text, each) => text.Remove(each.Item1, each.Item2).Insert(each.Item1, $"{each.Item3}"))).ForAll(5000, text =>
        {
            var error = Record.Exception(() =>
            {
                var grid = SweepParser.Parse(text, "x").Grid;
                _ = grid.Points(0, Math.Min(grid.Size, 50), Token).Count();
            });
            Assert.True(error is null or SweepFileException { Line: > 0, Fix.Length: > 0 }, $"{error}");
        });
    }

    private static SweepFileException Refusal(string text) =>
        Assert.Throws<SweepFileException>(() => Planner.Survey(SweepParser.Parse(text, "x"), Token));
}

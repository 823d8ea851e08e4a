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
    [InlineData("# a\n# b\nparameters:\n\tB: 2", 4, "indented with a tab", "spaces")]
    [InlineData(Head + "\tr: 1", 4, "tab", "spaces")]
    [InlineData(Head + "\n\n\n\tr: 1", 7, "indented with a tab", "spaces")]
    [InlineData(Head + "  r: [1, 2\nseed: 1", 4, "not valid YAML", "brackets")]
    [InlineData(Head + "  r: [1, 2\nseed: 1\nmethods:\n\tssa:", 4, "not valid YAML", "brackets")]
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
    [InlineData(Head + "  r: .nan", 4, "NaN", "Give a number")]
    [InlineData("parameters:\n  B: 2\n  r: 1\n  N: -50", 4, "N cannot be -50", "above 0")]
    [InlineData("parameters:\n  B: 2\n  r: 1\n  NN: 50", 4, "none named 'NN'", "'N'")]
    [InlineData(Head + "  r: {from: 0, to: 1, stpe: 1}", 4, "unknown key of a range", "'step'")]
    [InlineData(Head + "  r: {from: 0, to: 1, step: -0.1}", 4, "never takes", "above 0")]
    [InlineData(Head + "  r: 1\nparameters: {B: 3}", 5, "given twice", "Keep one")]
    [InlineData(Head + "  r: 2*r", 4, "r -> r", "Give one of them values")]
    [InlineData(Head + "  r:\n    - 0,5", 5, "comma", "0.5")]
    [InlineData(Head + "  r: [0,5, 1,5]", 4, "'0,5' could be one number or two", "decimal comma")]
    [InlineData(Head + "  r: [1, 2,5]", 4, "'2,5' could be one number or two", "decimal comma")]
    [InlineData(Head + "  r: [0,001]", 4, "'0,001' could be one number or two", "decimal comma")]
    [InlineData(Head + "  r: 1\n  K: [10,000]", 5, "'10,000' could be one number or two", "thousands")]
    [InlineData("parameters: {B: 2, r: 0,5, N: 50}", 1, "cannot name a parameter", "decimal comma")]
    [InlineData(Head + "  r: 1\nsample: {sobol: 8}", 5, "no range to sample", "{from: 1e-6")]
    [InlineData(Head + "  r: {from: 0, to: 1}\nsample: 8", 5, "keys with values", "{sobol: 1024}")]
    [InlineData(Head + "  r: {from: 0, to: 1}\nsample: {sobel: 8}", 5, "unknown kind of sample", "'sobol'")]
    [InlineData(Head + "  r: {from: 0, to: 1}\nsample: {sobol: 8, lhs: 8}", 5, "either sobol or lhs", "{lhs: 1024}")]
    [InlineData(Head + "  r: {from: 0, to: 1}\nsample: {lhs: 0}", 5, "lhs cannot be 0", "from 1")]
    [InlineData(Head + "  r: {from: 0, to: 1, scale: log}\nsample: {lhs: 8}", 4, "reaches 0", "positive ends")]
    [InlineData(Head + "  r: 10:10:50", 4, "MATLAB", "{from: 10, to: 50, step: 10}")]
    [InlineData(Head + "  r: 0.1:0.5", 4, "steps of 1", "step: 0.1")]
    [InlineData(Head + "  r: 1,500", 4, "comma", "thousands")]
    [InlineData(Head + "  r: 100,200,300", 4, "comma", "brackets")]
    [InlineData(Head + "  r: 10*c(1, 2)", 4, "list inside a formula", "r: 10*x")]
    [InlineData(Head + "  r: seq(1, N)", 4, "'N'", "leave points out with where")]
    [InlineData(Head + "  r: linspace(0, 1)", 4, "number of values", "linspace(1, 5, 9)")]
    [InlineData(Head + "  r: np.linspace(0, 1, 4, endpoint=False)", 4, "'endpoint=False'", "linspace(1, 5, 9)")]
    [InlineData(Head + "  r: range(1, 1)", 4, "empty", "range(10, 60, 10)")]
    [InlineData(Head + "  r: 1\n  inf: 3", 5, "it is infinity", "Rename")]
    [InlineData(Head + "  r: 1\nseed: 12345678901234567890", 5, "seed cannot be", "9223372036854775807")]
    [InlineData(Head + "  r: 1\nstart: [1, 1.5]", 5, "start cannot be 1.5", "whole number")]
    [InlineData("```yaml\n" + Head + "  r: -1\n```", 5, "r cannot be -1", "0 or more")]
    public void A_bad_file_gives_the_line_the_cause_and_the_fix(string text, int line, string cause, string fix)
    {
        var error = Refusal(text);

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData(
        "name: x\nparameters:\n  B: [2, 5]\n  r: {from: 1e-3, to: 1, count: 3, scale: log}\n  N: {from: 2, to: 6, step: 2}\n"
            + "  K: 10*N\nwhere: r < N/2\nstart: round(r)\nseed: 1\nmethods:\n  exact:\n  ssa: {samples: 10}\n"
    )]
    [InlineData(
        "model:\n  events:\n    - {jump: {sizes: {1: 0.5, 2: 0.5}}, rate: a + e}\n    - {jump: -1, rate: n}\n"
            + "  environment: {values: [0, 1], leave_rates: [1, 1]}\nparameters: {a: {from: 1, to: 2}}\nsample: {lhs: 2}\n"
            + "target: 5\noutputs: {ensemble: {times: [1, 2]}}\n# the end\n"
    )]
    public void Mangled_text_gives_a_sweep_or_a_located_error_and_nothing_else(string good)
    {
        var edit = Gen.Select(Gen.Int[0, good.Length - 12], Gen.Int[0, 2], Gen.Char["{}[]:,-&*!|>'\"#%@?\\ \t\n019e.^()Né"]);

        edit.Array[1, 4]
            .ForAll(5000, edits =>
            {
                var text = edits.Aggregate(good, (sum, each) =>
                    sum.Remove(each.Item1, each.Item2).Insert(each.Item1, $"{each.Item3}")
                );
                var error = Record.Exception(() =>
                {
                    var grid = SweepParser.Parse(text, "x").Grid;
                    _ = grid.Points(0, Math.Min(grid.Size, 50), Token).Count();
                });
                Assert.True(error is null or SweepFileException { Line: > 0, Fix.Length: > 0 }, $"{text}\n{error}");
            });
    }

    [Fact]
    public void Generated_formulas_give_a_value_or_a_located_error_and_nothing_else()
    {
        static Gen<string> OneOf(params string[] words) => Gen.Int[0, words.Length - 1].Select(i => words[i]);
        var word = OneOf("B N r 1 0 .5 1e308 1e999 inf + - * / ^ ** ( ( ) ) , < == and not if( min( ln( round( é".Split(' '));
        var valid = 0;

        Gen.Select(OneOf("  K", "where", "start", "seed"), word.Array[1, 9])
            .ForAll(5000, each =>
            {
                var text = $"{Head}  r: 1\n{each.Item1}: '{string.Join(' ', each.Item2)}'";
                var error = Record.Exception(() => SweepParser.Parse(text, "x").Grid.Points(0, 1, Token).Count());
                Assert.True(error is null or SweepFileException { Line: 5, Fix.Length: > 0 }, $"{text}\n{error}");
                valid += error is null ? 1 : 0;
            });

        Assert.InRange(valid, 50, 4950);
    }

    private static SweepFileException Refusal(string text) =>
        Assert.Throws<SweepFileException>(() => Planner.Survey(SweepParser.Parse(text, "x"), Token));
}

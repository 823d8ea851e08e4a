using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>A law, with the meaning of its two arguments. The names are part of stored keys.</summary>
internal enum DrawKind
{
    /// <summary>No draw: the first argument itself.</summary>
    Value,

    /// <summary>The same, which must be from 0 to 1.</summary>
    Probability,

    // Counts: of trials and a probability; of a mean; of a mean and a size.
    Binomial,
    Poisson,
    NegativeBinomial,

    // Continuous: of the ends; of a mean and an sd; of those of the logarithm; of two shapes; of a shape and a scale.
    Uniform,
    Normal,
    LogNormal,
    Beta,
    Gamma,

    // Of a mean and an sd.
    LogNormalByMoments,
    BetaByMoments,
    GammaByMoments,
}

/// <summary>One call of a draw in a formula.</summary>
internal sealed record WrittenDraw(DrawKind Kind, Expression First, Expression? Second);

/// <summary>The ways to write a draw.</summary>
internal static partial class DrawNotation
{
    private static readonly Form[] Forms =
    [
        new("binomial", DrawKind.Binomial, ["n", "p"]),
        new("bernoulli", DrawKind.Binomial, ["p"]),
        new("poisson", DrawKind.Poisson, ["mean"]),
        new("negative_binomial", DrawKind.NegativeBinomial, ["mean", "size"], NeedsNames: true),
        new("uniform", DrawKind.Uniform, ["a", "b"]),
        new("normal", DrawKind.Normal, ["mean", "sd"]),
        new("lognormal", DrawKind.LogNormal, ["meanlog", "sdlog"]),
        new("lognormal", DrawKind.LogNormalByMoments, ["mean", "sd"], NeedsNames: true),
        new("beta", DrawKind.Beta, ["a", "b"]),
        new("beta", DrawKind.BetaByMoments, ["mean", "sd"], NeedsNames: true),
        new("gamma", DrawKind.Gamma, ["shape", "scale"], NeedsNames: true),
        new("gamma", DrawKind.Gamma, ["shape", "rate"], NeedsNames: true),
        new("gamma", DrawKind.GammaByMoments, ["mean", "sd"], NeedsNames: true),
    ];

    public static bool IsRandom(this DrawKind kind) => kind >= DrawKind.Binomial;

    public static bool IsContinuous(this DrawKind kind) => kind >= DrawKind.Uniform;

    public static bool IsCount(this DrawKind kind) => kind.IsRandom() && !kind.IsContinuous();

    public static bool IsDraw(string name) => Forms.Any(form => form.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether it is still a draw beside a value of that name, as rates are so often called beta and gamma.</summary>
    public static bool CannotBeHidden(string name) => name is "beta" or "gamma";

    /// <summary>Whether a formula calls one, found without parsing it.</summary>
    public static bool IsIn(string text) => Called().Matches(text).Any(call => IsDraw(call.Groups[1].Value));

    /// <param name="arguments">Each with its name, if it was given one.</param>
    /// <exception cref="FormulaException">They are not those of the draw.</exception>
    public static WrittenDraw Read(string name, List<(string? Name, Expression Value)> arguments, string text)
    {
        var forms = Array.FindAll(Forms, form => form.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        foreach (var form in forms.Where(form => form.Arguments.Length == arguments.Count))
        {
            var names = arguments.Select((each, i) => each.Name ?? (form.NeedsNames ? "" : form.Arguments[i])).ToList();
            if (form.Arguments.All(names.Contains))
            {
                var values = Array.ConvertAll(form.Arguments, each => arguments[names.IndexOf(each)].Value);
                return form.Arguments switch
                {
                    ["p"] => new(form.Kind, new Number(1), values[0]),
                    [_, "rate"] => new(form.Kind, values[0], new Call(Operation.Divide, new Number(1), values[1])),
                    _ => new(form.Kind, values[0], values.ElementAtOrDefault(1)),
                };
            }
        }

        var lacksNames = forms[0].NeedsNames && arguments.Count == 2 && arguments.Exists(each => each.Name is null);
        throw new FormulaException(
            lacksNames ? InputCode.Ambiguous : InputCode.FormulaSyntax,
            lacksNames
                ? $"the arguments of {name} in '{text}' need their names, since programs differ in what they mean"
                : $"{name} has the wrong arguments in '{text}'",
            $"Write {string.Join(" or ", forms.Select(form => form.Example))}."
        );
    }

    [GeneratedRegex($@"({Formula.NamePattern})\s*\(")]
    private static partial Regex Called();

    private sealed record Form(string Name, DrawKind Kind, string[] Arguments, bool NeedsNames = false)
    {
        public string Example => $"{Name}({string.Join(", ", Arguments.Select(each => NeedsNames ? $"{each} = ..." : each))})";
    }
}

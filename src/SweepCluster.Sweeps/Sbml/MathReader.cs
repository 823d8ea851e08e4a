using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Reads MathML into formulas, with function definitions written out and constant parts worked out.</summary>
internal sealed class MathReader(SbmlDocument document)
{
    public const string TimeSymbol = $"{Symbols}time";

    // Through rules and functions, a formula can be far deeper and longer than the XML that holds it.
    private const int DepthLimit = 400;
    private const int ElementLimit = 1_000_000;

    private const string Symbols = "http://www.sbml.org/sbml/symbols/";

    private readonly FormulaBudget budget = new(document.Model.File());
    private readonly HashSet<XElement> calls = [];
    private int depth;
    private int elementsRead;

    public static XNamespace MathML { get; } = "http://www.w3.org/1998/Math/MathML";

    public static bool IsTime(XElement element) => element.Tag() == "csymbol" && element.Text("definitionURL") == TimeSymbol;

    public static double ReadNumber(XElement number)
    {
        var parts = number.Nodes().OfType<XText>().Select(text => text.Value.Trim()).Where(text => text != "").ToArray();
        return (number.Text("type"), parts) switch
        {
            _ when number.Text("base") is not (null or "10") => throw Unsupported(number, " in another base than 10"),
            (null or "real" or "integer" or "double", [var text]) => number.ParseNumber(text),
            ("e-notation", [var mantissa, var exponent]) => number.ParseNumber($"{mantissa}e{exponent}"),
            ("rational", [var top, var bottom]) => number.ParseNumber(top) / number.ParseNumber(bottom),
            _ => throw number.Error(
                InputCode.SbmlInvalid,
                $"'{string.Join(' ', parts)}' is not a number of the type {number.Text("type") ?? "real"}",
                "Give one."
            ),
        };
    }

    /// <summary>The formula in an element's math.</summary>
    /// <param name="lookup">Gives the value of a ci, or of the time.</param>
    public Expression ReadMath(XElement owner, Func<XElement, Expression> lookup)
    {
        // The reading goes on after a formula that is not supported.
        var before = depth;
        try
        {
            return Read(Content(owner), lookup);
        }
        finally
        {
            depth = before;
        }
    }

    public Formula Compile(string text, Expression tree, XElement source) =>
        budget.Compile(text, tree, source.Line(), source.Title());

    /// <summary>A node, or what it plainly equals.</summary>
    public Expression Make(
        XElement source,
        Operation operation,
        Expression first,
        Expression? second = null,
        Expression? third = null
    )
    {
        var call = new Call(operation, first, second, third);
        return call switch
        {
            { First: Number, Second: Number or null, Third: Number or null } => new Number(RoundOff.Evaluate(call, [])),
            { Operation: Operation.Multiply or Operation.Divide, Second: Number { Value: 1 } } => first,
            { Operation: Operation.Multiply, First: Number { Value: 1 } } => second!,
            _ => budget.Check(call, source.Line(), "the formula"),
        };
    }

    private static XElement Content(XElement owner) =>
        OnlyChild(
            owner.Element(MathML + "math")
                ?? throw owner.Error(InputCode.SbmlInvalid, $"{owner.Title()} has no math", "Give it a formula.")
        );

    // A semantics element is its first child, with remarks on it.
    private static XElement OnlyChild(XElement parent)
    {
        var children = parent.Elements().Take(parent.Tag() == "semantics" ? 1 : 2).ToArray();
        return children.Length != 1
                ? throw parent.Error(InputCode.SbmlInvalid, $"<{parent.Tag()}> must hold one formula", "Give it just one.")
            : children[0].Tag() == "semantics" ? OnlyChild(children[0])
            : children[0];
    }

    private static SweepFileException Unsupported(XElement element, string detail = "")
    {
        var name =
            element.Tag() == "csymbol" ? $"the csymbol {element.Text("definitionURL")?.Split('/')[^1]}" : $"<{element.Tag()}>";
        return element.Error(
            InputCode.SbmlUnsupported,
            $"{name}{detail} is not supported in a formula",
            "Write the formula without it."
        );
    }

    private Expression Read(XElement element, Func<XElement, Expression> lookup)
    {
        if (++depth > DepthLimit || ++elementsRead > ElementLimit)
        {
            var limit = depth > DepthLimit ? $"{DepthLimit} levels" : "a million elements";
            throw element.Error(
                InputCode.OverLimit,
                $"with rules and functions written out, the formulas are over the limit of {limit}",
                "Simplify them."
            );
        }

        var tree = element.Tag() switch
        {
            "cn" => new Number(ReadNumber(element)),
            "ci" => lookup(element),
            "csymbol" when IsTime(element) => lookup(element),
            "csymbol" when element.Text("definitionURL") == $"{Symbols}avogadro" => new Number(SbmlUnits.SbmlAvogadro),
            "true" => new Number(1),
            "false" => new Number(0),
            "pi" => new Number(Math.PI),
            "exponentiale" => new Number(Math.E),
            "infinity" => new Number(double.PositiveInfinity),
            "notanumber" => new Number(double.NaN),
            "semantics" => Read(OnlyChild(element), lookup),
            "piecewise" => ReadPieces(element, lookup),
            "apply" when element.HasElements => Apply(element.Elements().First(), [.. element.Elements().Skip(1)], lookup),
            _ => throw Unsupported(element),
        };
        depth--;
        return tree;
    }

    private Expression Apply(XElement head, XElement[] rest, Func<XElement, Expression> lookup)
    {
        var operators = new MathOperators((operation, first, second, third) => Make(head, operation, first, second, third));
        if (rest.Length == 2 && (head.Tag(), rest[0].Tag()) is ("root", "degree") or ("log", "logbase"))
        {
            return operators.Qualified(head.Tag(), Read(OnlyChild(rest[0]), lookup), Read(rest[1], lookup));
        }

        var operands = Array.ConvertAll(rest, each => Read(each, lookup));
        if (head.Tag() == "ci")
        {
            return CallFunction(head, operands, lookup);
        }

        var count = head.Tag() == "csymbol" ? "" : $" with {rest.Length} operand{(rest.Length == 1 ? "" : "s")}";
        return operators.Apply(head.Tag(), operands) ?? throw Unsupported(head, count);
    }

    private Expression ReadPieces(XElement piecewise, Func<XElement, Expression> lookup)
    {
        var pieces = piecewise.Elements().ToList();
        Expression tree = new Number(double.NaN);
        if (pieces.LastOrDefault()?.Tag() == "otherwise")
        {
            tree = Read(OnlyChild(pieces[^1]), lookup);
            pieces.RemoveAt(pieces.Count - 1);
        }

        pieces.Reverse();
        foreach (var piece in pieces)
        {
            var parts = piece.Elements().ToArray();
            tree =
                piece.Tag() == "piece" && parts.Length == 2
                    ? Make(piece, Operation.If, Read(parts[1], lookup), Read(parts[0], lookup), tree)
                    : throw piece.Error(
                        InputCode.SbmlInvalid,
                        "<piecewise> must hold pieces, each a value and a condition",
                        "Put <otherwise> last."
                    );
        }

        return tree;
    }

    private Expression CallFunction(XElement call, Expression[] arguments, Func<XElement, Expression> lookup)
    {
        var name = call.Value.Trim();
        var function = document.Functions.GetValueOrDefault(name)
            ?? throw call.Error(InputCode.UnknownName, $"unknown function '{name}'", "Define it.");
        var lambda = Content(function);
        var parts = lambda.Elements().ToArray();
        if (lambda.Tag() != "lambda" || parts.Length == 0 || parts[..^1].Any(part => part.Tag() != "bvar"))
        {
            throw lambda.Error(
                InputCode.SbmlInvalid,
                $"{function.Title()} must be a lambda, with its arguments and then its formula",
                "Write it so."
            );
        }

        if (parts.Length - 1 != arguments.Length)
        {
            throw call.Error(
                InputCode.SbmlInvalid,
                $"{name} is given {NumberText.Count(arguments.Length, "argument")}",
                $"Give it {parts.Length - 1}."
            );
        }

        if (!calls.Add(function))
        {
            throw call.Error(InputCode.CircularDefinition, $"the function {name} calls itself", "Write it without that.");
        }

        var names = Array.ConvertAll(parts[..^1], part => OnlyChild(part).Value.Trim());
        Expression Argument(XElement symbol) =>
            IsTime(symbol)
                ? lookup(symbol)
                : arguments.ElementAtOrDefault(Array.IndexOf(names, symbol.Value.Trim()))
                    ?? throw symbol.Error(
                        InputCode.UnknownName,
                        $"'{symbol.Value.Trim()}' is not an argument of {name}",
                        "Pass it as one."
                    );
        try
        {
            return Read(parts[^1], Argument);
        }
        finally
        {
            calls.Remove(function);
        }
    }
}

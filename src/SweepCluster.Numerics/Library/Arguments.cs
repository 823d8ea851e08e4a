using System.Diagnostics.CodeAnalysis;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;

namespace SweepCluster.Numerics;

/// <summary>Checks what the library's callers pass. Every fault is an <see cref="ArgumentException"/>.</summary>
internal static class Arguments
{
    public static void Require([DoesNotReturnIf(false)] bool holds, string message)
    {
        if (!holds)
        {
            throw new ArgumentException(message);
        }
    }

    public static T Parsed<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (FormulaException error)
        {
            throw new ArgumentException($"{error.Message}. {error.Fix}", error);
        }
    }

    public static int PositionOf(string what, string name, IReadOnlyList<string> known)
    {
        var position = known.ToList().IndexOf(name);
        return position >= 0
            ? position
            : throw new ArgumentException($"Unknown {what} '{name}'. {Spelling.Suggest(name, known)}");
    }

    public static MethodRequest Request(
        string name,
        IReadOnlyList<IMethod> known,
        IEnumerable<(string Name, double Value)> options
    )
    {
        var method = known[PositionOf("method", name, [.. known.Select(each => each.Name)])];
        var given = options.ToLookup(each => each.Name, each => each.Value);
        var unknown = given.Select(values => values.Key).Except(method.Options.Select(option => option.Name)).FirstOrDefault();
        Require(unknown is null, $"{method.Name} has no option '{unknown}'.");
        foreach (var option in method.Options)
        {
            var values = given[option.Name];
            var kind = option.IsWhole ? "whole values" : "values";
            Require(
                values.Count() <= option.MostValues && values.All(option.Allows) && (values.Any() || !option.IsRequired),
                $"{option.Name} takes up to {option.MostValues} {kind} from {option.Minimum} to {option.Maximum}."
            );
            var clashes = values.Any() && given.Contains(option.Replaces ?? "");
            Require(!clashes, $"Give {option.Name} or {option.Replaces}, not both.");
        }

        var settings = method
            .Options.Where(option => given.Contains(option.Name))
            .ToDictionary(option => option, option => given[option.Name].Distinct().Order().ToArray());
        return new(method, new(settings));
    }
}

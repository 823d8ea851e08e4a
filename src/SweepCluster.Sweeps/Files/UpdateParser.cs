using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads the items of a step, or of an intervention's <c>set</c> that is a list or has a draw.</summary>
internal static class UpdateParser
{
    private const int MostNamed = 8;

    /// <summary>Whether a <c>set</c> is more than new sizes.</summary>
    public static bool IsNeededFor(Node set) =>
        set switch
        {
            Mapping map => map.Entries.Any(entry => entry.Value is Scalar && IsNeededFor(entry.Value)),
            Scalar scalar => DrawNotation.IsIn(scalar.Text),
            _ => true,
        };

    /// <param name="owner">What messages call the step or the intervention.</param>
    /// <param name="rounds">See <see cref="Update.Rounds"/>.</param>
    public static Update Parse(Node node, string owner, ModelScope scope, bool rounds)
    {
        var builder = scope.StartUpdate(owner);
        var first = scope.Species[0];
        var example = $"Under it, write - {first}: binomial({first}, 0.8) + poisson(0.3*{first})";
        foreach (var item in node is Sequence { Items.Count: > 0 } list ? list.Items : [node])
        {
            var entries = item switch
            {
                Mapping { Entries.Count: > 0 } map => map.Entries,
                Scalar { IsEmpty: false } when scope.Species.Count == 1 => [(new Scalar(item.Line, first), item)],
                _ => throw item.Error(InputCode.WrongShape, $"each item of {owner} must say what it sets", example),
            };
            foreach (var (key, value) in entries)
            {
                Set(builder, key, value, owner);
            }

            builder.EndItem();
        }

        if (builder.Unread is var (line, name))
        {
            throw new SweepFileException(
                InputCode.UnknownName,
                line,
                $"{name} is no species, and no later item of {owner} reads it; the species are {string.Join(", ", scope.Species.Take(MostNamed))}{(scope.Species.Count > MostNamed ? " and others" : "")}",
                scope.Species is ["n"]
                    ? "List the species in the model, as in species: [J, A]. Without that, the only one is n."
                    : Spelling.Suggest(name, scope.Species)
            );
        }

        return builder.Build(rounds);
    }

    private static void Set(UpdateBuilder builder, Scalar key, Node value, string owner)
    {
        var text = value.AsText($"{key.Text} in {owner}");
        if (text.StartsWith('+'))
        {
            throw value.Error(
                InputCode.Ambiguous,
                $"in {owner}, '{text}' could be the new size or the change",
                $"Write {key.Text} + {text[1..].Trim()} to add, or leave the + out."
            );
        }

        var known = builder.Settings.Count;
        try
        {
            builder.Set(value.Line, key.Text, text);
        }
        catch (FormulaException error)
        {
            var isCutAtComma = text.Count(each => each == '(') > text.Count(each => each == ')');
            var hint = isCutAtComma ? " Inside {...}, put a formula that has a comma in quotes." : "";
            throw value.Error(error.Code, $"{key.Text} in {owner}: {error.Message}", error.Fix + hint);
        }

        foreach (var draw in builder.Settings.Skip(known).Where(each => each.Kind.IsRandom()))
        {
            CheckNumbers(draw);
        }
    }

    // A binomial's probability is judged even if its trials are not yet known.
    private static void CheckNumbers(Setting draw)
    {
        static double? Known(Formula? formula) =>
            formula is null ? 0
            : formula.Uses.Count == 0 ? formula.Evaluate([])
            : null;
        var x = Known(draw.First) ?? (draw.Kind == DrawKind.Binomial ? 1 : null);
        if (x is not null && Known(draw.Second) is { } y && DrawLaw.FindFault(draw.Kind, x.Value, y) is var (cause, fix))
        {
            throw new SweepFileException(InputCode.BadValue, draw.Line, $"{draw.Name} {cause}", fix);
        }
    }
}

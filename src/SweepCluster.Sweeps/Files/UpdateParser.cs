using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;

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
        var arrays = scope.Keys.Arrays.Extend();
        var first = scope.Keys.Example;
        var example = $"Under it, write - {first}: binomial({first}, 0.8) + poisson(0.3*{first})";
        foreach (var item in node is Sequence { Items.Count: > 0 } list ? list.Items : [node])
        {
            var (loops, where, entries) = item switch
            {
                Mapping { Entries.Count: > 0 } map => TemplateReader.SplitLoops(map),
                Scalar { IsEmpty: false } when scope.Species.Count == 1 => (null, null, [(new Scalar(item.Line, first), item)]),
                _ => (null, null, []),
            };
            if (entries.Count == 0)
            {
                throw item.Error(InputCode.WrongShape, $"each item of {owner} must say what it sets", example);
            }

            // The names change from item to item.
            var reader = new TemplateReader(builder.Names, scope.Parameters.Count, arrays) { AllowsDraws = true };
            var ofIndices = new TemplateReader(builder.Names, scope.Parameters.Count, arrays) { Replacement = scope.FindDefined };
            var keys = new KeyReader(reader) { Declares = true };
            foreach (var turn in ofIndices.Turns(loops, where, owner, scope.Turn))
            {
                // As under start, a key for one element wins over one for its array.
                var targets = entries
                    .SelectMany(entry => keys.Read(entry.Key, entry.Value, turn, owner), (entry, target) => (entry, target))
                    .ToList();
                var narrowest = targets.ToLookup(each => each.target.Name, each => each.target.Breadth);
                foreach (
                    var ((key, value), target) in targets.Where(each => each.target.Breadth == narrowest[each.target.Name].Min())
                )
                {
                    Set(builder, reader, key, value, target, owner);
                }
            }

            builder.EndItem();
        }

        if (builder.Unread is var (line, name))
        {
            throw new SweepFileException(
                InputCode.UnknownName,
                line,
                $"{name} is no species, and no later item of {owner} reads it; the species are "
                    + $"{string.Join(", ", scope.Species.Take(MostNamed))}{(scope.Species.Count > MostNamed ? " and others" : "")}",
                scope.Species is ["n"]
                    ? "List the species in the model, as in species: [J, A]. Without that, the only one is n."
                    : Spelling.Suggest(name, [.. scope.Species.Select(SpeciesKeys.ArrayOf).Distinct()])
            );
        }

        return builder.Build(rounds);
    }

    private static void Set(UpdateBuilder builder, TemplateReader reader, Scalar key, Node value, Target target, string owner)
    {
        var what = $"{key.Text} in {owner}";
        var text = value.AsText(what);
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
            builder.Set(value.Line, target.Name, text, draws =>
                reader.ParseOrThrow(value, what, target.Turn).WriteOut(target.Turn, draws)
            );
        }
        catch (FormulaException error)
        {
            var isCutAtComma = text.Count(each => each == '(') > text.Count(each => each == ')');
            var hint =
                isCutAtComma ? " Inside {...}, put a formula that has a comma in quotes."
                : error.Code == InputCode.Duplicate && target.Turn.Indices.Any()
                    ? " All the turns of a for happen at once, so each needs an element of its own; a sum adds them up."
                : "";
            throw value.Error(error.Code, $"{what}: {error.Message}", error.Fix + hint);
        }

        for (var i = known; i < builder.Settings.Count; i++)
        {
            CheckNumbers(builder.Settings[i]);
        }
    }

    // A binomial's probability is judged even if its trials are not yet known.
    private static void CheckNumbers(Setting draw)
    {
        static double? Known(Formula? formula) =>
            formula is null ? 0
            : formula.Uses.Count == 0 ? formula.Evaluate([])
            : null;
        var x = !draw.Kind.IsRandom() ? null : Known(draw.First) ?? (draw.Kind == DrawKind.Binomial ? 1 : null);
        if (x is not null && Known(draw.Second) is { } y && DrawLaw.FindFault(draw.Kind, x.Value, y) is var (cause, fix))
        {
            throw new SweepFileException(InputCode.BadValue, draw.Line, $"{draw.Name} {cause}", fix);
        }
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Models;

/// <summary>Makes an <see cref="Update"/> from items as they are written, for sweep files and the library alike.</summary>
/// <param name="owner">What messages call the step or the intervention.</param>
/// <param name="names">What its formulas can read, beginning with the parameters and the species.</param>
/// <param name="resolve">Turns a tree that reads those names into one that reads the model's variables.</param>
internal sealed class UpdateBuilder(
    string owner,
    int parameters,
    IReadOnlyList<string> species,
    IReadOnlyList<string> names,
    Func<Expression, Expression> resolve
)
{
    public const int SettingLimit = 300_000;

    // A part with more terms than this, if several entries of an item have it, is worked out once.
    private const int MostTermsRepeated = 64;

    private readonly int first = parameters + species.Count + 2;
    private readonly List<Setting> settings = [];
    private readonly Dictionary<int, Expression> sizes = [];

    // The values of the earlier items, and the entries of the current one with the parts that they have in common.
    private readonly List<Entry> values = [];
    private readonly OrderedDictionary<string, Entry> item = [];
    private readonly Dictionary<Expression, Expression> lowered = new(ReferenceEqualityComparer.Instance);

    /// <summary>What the current item's formulas can read: the given names, and then the values.</summary>
    public NameTable Names { get; } = NameTable.Of(names).Extend();

    /// <summary>The line and the name of the first value, or array of them, that no later item reads; null if all are read.</summary>
    public (int Line, string Name)? Unread =>
        values.GroupBy(each => (each.Line, each.Name.Split('[')[0])).FirstOrDefault(same => !same.Any(each => each.IsRead))?.Key;

    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>A species' size before the current item.</summary>
    public Expression SizeOf(int position) => sizes.GetValueOrDefault(position) ?? new Variable(parameters + position);

    /// <summary>Adds an entry to the current item: a species' new size, or a value for the later items.</summary>
    /// <exception cref="FormulaException">The name or the formula is not allowed.</exception>
    public void Set(int line, string name, string text) =>
        Set(line, name, text, draws => new FormulaParser(text, Names) { Draws = draws }.Parse());

    /// <inheritdoc cref="Set(int, string, string)"/>
    /// <param name="parse">Gives the formula as a tree that reads <see cref="Names"/>, and collects its draws.</param>
    public void Set(int line, string name, string text, Func<List<WrittenDraw>, Expression> parse)
    {
        name = Formula.Fold(name);
        var position = Names.PositionOf(name) - parameters;
        var isSpecies = position >= 0 && position < species.Count;
        CheckName(name, isSpecies, isTaken: position >= -parameters && position + parameters < names.Count);

        var draws = new List<WrittenDraw>();
        var tree = Parse(() => parse(draws));
        var made = new Variable?[draws.Count];
        var what = $"'{name}: {text}' in {owner}";

        // A draw in a branch that is not taken is not made, since its arguments may make no sense there.
        Expression Lower(Expression node, Expression? guard)
        {
            Expression Under(Expression condition) => guard is null ? condition : new Call(Operation.And, guard, condition);
            switch (node)
            {
                case Variable { Position: var at } when at < names.Count:
                    var meaning = resolve(node);
                    return Share(meaning, () => meaning.Substitute(each => sizes.GetValueOrDefault(each - parameters)));
                case Variable { Position: var at } when at < names.Count + values.Count:
                    values[at - names.Count].IsRead = true;
                    return values[at - names.Count].Value;
                case Variable { Position: var at }:
                    var (kind, one, other) = draws[at - names.Count - values.Count];
                    return made[at - Names.Count] ??= Add(
                        new(line, what, kind, new(text, Lower(one, guard)), other is null ? null : new(text, Lower(other, guard)))
                        {
                            Guard = guard is null ? null : new(text, guard),
                        }
                    );
                case Call call:
                    return Share(call, () =>
                    {
                        var x = Lower(call.First, guard);
                        var (ofSecond, ofThird) = call.Operation switch
                        {
                            Operation.If or Operation.And => (Under(x), Under(new Call(Operation.Not, x))),
                            Operation.Or => (Under(new Call(Operation.Not, x)), guard),
                            _ => (guard, guard),
                        };
                        var y = call.Second is null ? null : Lower(call.Second, ofSecond);
                        return new Call(call.Operation, x, y, call.Third is null ? null : Lower(call.Third, ofThird));
                    });
                default:
                    return node;
            }
        }

        Expression Share(Expression part, Func<Expression> lower) =>
            lowered[part] =
                !lowered.TryGetValue(part, out var known) ? lower()
                : known.Terms > MostTermsRepeated ? Add(new(line, what, DrawKind.Value, new(text, known)))
                : known;

        var value = Lower(tree, null);
        var setting = new Setting(line, what, DrawKind.Value, new(text, value)) { Species = isSpecies ? position : null };
        item.Add(name, new(line, name, isSpecies || value is Call ? Add(setting) : value, setting.Species));
    }

    /// <summary>Ends an item, so that the next reads what it has set.</summary>
    public void EndItem()
    {
        foreach (var entry in item.Values)
        {
            if (entry.Species is { } position)
            {
                sizes[position] = entry.Value;
            }
            else
            {
                values.Add(entry);
                Names.Add(entry.Name);
            }
        }

        item.Clear();
        lowered.Clear();
    }

    /// <summary>Adds a setting that reads the model's variables and earlier settings, and returns what stands for it.</summary>
    /// <exception cref="FormulaException">They are too many.</exception>
    public Variable Add(Setting setting)
    {
        settings.Add(setting);
        return settings.Count <= SettingLimit
            ? new(first + settings.Count - 1)
            : throw new FormulaException(
                InputCode.OverLimit,
                $"the draws and values of {owner} are over the limit of {SettingLimit}",
                "Use fewer."
            );
    }

    /// <inheritdoc cref="Update.Rounds"/>
    public Update Build(bool rounds) => new(first, [.. settings]) { Rounds = rounds };

    private Expression Parse(Func<Expression> parse)
    {
        try
        {
            return parse();
        }
        catch (FormulaException error) when (error.Code == InputCode.UnknownName && item.Values.Any(each => each.Species is null))
        {
            throw new FormulaException(
                error.Code,
                error.Message,
                $"{error.Fix} A value can be read only in the items after its own, each of which starts with a dash."
            );
        }
    }

    private void CheckName(string name, bool isSpecies, bool isTaken)
    {
        if (item.ContainsKey(name))
        {
            throw new FormulaException(InputCode.Duplicate, $"{name} is set twice in one item", "Keep one of them.");
        }

        if (!isSpecies && isTaken)
        {
            throw new FormulaException(
                InputCode.Duplicate,
                $"{name} is no species and has a value already, which {owner} cannot change",
                $"Give the new value a name of its own, such as {name}_now."
            );
        }

        if (!isSpecies && !Formula.IsName(name.Split('[')[0]))
        {
            throw new FormulaException(
                InputCode.BadName,
                $"'{name}' cannot name a value",
                "Use letters, digits, _ and dots. Inside {...}, put a formula that has a comma in quotes."
            );
        }
    }

    private sealed record Entry(int Line, string Name, Expression Value, int? Species)
    {
        public bool IsRead { get; set; }
    }
}

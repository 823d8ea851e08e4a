using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Arrays;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>define</c>: names with their formulas, or a list of such mappings, each of which may have a <c>for</c>.</summary>
internal sealed class DefineParser
{
    private const int WrittenLimit = 1000;
    private const int ElementLimit = 100_000;

    private readonly List<(Node? For, Node? Where, List<(Scalar Key, Node Value)> Entries)> items;
    private readonly OrderedDictionary<string, (Node Value, Turn Turn)> written = [];

    public DefineParser(Node? node)
    {
        var mappings = node is null ? [] : (node as Sequence)?.Items ?? [node];
        items = [.. mappings.Select(item => TemplateReader.SplitLoops(item.AsMapping("define", "define: {total: J + A}")))];
        if (Keys.Count() is > WrittenLimit and var count)
        {
            throw node!.Error(InputCode.OverLimit, $"{count} defined names are over the limit of {WrittenLimit}", "Use fewer.");
        }
    }

    /// <summary>The names of the formulas that are no elements.</summary>
    public IEnumerable<Scalar> PlainNames => Keys.Where(key => !key.Text.Contains('['));

    private IEnumerable<Scalar> Keys => items.SelectMany(item => item.Entries.Select(entry => entry.Key));

    /// <summary>Declares the arrays, and returns the names of all the formulas.</summary>
    /// <param name="reader">Of a scope for the new arrays.</param>
    public string[] Declare(TemplateReader reader)
    {
        var keys = new KeyReader(reader) { Declares = true };
        foreach (var (loops, where, entries) in items)
        {
            foreach (var (key, value) in entries)
            {
                var targets = key.Text.Contains('[')
                    ? reader.Turns(loops, where, "define", Turn.None).SelectMany(turn => keys.Read(key, value, turn, "define"))
                    : [new(key.Text, Turn.None)];
                foreach (var target in targets)
                {
                    Add(key, target, value, reader);
                }
            }
        }

        return [.. written.Keys];
    }

    /// <summary>Reads each formula after those that it reads, in whatever order they are written.</summary>
    public void Read(ModelScope scope, Dictionary<string, Formula> formulas)
    {
        var path = new List<string>();
        void Visit(string name)
        {
            if (formulas.ContainsKey(name))
            {
                return;
            }

            var (value, turn) = written[name];
            if (path.Contains(name))
            {
                var circle = string.Join(" -> ", path.SkipWhile(each => each != name).Append(name));
                throw value.Error(
                    InputCode.CircularDefinition,
                    $"defined names depend on each other in a circle: {circle}",
                    "Write one of them out."
                );
            }

            if (path.Count == WrittenLimit)
            {
                var cause = $"{path[0]} depends on a chain of names that is over the limit of {WrittenLimit}";
                throw value.Error(InputCode.OverLimit, cause, "Write it as a sum or a product.");
            }

            path.Add(name);
            scope.At(turn).DefinedNamesIn(value, name).ToList().ForEach(Visit);
            path.RemoveAt(path.Count - 1);
            formulas[name] = scope.At(turn).Read(value, name);
        }

        written.Keys.ToList().ForEach(Visit);
    }

    private void Add(Scalar key, Target target, Node value, TemplateReader reader)
    {
        var array = key.Text.Split('[')[0].Trim();
        var isTaken = array != key.Text && (reader.Names.Contains(target.Name) || written.ContainsKey(array));
        if (
            isTaken
            || (array == key.Text && reader.Arrays.FindOwn(array) is not null)
            || !written.TryAdd(target.Name, (value, target.Turn))
        )
        {
            throw key.Error(
                InputCode.Duplicate,
                $"define gives {target.Name} a second meaning{target.Turn}",
                "Rename one of them."
            );
        }

        if (written.Count > ElementLimit)
        {
            throw key.Error(InputCode.OverLimit, $"the defined elements are over the limit of {ElementLimit}", "Use fewer.");
        }
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Grids;

/// <summary>
/// Finds the interventions whose new sizes have to be rounded. It tries them at many states and points, and a note needs an
/// example, so a formula that is always whole gets none however it is written.
/// </summary>
internal sealed class RoundingNotes(Grid grid, ModelDefinition definition)
{
    // Of all interventions together. They are made before any work starts, and take about a microsecond each.
    private const int MostTrials = 100_000;
    private const int MostTrialsAtPoint = 2000;
    private const int FewestTrialsAtPoint = 8;

    private const int MostNotes = 3;

    // Seeded, so that a file always gets the same notes.
    private readonly Variates random = new(default, 0);

    // For each intervention, the parts of its formulas that read only parameters. What it does changes at about those sizes.
    private readonly Evaluator[][] levels =
    [
        .. definition.Interventions.Select(each =>
            each.Formulas.SelectMany(formula => formula.Tree.Nodes())
                .Where(node =>
                    node.Nodes().All(part => part is not Expression.Variable at || at.Position < definition.FirstSpecies)
                )
                .Select(node => ScalarCompiler.Compile(node))
                .ToArray()
        ),
    ];

    public IEnumerable<SweepNote> Find()
    {
        var count = definition.Interventions.Count;
        var formulas = definition.Interventions.SelectMany(each => each.Formulas).Concat(definition.Environment?.Formulas ?? []);
        var mostPoints = Math.Max(1, MostTrials / FewestTrialsAtPoint / Math.Max(1, count));
        var points = count == 0 ? [] : grid.Survey(formulas.SelectMany(formula => formula.Uses), mostPoints).ToList();
        var notes = new SortedList<int, SweepNote>();
        foreach (var (index, problem) in points)
        {
            var trials = Math.Clamp(MostTrials / points.Count / count, FewestTrialsAtPoint, MostTrialsAtPoint);
            for (var place = 0; place < count && notes.Count < MostNotes; place++)
            {
                for (var trial = 0; trial < trials && !notes.ContainsKey(place); trial++)
                {
                    if (Try(index, problem.Model, place, trial) is { } note)
                    {
                        notes[place] = note;
                    }
                }
            }
        }

        return notes.Values;
    }

    private SweepNote? Try(long index, Model model, int place, int trial)
    {
        var intervention = model.Definition.Interventions[place];
        var values = grid.Solved?.ValuesAlong(index, model.Values, random.Uniform()) ?? model.Values;
        double[] variables =
        [
            .. values,
            .. definition.Species.Select(_ => DrawSize(place, trial, values)),
            intervention.Times.Length > 0 ? Pick(intervention.Times) : DrawSize(place, trial, values) + random.Uniform(),
            model.Environment is { } switching ? Pick(switching.Values) : (model.Noise?.Sd ?? 0) * random.Normal(),
        ];
        if (!MayFire(intervention, variables))
        {
            return null;
        }

        foreach (var (species, formula) in intervention.Assignments)
        {
            var size = formula.Evaluate(variables);
            if (size is > 0 and <= Model.SizeLimit && !Amounts.IsWhole(size))
            {
                var read = formula
                    .Uses.Order()
                    .Select(at => $"{definition.Variables[at]} = {NumberText.Rounded(variables[at], 10)}");
                return new(
                    InputCode.RoundedSize,
                    $"The size that {intervention.Name} (line {intervention.Line}) gives {definition.Species[species]} "
                        + $"is rounded: at {string.Join(", ", read)}, '{formula.Text}' is {NumberText.Rounded(size, 10)} "
                        + $"and becomes {NumberText.Rounded(Arithmetic.Round(size), 10)}. Rounding can create individuals, "
                        + "or spare the last few for ever. Say what is meant with floor, ceil or round; to move individuals, "
                        + "take away and add the same whole number."
                );
            }
        }

        return null;
    }

    // Small sizes first, which make the plainest examples.
    private double DrawSize(int place, int trial, double[] values)
    {
        var level = levels[place].Length > 0 && trial % 2 == 1 ? Pick(levels[place])(values) : double.NaN;
        return level is >= 0 and <= Model.SizeLimit
            ? Math.Max(0, Math.Round(level) + Pick([-1, 0, 1, 2]))
            : Math.Floor(random.Uniform() * (10 + (trial * trial)));
    }

    private T Pick<T>(T[] choices) => choices[(int)(random.Uniform() * choices.Length)];

    // A condition fires as it becomes true. Where only single steps can make it so, that is next to a size at which it is false.
    private bool MayFire(Intervention intervention, double[] variables)
    {
        if (intervention.Condition is not { } condition)
        {
            return intervention.Times.Length > 0;
        }

        bool HoldsAfter(int step)
        {
            double[] moved = [.. variables];
            moved[definition.FirstSpecies] = Math.Max(0, moved[definition.FirstSpecies] + step);
            return condition.Evaluate(moved) is > 0 or < 0;
        }

        var takesSteps =
            definition is { HasPlainSteps: true, Interventions.Count: 1 }
            && condition.Uses.All(at => at < definition.TimePosition);
        return HoldsAfter(0) && !(takesSteps && HoldsAfter(-1) && HoldsAfter(1));
    }
}

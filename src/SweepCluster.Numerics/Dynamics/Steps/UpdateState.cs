using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>Decides the outcome of each draw of an update.</summary>
internal interface IDrawSource
{
    double Draw(DrawLaw law, Variates random);
}

/// <summary>
/// What the settings of an update mean. <see cref="Run"/> follows one outcome of each, and <see cref="UpdateOutcomes"/> all of
/// them. One thread only.
/// </summary>
internal sealed class UpdateState(Update update, Problem problem)
{
    private readonly ModelDefinition definition = problem.Model.Definition;

    public Update Update => update;

    /// <summary>The model's variables, and then the settings.</summary>
    public double[] Values { get; } = [.. new ModelState(problem.Model).Variables, .. new double[update.Settings.Length]];

    /// <summary>For each species, whether its max_size has cut a new size, since the caller last cleared that.</summary>
    public bool[] IsCapped { get; } = new bool[problem.Question.Start.Length];

    /// <summary>Works out all the settings from a state, which it leaves as it is.</summary>
    /// <param name="random">Null only if it has no draws.</param>
    /// <param name="source">Null for the true laws.</param>
    /// <param name="drawn">See <see cref="ModelDynamics.DrawnInStep"/>.</param>
    /// <exception cref="ModelException">A draw or a size makes no sense.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ModelState state, Variates? random, IDrawSource? source = null, double[]? drawn = null)
    {
        state.Variables.CopyTo(Values);
        var settings = update.Settings;
        for (var i = 0; i < settings.Length; i++)
        {
            var law = LawOf(settings[i]);
            var value =
                law.Kind == DrawKind.Value ? law.A
                : drawn is not null && !double.IsNaN(drawn[i]) ? drawn[i]
                : source?.Draw(law, random!) ?? law.Draw(random!);
            Values[update.First + i] = settings[i].Species is null ? value : ToSize(settings[i], value);
        }

        random?.DropSpare();
    }

    /// <summary>Given the values before it.</summary>
    /// <exception cref="ModelException">Its arguments make no sense.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DrawLaw LawOf(Setting setting)
    {
        if (setting.Guard?.Evaluate(Values) == 0)
        {
            return default;
        }

        var x = setting.First.Evaluate(Values);
        if (setting.Kind == DrawKind.Value)
        {
            return new(DrawKind.Value, x);
        }

        var y = setting.Second?.Evaluate(Values) ?? 0;
        return DrawLaw.FindFault(setting.Kind, x, y) is var (cause, fix)
            ? throw Fault(ReasonCode.BadDraw, setting, cause, fix)
            : DrawLaw.Of(setting.Kind, x, y);
    }

    /// <summary>A value as a whole number.</summary>
    /// <exception cref="ModelException">It is not one, and is not to be rounded.</exception>
    public double ToWhole(Setting setting, double value) =>
        (update.Rounds && !double.IsNaN(value)) || double.IsInfinity(value) ? Arithmetic.Round(value)
        : DrawLaw.IsWhole(value) ? Math.Round(value) + 0.0
        : throw Fault(
            ReasonCode.BadSize,
            setting,
            $"gives {NumberText.Rounded(value, 12)}, not a whole number,",
            "Draw the survivors and the births, as in binomial(n, 0.8) + poisson(0.3*n). Rounding would spare the last few "
                + "for ever; if that is meant, write round(...)."
        );

    /// <summary>The value of a species' setting as its new size, cut to the ceiling.</summary>
    /// <exception cref="ModelException">It is not allowed.</exception>
    public double ToSize(Setting setting, double value)
    {
        var size = ToWhole(setting, value);
        var species = setting.Species!.Value;
        if (size > problem.Question.MaxSize?[species])
        {
            IsCapped[species] = true;
            size = problem.Question.Ceiling(species);
        }

        return size switch
        {
            < 0 => throw Fault(ReasonCode.BadSize, setting, $"gives {NumberText.Exact(size)}", "Keep it from going below 0."),
            > Model.SizeLimit => throw Fault(
                ReasonCode.Explosion,
                setting,
                "makes the population explode, past the limit of 1e15,",
                "Give a target, failure or max_size, or end at an earlier time."
            ),
            _ => size,
        };
    }

    // It names the variables that the setting reads, which are all that the exact solver is sure to have set.
    private ModelException Fault(ReasonCode code, Setting setting, string what, string fix)
    {
        const int MostNamed = 6;
        string? NameOf(int place) =>
            place < update.First ? definition.Variables[place]
            : update.Settings[place - update.First].Species is { } species ? definition.Species[species]
            : null;
        var read = setting.Uses.Order().Where(use => NameOf(use) is not null).TakeLast(MostNamed);
        var state = string.Join(", ", read.Select(use => $"{NameOf(use)} = {NumberText.Rounded(Values[use], 15)}"));
        return new(
            code,
            setting.Line,
            state == "" ? $"{setting.Name} {what.TrimEnd(',')}" : $"{setting.Name} {what} at {state}",
            fix
        );
    }
}

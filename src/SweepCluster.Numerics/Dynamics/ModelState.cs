using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>A state at which a model's formulas are evaluated and checked. The caller moves it about; one thread only.</summary>
internal sealed class ModelState
{
    private const int SpeciesNamed = 12;

    private readonly ModelDefinition definition;
    private readonly double[] variables;
    private readonly int firstSpecies;
    private readonly int speciesCount;

    public ModelState(Model model)
    {
        definition = model.Definition;
        firstSpecies = definition.FirstSpecies;
        speciesCount = definition.Species.Count;
        variables = new double[definition.Variables.Count];
        model.Values.CopyTo(variables, 0);
    }

    /// <summary>Whole numbers, except in the approximations.</summary>
    public Span<double> Sizes => variables.AsSpan(firstSpecies, speciesCount);

    public ref double Time
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref variables[^2];
    }

    /// <summary>The value of e.</summary>
    public ref double Environment
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref variables[^1];
    }

    /// <summary>In the order of <see cref="ModelDefinition.Variables"/>.</summary>
    public ReadOnlySpan<double> Variables => variables;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(ReadOnlySpan<long> sizes)
    {
        for (var i = 0; i < speciesCount; i++)
        {
            variables[firstSpecies + i] = sizes[i];
        }
    }

    public double Evaluate(Formula formula) => formula.Evaluate(variables);

    /// <exception cref="ModelException">It is negative or not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rate(ModelEvent source)
    {
        var rate = source.Rate.Evaluate(variables);
        return rate is >= 0 and <= double.MaxValue ? rate : throw BadRate(source, rate);
    }

    /// <summary>To be asked only where the event's rate is not 0.</summary>
    /// <exception cref="ModelException">It is not whole, leads below 0, or is no probability.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jump Jump(ModelEvent source, Change change) =>
        change is { Kind: JumpKind.Fixed, Size.Tree: Expression.Number { Value: var step } }
        && Math.Abs(step) == 1
        && variables[firstSpecies + change.Species] + step >= 0
            ? new(JumpKind.Fixed, step)
            : EvaluateJump(source, change);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Jump EvaluateJump(ModelEvent source, Change change)
    {
        var value = change.Size.Evaluate(variables);
        var size = variables[firstSpecies + change.Species];
        if (change.Kind != JumpKind.Fixed)
        {
            return change.Kind != JumpKind.Loss || value is >= 0 and <= 1
                ? Dynamics.Jump.Of(change.Kind, value, size)
                : throw Fault(
                    ReasonCode.BadJump,
                    source,
                    $"has the loss {NumberText.Rounded(value, 6)}",
                    "Give a probability from 0 to 1."
                );
        }

        // Within rounding of a whole number, as 0.1*30 is, counts as whole.
        var whole = Math.Round(value);
        var isWhole = Math.Abs(value - whole) <= 1e-9 && whole <= Model.SizeLimit;
        return isWhole && size + whole >= 0
            ? new(JumpKind.Fixed, whole)
            : throw BadJump(source, change, isWhole ? whole : value, isWhole);
    }

    /// <exception cref="ModelException">It is neither true nor false.</exception>
    public bool Holds(Formula condition, int line) =>
        condition.Evaluate(variables) switch
        {
            double.NaN => throw new ModelException(
                ReasonCode.BadCondition,
                line,
                $"'{condition.Text}' is neither true nor false at {Describe()}",
                "Keep it from dividing 0 by 0, as with if(n > 0, ..., 0)."
            ),
            var truth => truth != 0,
        };

    /// <inheritdoc cref="Holds(Formula, int)"/>
    public bool Holds(Intervention intervention) => Holds(intervention.Condition!, intervention.Line);

    /// <summary>One outcome of an event: the size of each of its changes. <see cref="Jump"/> gives the laws of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawJumps(ModelEvent source, Variates random, double[] jumps)
    {
        var changes = source.Changes;
        for (var i = 0; i < changes.Length; i++)
        {
            var jump = Jump(source, changes[i]);
            jumps[i] = jump.Value;
            if (jump.Kind != JumpKind.Fixed)
            {
                jumps[i] = jump.Draw(Sizes[changes[i].Species], random);
                random.DropSpare();
            }
        }
    }

    /// <summary>What an intervention would set, for each of its assignments.</summary>
    /// <exception cref="ModelException">A size is not allowed.</exception>
    public double[] NewSizes(Intervention intervention)
    {
        var sizes = new double[intervention.Assignments.Length];
        for (var i = 0; i < sizes.Length; i++)
        {
            var assignment = intervention.Assignments[i];
            var size = Arithmetic.Round(Evaluate(assignment.Size));
            sizes[i] = size is >= 0 and <= Model.SizeLimit ? size : throw BadSize(intervention, assignment.Species, size);
        }

        return sizes;
    }

    public ModelException Fault(ReasonCode code, ModelEvent source, string what, string fix) =>
        new(code, source.Line, $"{source.Name} {what} at {Describe(source)}", fix);

    /// <summary>The sizes in words. Of many species, it names those that an event reads or changes.</summary>
    public string DescribeSizes(ModelEvent? source = null)
    {
        bool Matters(int species) =>
            source is null
                ? Sizes[species] != 0
                : source.Rate.Uses.Contains(firstSpecies + species) || source.Changes.Any(change => change.Species == species);
        var named = Enumerable.Range(0, speciesCount).OrderByDescending(Matters).Take(SpeciesNamed).Order();
        return string.Join(", ", named.Select(species => Describe(firstSpecies + species)));
    }

    /// <summary>The sizes, and the time and the environment if they matter.</summary>
    public string Describe(ModelEvent? source = null)
    {
        var isTimed =
            definition.Reads(definition.TimePosition)
            || definition.Step is not null
            || definition.Interventions.Any(each => each.Condition is null);
        return DescribeSizes(source)
            + (isTimed ? $", {Describe(definition.TimePosition)}" : "")
            + (definition.Environment is null ? "" : $", {Describe(definition.EnvironmentPosition)}");
    }

    private string Describe(int position) => $"{definition.Variables[position]} = {NumberText.Exact(variables[position])}";

    private ModelException BadRate(ModelEvent source, double rate) =>
        Fault(
            ReasonCode.BadRate,
            source,
            $"has the rate {NumberText.Rounded(rate, 6)}",
            rate < 0 ? source.NegativeRateFix : "Make it a finite number there, as with if(n > 0, ..., 0)."
        );

    private ModelException BadJump(ModelEvent source, Change change, double jump, bool isWhole)
    {
        var species = definition.Species[change.Species];
        var size = NumberText.Exact(jump) + (speciesCount > 1 ? $" in {species}" : "");
        return isWhole
            ? Fault(
                ReasonCode.BadJump,
                source,
                $"jumps by {size}, to below 0,",
                $"Make its rate 0 there, or shorten the jump, as with max(-{species}, ...)."
            )
            : Fault(
                ReasonCode.BadJump,
                source,
                $"has the jump {size}, not a whole number within the limit of 1e15,",
                "Make it whole, as with round(...)."
            );
    }

    private ModelException BadSize(Intervention intervention, int species, double size) =>
        new(
            ReasonCode.BadSize,
            intervention.Line,
            $"{intervention.Name} sets {definition.Species[species]} to {NumberText.Exact(size)} at {Describe()}",
            "Keep it from 0 to the limit of 1e15, as with max(0, ...)."
        );
}

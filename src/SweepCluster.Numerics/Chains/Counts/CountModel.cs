using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>A model and the way it is counted, at one value of every parameter. One thread only.</summary>
/// <param name="values">Of the sweep's parameters.</param>
/// <param name="maxSize">As in <see cref="Question"/>. The counts know nothing else of the question, and end at no target.</param>
internal sealed class CountModel(CountData data, Model model, double[] values, long?[]? maxSize)
{
    private readonly double[] variables = [.. values, .. new double[data.Start.Length + 2]];

    public CountData Data => data;

    public Model Model => model;

    public int Species => data.Start.Length;

    /// <inheritdoc cref="CountData.Tracks"/>
    public bool[] IsTracked { get; } = [.. data.Start.Select((_, species) => data.Tracks(model.Definition, species))];

    public long Ceiling(int species) => maxSize?[species] ?? long.MaxValue;

    public Problem From(long[] start) => new(model, new(start, null, null, maxSize));

    /// <summary>The chance of a row's counts in a state, or their density.</summary>
    /// <exception cref="ModelException">A column's law makes no sense there.</exception>
    public WideNumber ChanceOf(CountRow row, ReadOnlySpan<long> sizes, double environment)
    {
        MoveTo(sizes, row.Time, environment);
        var log = 0.0;
        for (var column = 0; column < row.Values.Length && log > double.NegativeInfinity; column++)
        {
            log += double.IsNaN(row.Values[column]) ? 0 : LawOf(data.Observed[column]).LogChance(row.Values[column]);
        }

        return ToChance(log);
    }

    /// <exception cref="ModelException">It makes no sense there.</exception>
    public DrawLaw LawOf(int column, ReadOnlySpan<long> sizes, double time, double environment)
    {
        MoveTo(sizes, time, environment);
        return LawOf(data.Observed[column]);
    }

    /// <summary>The law of a species' size at a series' first row, or null if the row gives it.</summary>
    /// <exception cref="ModelException">It makes no sense.</exception>
    public DrawLaw? StartOf(int species)
    {
        if (data.Start[species] is not { } setting)
        {
            return null;
        }

        var law = LawOf(setting);
        return law.Kind != DrawKind.Value ? law
            : law.A is >= 0 and <= Model.SizeLimit ? law with { A = Arithmetic.Round(law.A) }
            : throw new ModelException(
                ReasonCode.BadSize,
                setting.Line,
                $"the start of the counts is {NumberText.Exact(law.A)}",
                "Keep it from 0 to 1e15."
            );
    }

    public static WideNumber ToChance(double log)
    {
        // Beyond this a wide number's exponent would be no whole number any more.
        const double LeastLog = -1e9;
        return log > LeastLog ? PortableMath.Exp(log) : default;
    }

    private void MoveTo(ReadOnlySpan<long> sizes, double time, double environment)
    {
        for (var species = 0; species < sizes.Length; species++)
        {
            variables[data.Parameters + species] = sizes[species];
        }

        (variables[^2], variables[^1]) = (time, environment);
    }

    private DrawLaw LawOf(Setting setting)
    {
        var (first, second) = (setting.First.Evaluate(variables), setting.Second?.Evaluate(variables) ?? 0);
        if (DrawLaw.FindFault(setting.Kind, first, second) is var (cause, fix))
        {
            throw new ModelException(ReasonCode.BadDraw, setting.Line, $"'{setting.First.Text}' under data {cause}", fix);
        }

        return DrawLaw.Of(setting.Kind, first, second);
    }
}

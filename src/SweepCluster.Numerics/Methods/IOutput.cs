using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods;

/// <summary>Rows of an output, as columns of equal length.</summary>
/// <param name="Label">Tells an output's series at one point apart: a curve's name, or a run's number.</param>
internal sealed record Series(string Label, double[] X, double[] Y, double[]? Z = null)
{
    /// <summary>The species, named formula or parameter that it is about.</summary>
    public string Variable { get; init; } = "n";

    /// <summary>A variable's series, without the rows at which a named formula is not a finite number.</summary>
    public static Series OfFinite(string variable, string label, double[] x, double[] y, double[]? z = null)
    {
        int[] rows = [.. Enumerable.Range(0, x.Length).Where(row => double.IsFinite(y[row] + (z?[row] ?? 0)))];
        double[] Kept(double[] column) => rows.Length == x.Length ? column : Array.ConvertAll(rows, row => column[row]);
        return new(label, Kept(x), Kept(y), z is null ? null : Kept(z)) { Variable = variable };
    }
}

/// <summary>An output has some of its series at a point, and a reason for lacking the others.</summary>
internal sealed class IncompleteOutputException(Estimate outcome, Series[] series) : NoAnswerException(outcome)
{
    public Series[] Series => series;
}

/// <summary>Something to record at a point besides the mean time. It may need no target.</summary>
internal interface IOutput : IMethod
{
    /// <summary>The most rows of one output at one point.</summary>
    const int RowLimit = 2_000_000;

    /// <summary>The series, if there is nothing to say of them.</summary>
    /// <exception cref="IncompleteOutputException">There is; it carries both.</exception>
    static Series[] WithNote(Series[] series, Explanation? note) =>
        note is null ? series : throw new IncompleteOutputException(new(Status.Ok, note), series);

    /// <summary>The species and named formulas that are to be kept.</summary>
    static RecordedVariables Recorded(ProblemAnalysis analysis, MethodSettings settings) =>
        new(analysis.Model.Definition, settings.List(MethodOption.Species));

    /// <summary>Holding and storing a row.</summary>
    const double SecondsPerRow = 3e-7;

    /// <summary>Of a row's columns, and the copy that is sent to the database.</summary>
    const double BytesPerRow = 50;

    /// <summary>Names all that decides its rows, besides the numbers in its options and the random stream.</summary>
    ContentKey KeyOf(ProblemAnalysis analysis, MethodSettings settings) => analysis.Problem.Key;

    /// <exception cref="NoAnswerException">It is plain already that there will be no rows.</exception>
    Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings);

    /// <exception cref="NoAnswerException">There are no rows.</exception>
    Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream);
}

/// <summary>An output whose runs workers can share. Its rows are the same however they are shared.</summary>
internal interface IPooledOutput : IOutput, ISampler
{
    /// <exception cref="NoAnswerException">There are no rows.</exception>
    Series[] ToSeries(Tally tally);
}

using SweepCluster.Numerics.Methods;

namespace SweepCluster.Numerics.Outputs;

/// <summary>Rows of an output, as columns of equal length.</summary>
/// <param name="Label">Tells an output's series at one point apart: a curve's name, or a run's number.</param>
internal sealed record Series(string Label, double[] X, double[] Y, double[]? Z = null)
{
    /// <summary>The species, named formula or parameter that it is about.</summary>
    public string Variable { get; init; } = "n";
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

    /// <summary>Holding and storing a row.</summary>
    const double SecondsPerRow = 3e-7;

    /// <summary>Names all that decides its rows, besides the numbers in its options and the random stream.</summary>
    ContentKey KeyOf(Problem problem, MethodSettings settings) => problem.Key;

    /// <exception cref="NoAnswerException">It is plain already that there will be no rows.</exception>
    double PredictSeconds(Problem problem, MethodSettings settings);

    /// <exception cref="NoAnswerException">There are no rows.</exception>
    Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream);
}

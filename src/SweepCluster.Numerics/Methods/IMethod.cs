using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Methods;

/// <summary>
/// Something to compute at each point. Each has a folder and a line in <see cref="MethodCatalog"/>. Where it has no answer it
/// throws a <see cref="NoAnswerException"/> or returns the reason.
/// </summary>
internal interface IMethod
{
    /// <summary>Its name in sweep files and views.</summary>
    string Name { get; }

    /// <summary>Raised by any change to the bits of its results, so that old and new ones never mix.</summary>
    int AlgorithmVersion { get; }

    IReadOnlyList<MethodOption> Options => [];
}

/// <summary>A way to the mean passage time that needs no random numbers.</summary>
internal interface IDirectMethod : IMethod
{
    double PredictSeconds(Passage passage, MethodSettings settings);

    /// <summary>The answer that <see cref="Solve"/> gives where the method plainly does not apply; otherwise null.</summary>
    Estimate? Decline(Passage passage);

    Estimate Solve(Passage passage, MethodSettings settings);

    /// <summary>
    /// The answers of <see cref="Solve"/> at those passages that are quicker solved together; null at the others.
    /// </summary>
    Estimate?[] SolveTogether(IReadOnlyList<Passage?> passages, MethodSettings settings) => new Estimate?[passages.Count];
}

/// <summary>A way that pools numbered, independent samples, so that one point can be shared among workers.</summary>
internal interface ISamplingMethod : IMethod
{
    SamplingPlan Plan(Passage passage, MethodSettings settings);

    /// <summary>Draws the samples with these numbers. Each depends only on the passage, the stream and its own number.</summary>
    Tally Sample(Passage passage, double[] horizons, ContentKey stream, SampleRange range, CancellationToken cancellation);

    Estimate Summarise(Tally tally);
}

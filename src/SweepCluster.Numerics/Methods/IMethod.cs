using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Methods;

/// <summary>A way to find the mean passage time. Each has a folder here and a line in <see cref="MethodCatalog"/>.</summary>
internal interface IMethod
{
    /// <summary>Its name in sweep files and views.</summary>
    string Name { get; }

    /// <summary>Raised by any change to the bits of its results, so that old and new ones never mix.</summary>
    int AlgorithmVersion { get; }

    IReadOnlyList<MethodOption> Options => [];
}

/// <summary>A method that needs no random numbers.</summary>
internal interface IDirectMethod : IMethod
{
    double PredictSeconds(Passage passage);

    /// <summary>The answer that <see cref="Solve"/> gives where the method does not apply; otherwise null.</summary>
    Estimate? Decline(Passage passage);

    Estimate Solve(Passage passage);
}

/// <summary>A method that averages numbered, independent samples, so that one point can be shared among workers.</summary>
internal interface ISamplingMethod : IMethod
{
    SamplingPlan Plan(Passage passage, MethodSettings settings);

    /// <summary>Draws the samples with these numbers. Each depends only on the passage, the stream and its own number.</summary>
    Tally Sample(Passage passage, ContentKey stream, SampleRange range, CancellationToken cancellation);
}

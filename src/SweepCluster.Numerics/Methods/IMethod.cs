using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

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

    /// <summary>What it can do. It is never given a problem that has any other feature.</summary>
    Features Supports { get; }

    /// <summary>The advice for a problem that it cannot do; null to name the methods that can.</summary>
    string? Alternative => null;

    /// <summary>What its estimates may hold. Risks and quantiles go with the options that ask for them.</summary>
    IReadOnlyList<Quantity> Quantities => [];

    IReadOnlyList<MethodOption> Options => [];

    /// <summary>Whether it simulates events, and so needs no exact solution, though it may plan by one.</summary>
    bool IsSimulation => false;

    /// <summary>The memory that it needs at a point where it has an answer. Up to some megabytes may be given as 0.</summary>
    double PredictBytes(ProblemAnalysis analysis, MethodSettings settings);
}

/// <summary>A method that needs no random numbers.</summary>
internal interface IDirectMethod : IMethod
{
    Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings);

    /// <summary>The answer where it is plain without solving that there is none; otherwise null.</summary>
    Estimate? FindRefusal(ProblemAnalysis analysis, MethodSettings settings);

    /// <summary>For a problem without a refusal.</summary>
    Estimate Solve(ProblemAnalysis analysis, MethodSettings settings);

    /// <summary>The answers of <see cref="Solve"/> at problems that are quicker solved together; null at the others.</summary>
    Estimate?[] SolveTogether(ProblemAnalysis?[] analyses, MethodSettings settings) => new Estimate?[analyses.Length];
}

/// <summary>Whatever pools numbered, independent samples, so that one point can be shared among workers.</summary>
internal interface ISampler : IMethod
{
    SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings);

    /// <summary>
    /// Draws the samples with these numbers. Each depends only on the problem, the stream, its own number and the options that
    /// are formulas or have <see cref="MethodOption.ShapesSamples"/>.
    /// </summary>
    Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range);

    /// <summary>Whether samples stored under the same key are what <see cref="Sample"/> would give with these settings.</summary>
    bool CanReuse(ProblemAnalysis analysis, MethodSettings settings, Tally tally) => tally.Refusal is null;
}

/// <summary>A sampler whose pilots may take long. What they find is stored, so that they run once for a point.</summary>
internal interface IPilotedSampler : ISampler
{
    /// <summary>What the pilots of <see cref="ISampler.Plan"/> have found; null if none has run.</summary>
    byte[]? SavePilots(ProblemAnalysis analysis, MethodSettings settings);

    /// <summary>Makes planning and sampling use what was saved for the same problem and settings. No bit changes.</summary>
    void RestorePilots(ProblemAnalysis analysis, MethodSettings settings, byte[] saved);
}

/// <summary>A method that estimates from its samples.</summary>
internal interface ISamplingMethod : ISampler
{
    Estimate Summarise(Tally tally);
}

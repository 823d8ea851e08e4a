using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps;

/// <summary>What a sweep file asks for.</summary>
/// <param name="Text">The file as written. It is what is stored, and every worker parses it again.</param>
/// <param name="Content">Equal for files that differ only in comments, layout or the spelling of numbers.</param>
/// <param name="Methods">In the catalog's order, and so with <c>exact</c> first and the outputs last.</param>
internal sealed record SweepDefinition(
    string Name,
    string Text,
    ContentKey Content,
    Grid Grid,
    long Seed,
    IReadOnlyList<MethodRequest> Methods
)
{
    public SweepInputs Inputs { get; init; } = SweepInputs.None;

    /// <summary>Sentences for the user on how the file was read, and on what is allowed but likely a mistake.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyDictionary<string, int> Algorithms =>
        ProgramVersion.AlgorithmsOf(Methods.Select(request => request.Method), solves: Grid.Solved is not null);

    /// <summary>Equal for definitions whose results are the same bit for bit.</summary>
    public ContentKey Fingerprint => Algorithms.Aggregate(Content, (key, algorithm) => key.With(algorithm.Key, algorithm.Value));

    public IEnumerable<MethodRequest> DirectMethods => Methods.Where(request => request.Method is IDirectMethod);

    public IEnumerable<MethodRequest> SamplingMethods => Methods.Where(request => request.Method is ISamplingMethod);
}

using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps;

/// <summary>What a sweep file asks for.</summary>
public sealed record SweepDefinition
{
    internal SweepDefinition(
        string name,
        string text,
        ContentKey content,
        Grid grid,
        long seed,
        IReadOnlyList<MethodRequest> methods
    )
    {
        Name = name;
        Text = text;
        Content = content;
        Grid = grid;
        Seed = seed;
        Methods = methods;
    }

    public string Name { get; init; }

    /// <summary>The file as written. It is what is stored, and every worker parses it again.</summary>
    public string Text { get; }

    public long Seed { get; }

    public IReadOnlyList<string> ParameterNames => Grid.Parameters.Names;

    internal SweepInputs Inputs { get; init; } = SweepInputs.None;

    /// <summary>Sentences for the user on how the file was read, and on what is allowed but likely a mistake.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyDictionary<string, int> Algorithms =>
        ProgramVersion.AlgorithmsOf(Methods.Select(request => request.Method), solves: Grid.Solved is not null);

    internal Grid Grid { get; }

    /// <summary>In the catalog's order, and so with <c>exact</c> first and the outputs last.</summary>
    internal IReadOnlyList<MethodRequest> Methods { get; }

    /// <summary>Equal for files that differ only in comments, layout or the spelling of numbers.</summary>
    internal ContentKey Content { get; }

    /// <summary>Equal for definitions whose results are the same bit for bit.</summary>
    internal ContentKey Fingerprint =>
        Algorithms.Aggregate(Content, (key, algorithm) => key.With(algorithm.Key, algorithm.Value));

    internal IEnumerable<MethodRequest> DirectMethods => Methods.Where(request => request.Method is IDirectMethod);

    internal IEnumerable<MethodRequest> SamplingMethods => Methods.Where(request => request.Method is ISamplingMethod);
}

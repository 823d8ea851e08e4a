using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Sensitivity;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps;

/// <summary>What a sweep file asks for.</summary>
public sealed record SweepDefinition
{
    // They take a look at many points, which a worker is spared.
    private SweepNote[]? gridNotes;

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
        var horizons = methods.FirstOrDefault(request => request.Method == MethodCatalog.Exact)?.Horizons ?? [];
        Methods = [.. methods.Select(request => SensitivityOutput.Complete(request, horizons, grid.QuestionOnly))];
    }

    public string Name { get; init; }

    /// <summary>The file as written. It is what is stored, and every worker parses it again.</summary>
    public string Text { get; }

    public long Seed { get; }

    public SweepOutline Outline => new(this);

    /// <summary>The number of grid indices. With a <c>where</c>, fewer of them are points.</summary>
    public long GridSize => Grid.Size;

    public SweepInputs Inputs { get; init; } = SweepInputs.None;

    /// <summary>How the file was read, and what is allowed but likely a mistake.</summary>
    public IReadOnlyList<SweepNote> Notes
    {
        get => [.. field, .. gridNotes ??= FindGridNotes()];
        init;
    } = [];

    public IReadOnlyList<Algorithm> Algorithms =>
        ProgramVersion.AlgorithmsOf(Methods.Select(request => request.Method), Grid);

    /// <summary>Equal for definitions whose results are the same bit for bit.</summary>
    public Guid Fingerprint =>
        Algorithms.Aggregate(Content, (key, algorithm) => key.With(algorithm.Name, algorithm.Version)).ToGuid();

    /// <summary>The direct methods, the reference first, each with the options that have a value.</summary>
    public IEnumerable<(string Method, Dictionary<string, double[]> Options)> DirectOptions =>
        from request in DirectMethods
        let given = request.Method.Options.Where(option => request.Settings.List(option).Length > 0)
        select (request.Method.Name, given.ToDictionary(option => option.Name, request.Settings.List));

    /// <summary>By name: words for a parameter or a species, or for t its unit.</summary>
    internal Dictionary<string, string> Labels { get; init; } = [];

    internal Grid Grid { get; }

    /// <summary>In the catalog's order, and so with <c>exact</c> first and the outputs last.</summary>
    internal IReadOnlyList<MethodRequest> Methods { get; }

    /// <summary>Equal for files that differ only in comments, layout or the spelling of numbers.</summary>
    internal ContentKey Content { get; }

    internal IEnumerable<MethodRequest> DirectMethods => Methods.Where(request => request.Method is IDirectMethod);

    internal IEnumerable<MethodRequest> SamplingMethods => Methods.Where(request => request.Method is ISamplingMethod);

    // The reader of SBML has its own note on rounding.
    private SweepNote[] FindGridNotes() =>
        [
            .. QuestionNotes.OnDirection(Grid),
            .. QuestionNotes.OnHeldParameters(Grid, Methods),
            .. MatrixNotes.Find(Grid),
            .. Grid.OwnModel is { } model && (Inputs.ModelText is null || model.Step is not null)
                ? new RoundingNotes(Grid, model).Find()
                : [],
        ];
}

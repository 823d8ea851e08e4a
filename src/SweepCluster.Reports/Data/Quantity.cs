using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Data;

/// <summary>A number that methods give at each point. Each one in <see cref="All"/> gets its own maps and curves.</summary>
/// <param name="Name">Starts the names of its figures' files.</param>
/// <param name="Log10Column">In <c>sweep.results</c>, as is <paramref name="RelativeErrorColumn"/>.</param>
/// <param name="ZColumn">In <c>sweep.surfaces</c>.</param>
/// <param name="Symbol">Its short name, for axes.</param>
internal sealed record Quantity(
    string Name,
    string Log10Column,
    string RelativeErrorColumn,
    string ZColumn,
    string Symbol,
    string Title
)
{
    public static Quantity MeanTime { get; } =
        new("mtc", "log10_mtc", "rel_stderr", "z", "MTC", "Mean time to colonization")
        {
            Downward = ("τ", "Mean passage time"),
        };

    /// <summary>The first is read for every sweep, and the page's tables describe it.</summary>
    public static IReadOnlyList<Quantity> All { get; } = [MeanTime];

    public bool IsLogarithmic { get; init; } = true;

    /// <summary>Its names if some target lies below its start, as for a time to extinction.</summary>
    public (string Symbol, string Title)? Downward { get; init; }

    public Func<SweepDefinition, bool> IsComputedBy { get; init; } = _ => true;

    public Quantity ForDownwardPassage() => this with { Symbol = Downward?.Symbol ?? Symbol, Title = Downward?.Title ?? Title };
}

namespace SweepCluster.Sweeps;

/// <summary>What a sweep was read from besides its file. It is stored with the file, since workers see neither.</summary>
/// <param name="Overrides">Each <c>KEY=VALUE</c> of <c>--set</c>, in order.</param>
/// <param name="PointsText">The content of the file that <c>points</c> names.</param>
/// <param name="ModelText">The content of the file that <c>model</c> names.</param>
/// <param name="DataText">The contents of the files that <c>data</c> and <c>draws</c> name, as JSON by path.</param>
public sealed record SweepInputs(
    IReadOnlyList<string> Overrides,
    string? PointsText = null,
    string? ModelText = null,
    string? DataText = null
)
{
    public static SweepInputs None { get; } = new([]);
}

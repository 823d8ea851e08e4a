using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Reports.Data;

/// <summary>A row of <c>sweep.sweeps</c>.</summary>
public sealed record SweepInfo(
    string Name,
    int Revision,
    string State,
    long Points,
    DateTime SubmittedAt,
    DateTime? FinishedAt,
    string Version,
    long Seed,
    string Definition,
    string[] Overrides,
    string? PointsFile,
    string? ModelFile = null,
    string? DataFiles = null
)
{
    // Dapper makes an empty one and sets the columns that the query has.
    private SweepInfo()
        : this("", 0, "", 0, default, null, "", 0, "", [], null) { }

    public bool IsActive => State is "queued" or "running";

    public bool IsComplete => State is "done" or "failed";

    public SweepOutline Outline => field ??= new(TryParse());

    private SweepDefinition? TryParse()
    {
        try
        {
            return SweepParser.Parse(Definition, Name, new(Overrides, PointsFile, ModelFile, DataFiles));
        }
        catch (SweepFileException)
        {
            return null;
        }
    }
}

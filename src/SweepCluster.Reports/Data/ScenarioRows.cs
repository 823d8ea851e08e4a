namespace SweepCluster.Reports.Data;

/// <summary>A row of <c>sweep.fits</c>.</summary>
public sealed record FitRow(
    string Params,
    string Parameter,
    double? Estimate,
    double? Stderr,
    double? Low,
    double? High,
    double? LogLikelihood,
    double? Aic,
    string? Reason
);

/// <summary>A row of <c>sweep.summaries</c>.</summary>
public sealed record DrawsRow(
    string Params,
    string Method,
    string Quantity,
    double? Horizon,
    double? Mean,
    double? Stderr,
    double? Low,
    double? Median,
    double? High,
    double? Draws,
    string? Reason
);

/// <summary>The first rows of the views that are about scenarios.</summary>
public sealed record ScenarioRows(List<FitRow> Fits, List<DrawsRow> Summaries)
{
    /// <summary>One more is read, to show that there are others.</summary>
    public const int Shown = 60;

    public static async Task<ScenarioRows> ReadAsync(Snapshot snapshot, SweepInfo sweep, string[] only)
    {
        async Task<List<T>> FirstAsync<T>(string view, bool hasRows)
        {
            if (!hasRows)
            {
                return [];
            }

            var query = new ViewQuery(snapshot, sweep, view);
            await query.FilterAsync(only);
            query.Set("limit", Shown + 1);
            return await query.ListAsync<T>(Snapshot.Sql($"views/first-{view}"));
        }

        return new(
            await FirstAsync<FitRow>("fits", sweep.Outline.Fitted.Any()),
            await FirstAsync<DrawsRow>("summaries", sweep.Outline.Draws is not null)
        );
    }
}

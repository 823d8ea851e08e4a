using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Databases that earlier programs filled. tests/scripts/dump makes them, with what their views showed.</summary>
public class UpgradeTests
{
    private const string Shape = """
        select concat_ws(' ', table_schema, table_name, column_name, udt_name, is_nullable, column_default)
        from information_schema.columns where table_schema in ('sweep', 'sweep_store')
        union all select indexdef from pg_indexes where schemaname = 'sweep_store'
        order by 1
        """;

    private static readonly string Folder = Checkout.PathOf("tests/SweepCluster.IntegrationTests/Dumps");

    public static TheoryData<string> Dumps => [.. Directory.GetFiles(Folder, "*.sql").Select(path => Path.GetFileName(path))];

    [Fact]
    public void The_current_schema_has_a_dump()
    {
        var latest = Directory.GetFiles(Checkout.PathOf("src/SweepCluster.Storage/Migrations")).Max(Path.GetFileName)!;

        Assert.True(File.Exists(Path.Combine(Folder, latest[..4] + ".sql")), $"Run tests/scripts/dump for {latest}.");
    }

    [Theory]
    [MemberData(nameof(Dumps))]
    public async Task An_old_database_opens_whole_and_its_queued_sweep_can_finish(string dump)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await using var fresh = await Lab.OnSharedServerAsync();
        await lab.ExecuteAsync(await File.ReadAllTextAsync(Path.Combine(Folder, dump), Lab.Token));

        await lab.DatabaseAsync();

        // A difference here means that a migration was edited after the dump was made.
        await fresh.DatabaseAsync();
        Assert.Equal(await fresh.QueryAsync<string>(Shape), await lab.QueryAsync<string>(Shape));
        var views = await lab.QueryAsync<(string Name, long Rows)>("select view, count(*) from shown.rows group by view");
        Assert.Contains(views, view => view.Name == "results");
        foreach (var (view, rows) in views)
        {
            Assert.Equal(rows, await lab.ScalarAsync<long>($"select count(*) from sweep.{view}"));
            Assert.Empty(
                await lab.QueryAsync<string>(
                    $"""
                    select content::text from shown.rows
                    where view = '{view}' and not exists (select from sweep.{view} x where to_jsonb(x) @> content)
                    """
                )
            );
        }

        var stored = await lab.QueryAsync<(string Name, string Text, string[] Overrides, string? PointsText, long Points)>(
            "select name, definition, overrides, points_file, points from sweep.sweeps"
        );
        var sweeps = stored.ConvertAll(each => SweepParser.Parse(each.Text, each.Name, new(each.Overrides, each.PointsText)));
        Assert.Equal(stored.Select(each => each.Points), sweeps.Select(sweep => Planner.Survey(sweep, Lab.Token).Points));
        await lab.RunAsync("queued", sweeps.Single(sweep => sweep.Name == "queued").Text);
        Assert.Equal(2, await lab.ScalarAsync<long>("select count(*) from sweep.surfaces where sweep = 'queued'"));
    }
}

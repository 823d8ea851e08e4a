using SweepCluster.Storage;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Databases that earlier programs filled. tests/scripts/dump makes them, with what their views showed.</summary>
public class UpgradeTests
{
    private const string FirstRelease = "0003.sql";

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
    public async Task An_old_database_opens_whole(string dump)
    {
        await using var lab = await RestoreAsync(dump);
        await using var fresh = await Lab.OnSharedServerAsync();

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

        var stored = await lab.QueryAsync<(string Name, string Text, string[] Set, string? Table, string? Data, long Points)>(
            "select name, definition, overrides, points_file, data_files, points from sweep.sweeps"
        );
        var sweeps = stored.ConvertAll(each =>
            SweepParser.Parse(each.Text, each.Name, new(each.Set, each.Table, DataText: each.Data))
        );
        Assert.Equal(stored.Select(each => each.Points), sweeps.Select(sweep => Planner.Survey(sweep, Lab.Token).Points));
    }

    [Fact]
    public async Task The_first_release_is_upgraded_and_its_readers_get_the_new_views()
    {
        await using var lab = await RestoreAsync(FirstRelease);
        var reader = (await lab.UsePlainLoginAsync()).Settings.Username;
        await lab.ExecuteAsync(
            $"grant usage on schema sweep to {reader}; grant select on all tables in schema sweep to {reader}"
        );
        const string Views = "select count(*) from pg_views where schemaname = 'sweep'";
        var before = await lab.ScalarAsync<long>(Views);

        await lab.DatabaseAsync();

        Assert.True(await lab.ScalarAsync<long>(Views) > before);
        Assert.Equal(
            0,
            await lab.ScalarAsync<long>(
                $"{Views} and not has_table_privilege('{reader}', format('%I.%I', schemaname, viewname), 'select')"
            )
        );
        Assert.Equal(
            ["""{"horizons": [0.1, 10]}"""],
            await lab.QueryAsync<string>("select options::text from sweep_store.direct_methods where options <> '{}'")
        );
    }

    [Fact]
    public async Task Sweeps_that_the_first_release_left_unfinished_end_as_fresh_ones_do()
    {
        await using var lab = await RestoreAsync(FirstRelease);
        await using var fresh = await Lab.OnSharedServerAsync();
        Assert.Contains("resume moves it", (await lab.CommandAsync("status", "killed")).Output);

        await lab.CommandAsync("resume", "killed");
        await lab.CommandAsync("resume", "queued");

        await lab.DatabaseAsync();
        foreach (var name in new[] { "killed", "queued" })
        {
            var (id, text) = await lab.ScalarAsync<(int, string)>(
                $"select id, definition from sweep_store.revisions where name = '{name}' and is_latest"
            );
            await lab.FinishAsync(id);
            await fresh.RunAsync(name, text);
            Assert.NotEmpty(await lab.FingerprintAsync(name));
            Assert.Equal(await fresh.FingerprintAsync(name), await lab.FingerprintAsync(name));
        }

        Assert.Equal(
            0,
            await lab.ScalarAsync<long>("select count(*) from sweep_store.revisions where state in ('queued', 'running')")
        );
    }

    [Fact]
    public async Task Its_units_can_be_finished_in_place_where_no_algorithm_has_changed()
    {
        await using var lab = await RestoreAsync(FirstRelease);
        await lab.DatabaseAsync();
        var id = await lab.ScalarAsync<int>(
            $"update sweep_store.revisions set algorithms = '{SweepStore.OwnAlgorithms}' where name = 'killed' returning id"
        );

        await lab.FinishAsync(id);

        Assert.Equal(
            ["asymptotic 2", "ssa 2"],
            await lab.QueryAsync<string>("select method || ' ' || points from sweep.agreement where sweep = 'killed' order by 1")
        );
    }

    [Fact]
    public async Task Solved_values_and_reasons_from_before_codes_are_kept()
    {
        await using var lab = await RestoreAsync("0005.sql");
        await lab.ExecuteAsync(
            """
            insert into sweep_store.series
            select revision_id, more.point, key, output, more.label, more.x, more.x, null, variable
            from sweep_store.series,
                 (values (1, 'mtc <= 100', '{NaN}'::float8[]), (1, 'it never holds', '{}'), (2, 'mtc <= 100', '{NaN}')) more (point, label, x)
            where output = 'solve'
            """
        );

        await lab.DatabaseAsync();

        Assert.Equal(
            ["0 r mtc <= 100 ok 0.1034180622", "1 r mtc <= 100 undefined it never holds", "2 r mtc <= 100 skipped"],
            await lab.QueryAsync<string>(
                "select concat_ws(' ', point, parameter, condition, status, value, reason) from sweep_store.solutions order by 1"
            )
        );
        Assert.Equal(
            ["unrecorded"],
            await lab.QueryAsync<string>("select distinct code from sweep.results where reason is not null")
        );
    }

    private static async Task<Lab> RestoreAsync(string dump)
    {
        var lab = await Lab.OnEmptyDatabaseAsync();
        await lab.ExecuteAsync(await File.ReadAllTextAsync(Path.Combine(Folder, dump), Lab.Token));
        return lab;
    }
}

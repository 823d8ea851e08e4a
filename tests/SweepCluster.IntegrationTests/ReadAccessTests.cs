using Dapper;
using Npgsql;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.IntegrationTests;

/// <summary>Roles belong to the whole server, so a test that uses the shared one has a server to itself.</summary>
public class ReadAccessTests
{
    [Fact]
    public async Task A_plain_owner_grants_and_revokes_one_database_and_the_grant_outlives_its_views()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = $"{Guid.NewGuid():N}";
        var reader = $"R \"{id}'; --";
        var ours = await CreateDatabaseAsync(lab, $"ours_{id}");
        var theirs = await CreateDatabaseAsync(lab, $"theirs_{id}");
        await lab.ExecuteAsync($"create role \"{reader.Replace("\"", "\"\"")}\" login password 'secret'");
        await ExecuteAsync(ours, $"revoke connect on database ours_{id} from public");
        await OpenAsync(theirs);
        lab.Environment["SWEEPCLUSTER_DB"] = ours.Settings.ConnectionString;

        await lab.CommandAsync("db", "grant", reader);

        await ExecuteAsync(ours, "drop view sweep.qsd; create view sweep.qsd as select 1; create view sweep.later as select 1");
        Assert.True(await CanReadAsync(ours, reader));
        Assert.True(await CanReadAsync(ours, reader, "sweep.qsd, sweep.later"));
        Assert.False(await CanReadAsync(ours, reader, "sweep_store.cluster_key"));
        Assert.False(await CanReadAsync(theirs, reader));

        await lab.CommandAsync("db", "revoke", reader);

        Assert.False(await CanReadAsync(ours, reader));
        await ExecuteAsync(ours, $"revoke connect on database ours_{id} from \"{reader.Replace("\"", "\"\"")}\"");
        await lab.ExecuteAsync($"drop role \"{reader.Replace("\"", "\"\"")}\"");
        await using var database = await Database.OpenAsync(ours, viewsSuffice: false, Lab.Token);
        foreach (var login in (string[])["public", "nobody at all", $"ours_{id}"])
        {
            var error = await Assert.ThrowsAsync<StorageException>(() => new ReadAccess(database).RevokeAsync(login, Lab.Token));
            Assert.True(error.IsBadInput);
        }

        Assert.True(await CanReadAsync(ours, $"ours_{id}"));
    }

    [Fact]
    public async Task The_shared_role_reads_a_servers_first_database_and_no_later_one()
    {
        await using var lab = new Lab();
        await using var server = await EmbeddedServer.JoinAsync(lab.Home, _ => { }, Lab.Token);
        var access = new ReadAccess(await lab.DatabaseAsync());
        await lab.ExecuteAsync("create role colleague login password 'secret' in role sweepcluster_reader");
        var second = await CreateDatabaseAsync(lab, "second");
        await OpenAsync(second);
        await ExecuteAsync(second, "create view sweep.later as select 1");

        Assert.True(await CanReadAsync(lab.Address, "colleague"));
        Assert.False(await CanReadAsync(second, "colleague"));
        Assert.False(await CanReadAsync(second, "colleague", "sweep.later"));
        Assert.Null(await access.FindSharedGrantAsync(Lab.Token));

        // The role's members outlast its last database.
        await access.RevokeAsync(ReadAccess.SharedRole, Lab.Token);
        var third = await CreateDatabaseAsync(lab, "third");
        await OpenAsync(third);
        Assert.False(await CanReadAsync(third, "colleague"));
    }

    [Fact]
    public async Task An_upgrade_keeps_a_shared_grant_and_status_says_how_to_end_it()
    {
        await using var lab = new Lab();
        await using var server = await EmbeddedServer.JoinAsync(lab.Home, _ => { }, Lab.Token);
        await lab.DatabaseAsync();
        await lab.ExecuteAsync("create role colleague login password 'secret' in role sweepcluster_reader");
        var old = await CreateDatabaseAsync(lab, "older");
        var dump = Checkout.PathOf("tests/SweepCluster.IntegrationTests/Dumps/0003.sql");
        await ExecuteAsync(old, await File.ReadAllTextAsync(dump, Lab.Token));

        // Dumps hold no privileges, so the end of the migration that gave them is run again.
        var views = await File.ReadAllTextAsync(Checkout.PathOf("src/SweepCluster.Storage/Migrations/0002_views.sql"), Lab.Token);
        await ExecuteAsync(old, views[views.LastIndexOf("do $$", StringComparison.Ordinal)..]);
        lab.Environment["SWEEPCLUSTER_DB"] = old.Settings.ConnectionString;

        var status = await lab.CommandAsync("status");

        Assert.True(await CanReadAsync(old, "colleague"));
        Assert.Matches("shared.*also postgres.*colleague", status.Errors);
        Assert.Contains("member of sweepcluster_reader", (await lab.Start("db", "revoke", "colleague").ExitsAsync(1)).Errors);
        await lab.CommandAsync("db", "revoke", "sweepcluster_reader");
        Assert.False(await CanReadAsync(old, "colleague"));
        Assert.True(await CanReadAsync(lab.Address, "colleague"));
        Assert.Empty((await lab.CommandAsync("status")).Errors);
    }

    // With an owner of the same name, who cannot make roles.
    private static async Task<DatabaseAddress> CreateDatabaseAsync(Lab lab, string name)
    {
        await lab.ExecuteAsync($"create role {name} login password 'secret'");
        await lab.ExecuteAsync($"create database {name} owner {name}");
        var settings = As(lab.Address, name).Settings;
        settings.Database = name;
        return new(settings.ConnectionString);
    }

    private static DatabaseAddress As(DatabaseAddress address, string login)
    {
        var settings = address.Settings;
        settings.Username = login;
        settings.Password = "secret";
        return new(settings.ConnectionString);
    }

    private static async Task OpenAsync(DatabaseAddress address)
    {
        await using var database = await Database.OpenAsync(address, viewsSuffice: false, Lab.Token);
    }

    private static async Task ExecuteAsync(DatabaseAddress address, string sql)
    {
        await using var connection = await Lab.ConnectAsync(address);
        await connection.ExecuteAsync(sql);
    }

    private static async Task<bool> CanReadAsync(DatabaseAddress address, string login, string views = "sweep.results")
    {
        try
        {
            await ExecuteAsync(As(address, login), $"select from {views}");
            return true;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            return false;
        }
    }
}

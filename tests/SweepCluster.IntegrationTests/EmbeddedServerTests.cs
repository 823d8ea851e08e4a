using System.Globalization;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

public class EmbeddedServerTests
{
    [Fact]
    public async Task Commands_that_start_together_share_one_server_and_the_last_stops_it()
    {
        await using var lab = new Lab { UsesNewProcesses = true };

        var commands = await Task.WhenAll(
            lab.CommandAsync("run", CommandTests.Example("quickstart")),
            lab.CommandAsync("status")
        );

        Assert.Contains("Mean time to colonization", commands[0].Output);
        Assert.Matches(@"ssa against exact, over 12 points: .* rms z = [01]\.", commands[0].Output);
        Assert.False(File.Exists(lab.Home.PidFile));
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(Path.Combine(lab.Home.Home, "password"))
                    == (UnixFileMode.UserRead | UnixFileMode.UserWrite)
        );
        Assert.Contains("already done", (await lab.CommandAsync("run", CommandTests.Example("quickstart"))).Errors);
    }

    [Fact]
    public async Task Db_keeps_the_server_up_on_loopback_until_told_to_stop()
    {
        await using var lab = new Lab { UsesNewProcesses = true };
        await lab.CommandAsync("db", "start");
        var url = (await lab.CommandAsync("db", "url")).Output;

        await using (await Lab.ConnectAsync(DatabaseAddress.Parse(url)))
        {
            Assert.Equal(
                ("127.0.0.1", 0),
                await lab.ScalarAsync<(string, long)>("select current_setting('listen_addresses'), count(*) from sweep.results")
            );
        }

        await lab.CommandAsync("db", "stop");
        Assert.False(File.Exists(lab.Home.PidFile));
    }

    [Fact]
    public async Task The_server_gets_a_valid_locale_whatever_the_user_s_is()
    {
        await using var lab = new Lab { UsesNewProcesses = true };
        lab.Environment["LC_ALL"] = "xx_YY.UTF-8";

        await lab.CommandAsync("db", "start");

        // macOS needs it, and only Linux shows it.
        var postmaster = File.ReadLines(lab.Home.PidFile).First();
        var variables = OperatingSystem.IsLinux() ? await File.ReadAllTextAsync($"/proc/{postmaster}/environ", Lab.Token) : null;
        await lab.CommandAsync("db", "stop");
        Assert.SkipWhen(variables is null, "The system does not show a process's variables.");
        Assert.Contains("LC_ALL=C", variables.Split('\0'));
    }

    [Fact]
    public async Task A_run_survives_Ctrl_C_and_kill_9_and_a_stale_lock()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        const string Text = "parameters: {B: 5, r: 1, N: [98, 99, 100, 101, 102]}\nmethods: {ssa: {samples: 900}}";
        await using var lab = new Lab { UsesNewProcesses = true };
        string[] run = ["run", lab.Write("long.yaml", Text), "--threads", "1"];
        const string Finished = "select count(*) from sweep.results where method = 'ssa'";

        var interrupted = lab.Start(run);
        await lab.UntilAsync($"select ({Finished}) >= 1");
        interrupted.Signal("INT");
        Assert.Contains("run the same file again", (await interrupted.ExitsAsync(130)).Errors);

        Assert.Contains("): queued", (await lab.CommandAsync("status", "long")).Output);

        var killed = lab.Start(run);
        await lab.UntilAsync($"select ({Finished}) >= 3");
        var kept = await lab.QueryAsync<string>("select xmin::text from sweep_store.results");
        killed.Kill();
        var lockLines = await File.ReadAllLinesAsync(lab.Home.PidFile, Lab.Token);
        Child.Signal(int.Parse(lockLines[0], CultureInfo.InvariantCulture), "KILL");

        // As after a reboot, the number in the lock file now belongs to another running process.
        await File.WriteAllLinesAsync(lab.Home.PidFile, [$"{Environment.ProcessId}", .. lockLines[1..]], Lab.Token);
        await lab.CommandAsync(run);

        await lab.CommandAsync("db", "start");
        await using var undisturbed = await Lab.OnSharedServerAsync();
        await undisturbed.RunAsync("long", Text);
        Assert.Equal(await undisturbed.FingerprintAsync("long"), await lab.FingerprintAsync("long"));
        Assert.Subset((await lab.QueryAsync<string>("select xmin::text from sweep_store.results")).ToHashSet(), kept.ToHashSet());
    }

    [Theory]
    [InlineData("SWEEPCLUSTER_HOME", "a $b", "a path with $")]
    [InlineData("SWEEPCLUSTER_PG_BIN", "empty", "has no server of PostgreSQL 15 or later")]
    public async Task A_folder_that_cannot_be_used_is_named(string variable, string folder, string message)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() && folder.Contains('$'), "No POSIX shell reads the path.");
        await using var lab = new Lab { UsesNewProcesses = true };
        lab.Environment[variable] = Path.Combine(lab.Folder, folder);

        Assert.Contains(message, (await lab.Start("status").ExitsAsync(1)).Errors);
    }
}

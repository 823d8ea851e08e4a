using System.Runtime.Versioning;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.IntegrationTests;

/// <summary>
/// What is said when no build of PostgreSQL can be had. The programs on PATH are mocks, and the data is of a version that no
/// machine has. tests/scripts/postgres-builds fetches the real builds.
/// </summary>
[UnsupportedOSPlatform("windows")]
public class ServerBinariesTests
{
    [Fact]
    public async Task Data_of_another_major_version_gets_the_line_that_installs_it()
    {
        await using var lab = LabWithData();

        var errors = (await lab.Start("status").ExitsAsync(1)).Errors;

        Assert.Matches("needs PostgreSQL 99.*\n.*(?i:postgresql).?99", errors);
        Assert.Contains("there is no micromamba, mamba or conda", errors);
    }

    [Fact]
    public async Task Each_installer_is_asked_for_the_version_of_the_data_and_its_error_is_shown()
    {
        await using var lab = LabWithData();
        WriteScript(lab, "bin/micromamba", "echo \"critical $*\" >&2; exit 1");
        lab.Environment["CONDA_EXE"] =
            WriteScript(lab, "elsewhere/conda", "echo 'CondaHTTPError: offline'; echo Try again.; exit 1");
        lab.Environment[ServerBinaries.Variable] = "conda";

        var errors = (await lab.Start("status").ExitsAsync(1)).Errors;

        Assert.Matches(@"micromamba could not fetch it \(.* --override-channels --channel conda-forge postgresql=99\)", errors);
        Assert.Contains("conda could not fetch it (CondaHTTPError: offline)", errors);
        Assert.DoesNotContain("npm", errors);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Root_is_told_which_folder_the_server_account_cannot_enter(bool isNamed)
    {
        Assert.SkipUnless(ServerAccount.IsSeparate, "Only for root does the server run as another account.");
        await using var lab = LabWithData();
        foreach (var program in (string[])["postgres", "initdb", "pg_ctl"])
        {
            WriteScript(lab, $"bin/{program}", "echo 'postgres (PostgreSQL) 99.1'");
        }

        lab.Environment[ServerBinaries.Variable] = isNamed ? Path.Combine(lab.Folder, "bin") : null;

        var errors = (await lab.Start("status").ExitsAsync(1)).Errors;

        Assert.Contains($"has no permission to run programs under {lab.Folder}. ", errors);
        Assert.DoesNotContain("SWEEPCLUSTER_HOME", errors);
    }

    private static Lab LabWithData()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The mocks are shell scripts.");
        var lab = new Lab();
        lab.Home.Create();
        Directory.CreateDirectory(lab.Home.Data);
        File.WriteAllText(Path.Combine(lab.Home.Data, "PG_VERSION"), "99\n");

        var bin = Directory.CreateDirectory(Path.Combine(lab.Folder, "bin")).FullName;
        File.CreateSymbolicLink(Path.Combine(bin, "dotnet"), ChildProcess.Find("dotnet")!);
        lab.Environment["PATH"] = bin;
        lab.Environment["HOME"] = lab.Folder;
        lab.Environment["MAMBA_EXE"] = null;
        lab.Environment["CONDA_EXE"] = null;
        lab.Environment[ServerBinaries.Variable] = null;
        return lab;
    }

    private static string WriteScript(Lab lab, string name, string body)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(lab.Folder, name))!);
        var path = lab.Write(name, $"#!/bin/sh\n{body}\n");
        File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute | UnixFileMode.OtherExecute);
        return path;
    }
}

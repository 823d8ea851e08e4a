using System.Globalization;
using System.Text.RegularExpressions;

namespace SweepCluster.IntegrationTests;

/// <summary>The program as a user meets it.</summary>
public partial class CommandTests
{
    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "sweeps", name + ".yaml");

    [Fact]
    public async Task The_query_in_the_README_answers()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        var query = ReadmeQuery()
            .Match(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "README.md"), Lab.Token))
            .Value;

        await lab.CommandAsync("run", Example("paper-fig3"));
        var rows = (await lab.CommandAsync("sql", query, "--format", "csv"))
            .Output.TrimEnd()
            .Split('\n')
            .Select(line => line.Split(','))
            .ToArray();

        var formula = rows.Where(row => row[1] == "asymptotic")
            .Select(row => (R: row[0], Ratio: double.Parse(row[2], CultureInfo.InvariantCulture)))
            .ToArray();
        Assert.Equal(["r", "method", "ratio", "z"], rows[0]);
        Assert.Equal(
            ("1e-06", 1.0, "5", 0.35),
            (formula[0].R, Math.Round(formula[0].Ratio, 4), formula[^1].R, Math.Round(formula[^1].Ratio, 2))
        );
        Assert.Contains(rows, row => row[1] == "ssa" && row[3] != "");
    }

    [Fact]
    public async Task Plan_and_point_need_no_database()
    {
        await using var lab = new Lab { UsesNewProcesses = true };

        var plan = (await lab.CommandAsync("plan", Example("paper-fig4"), "--json")).Json;
        var point = (await lab.CommandAsync("point", "B=2", "r=0.001", "n=50", "--json")).Json;

        Assert.Equal(80, plan.GetProperty("points").GetInt32());
        Assert.Contains(plan.GetProperty("methods").EnumerateArray(), method => method.GetProperty("skipped").GetInt32() > 0);
        Assert.Equal(18.33450697864826, point.GetProperty("results")[0].GetProperty("log10_mtc").GetDouble(), 1e-9);
        Assert.Contains("5.99968592e1410", (await lab.CommandAsync("point", "B=2", "r=2", "N=5000")).Output);
        Assert.False(Directory.Exists(lab.Home.Home));
    }

    [Fact]
    public async Task The_numbers_are_the_same_with_vector_instructions_switched_off()
    {
        await using var lab = new Lab { UsesNewProcesses = true };
        string[] point = ["point", "B=5", "r=1", "N=20", "--json"];
        var widest = (await lab.CommandAsync(point)).Output;

        foreach (var feature in new[] { "DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic" })
        {
            lab.Environment[feature] = "0";
            Assert.Equal(widest, (await lab.CommandAsync(point)).Output);
        }
    }

    [Fact]
    public async Task Bad_input_exits_2_with_a_message_and_stores_nothing()
    {
        await using var lab = new Lab { UsesNewProcesses = true };
        var bad = lab.Write("bad.yaml", "parameters:\n  B: 2\n  r: [1, 60]\n  N: 50 - r\n");
        (string[] Arguments, string Message)[] cases =
        [
            (["run", bad], "bad.yaml, line 4: N is -10 at B = 2, r = 60"),
            (["submit", bad + ".missing"], "no such file"),
            (["run", bad, "--threads", "0"], "from 1 to"),
            (["point", "B=2", "r=1"], "B=2 r=0.1 N=50"),
            (["status", "--db", "nonsense"], "postgresql://"),
            (["runn"], "--help"),
        ];

        foreach (var (arguments, message) in cases)
        {
            var command = await lab.Start(arguments).ExitsAsync(2);
            Assert.Contains(message, command.Errors);
            Assert.DoesNotContain("   at ", command.Errors);
            Assert.Empty(command.Output);
        }

        Assert.False(Directory.Exists(lab.Home.Home));
    }

    [Fact]
    public async Task Failed_points_exit_1()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        lab.UsesNewProcesses = true;

        var run = await lab.Start(
                "run",
                lab.Write("wild.yaml", "parameters: {B: [2, 1e308], r: 1, N: 50}\nmethods: [exact]"),
                "--json"
            )
            .ExitsAsync(1);

        Assert.Equal(
            ("failed", 1),
            (run.Json.GetProperty("state").GetString(), run.Json.GetProperty("failed_results").GetInt32())
        );
    }

    [Fact]
    public async Task A_name_stays_text_in_SQL_CSV_JSON_and_the_terminal()
    {
        const string Name = "=x'; drop table-- [red]\"<b>\", ../é";
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync(Name, "parameters: {B: 2, r: 1, N: 50}");
        const string Query = "select sweep, k, -1 as minus, z, params, true as yes from sweep.surfaces";

        var json = (await lab.CommandAsync("sql", Query, "--format", "json")).Json[0];

        Assert.Equal(
            (Name, "Infinity", -1, 50),
            (
                json.GetProperty("sweep").GetString(),
                json.GetProperty("k").GetString(),
                json.GetProperty("minus").GetInt32(),
                json.GetProperty("params").GetProperty("N").GetInt32()
            )
        );
        Assert.Contains(
            $"\"'{Name.Replace("\"", "\"\"")}\",Infinity,-1,,",
            (await lab.CommandAsync("sql", Query, "--format", "csv")).Output
        );
        Assert.Contains(Name, (await lab.CommandAsync("status")).Output);
        Assert.Contains("deleted", (await lab.CommandAsync("delete", Name)).Output);
        Assert.Contains("no sweep named", (await lab.Start("status", Name).ExitsAsync(2)).Errors);
    }

    [GeneratedRegex("select r, method, ratio, z from [^\"]+")]
    private static partial Regex ReadmeQuery();
}

using System.Text.Json;

namespace SweepCluster.IntegrationTests;

/// <summary>What a script finds on stdout when something is wrong.</summary>
public class JsonErrorTests
{
    [Fact]
    public async Task An_error_is_one_object_with_its_code_and_place()
    {
        await using var lab = new Lab { UsesNewProcesses = true };
        lab.Write("a.yaml", "parameters: {B: 2, r: 1, N: 50}\nmetods: [ssa]");
        lab.Write("b.yaml", "points: b.csv");
        lab.Write("b.csv", "B,r,N\n2,1,50\n2,x,50");
        async Task<(string?, string?, string)> RefusalAsync(params string[] arguments)
        {
            var command = await lab.Start([.. arguments, "--json"]).ExitsAsync(2);
            var error = command.Json.GetProperty("error");
            Assert.Equal($"error: {error.GetProperty("message")}\n", command.Messages);
            return (error.GetProperty("code").GetString(), error.GetProperty("file").GetString(), $"{error.GetProperty("line")}");
        }

        Assert.Equal(("unknown_key", "a.yaml", "2"), await RefusalAsync("plan", "a.yaml"));
        Assert.Equal(("bad_value", "b.csv", "3"), await RefusalAsync("plan", "b.yaml"));
        Assert.Equal(("bad_argument", "a.yaml", ""), await RefusalAsync("plan", "a.yaml", "--set", "N"));
        Assert.Equal(("missing_parameter", null, ""), await RefusalAsync("point", "B=2"));
        Assert.Equal(("bad_argument", null, ""), await RefusalAsync("run", "a.yaml", "--threads", "0"));
        Assert.Equal(
            ("missing_file", "postgresql://ann:***@host/db", ""),
            await RefusalAsync("plan", "postgresql://ann:secret@host/db")
        );
        Assert.Empty((await lab.Start("plan", "a.yaml").ExitsAsync(2)).Output);
    }

    [Fact]
    public async Task An_error_after_some_rows_starts_no_second_document()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        lab.UsesNewProcesses = true;

        var query = await lab.Start("sql", "select 1/(3 - i) from generate_series(1, 5) i", "--json").ExitsAsync(2);

        Assert.StartsWith("[", query.Output);
        Assert.DoesNotContain("error", query.Output);
        Assert.Contains("division by zero", query.Errors);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("point")]
    [InlineData("run")]
    [InlineData("submit")]
    public async Task Notes_come_with_their_codes(string command)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var file = lab.Write("a.yaml", "model: {events: [{jump: 1, rate: 1 + n}]}\nparameters: {d: 1}\ntarget: 5");

        var json = (await lab.CommandAsync(command, file, "--json")).Json;

        Assert.StartsWith("Nothing reads", json.GetProperty("notes")[0].GetString());
        Assert.Equal("unused_parameter", json.GetProperty("note_codes").EnumerateArray().Single().GetString());
    }

    [Fact]
    public async Task The_reasons_of_results_come_with_their_codes()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var file = lab.Write(
            "a.yaml",
            """
            model: {events: [{jump: 1, rate: 1}], interventions: [{when: n == 1, set: 2}, {when: n == 2, set: 1}]}
            target: 5
            methods: [exact, asymptotic]
            """
        );
        string[] expected = ["endless_cascade", "unsupported_model"];
        static string[] Codes(JsonElement rows) => [.. rows.EnumerateArray().Select(row => $"{row.GetProperty("code")}")];

        var run = await lab.Start("run", file, "--json").ExitsAsync(1);
        var plan = await lab.CommandAsync("plan", file, "--json");
        var point = await lab.Start("point", file, "--json").ExitsAsync(1);

        Assert.Equal(expected, Codes(run.Json.GetProperty("outcomes")));
        Assert.Equal(expected, Codes(point.Json.GetProperty("results")));
        Assert.Equal(expected[1..], Codes(plan.Json.GetProperty("methods")[1].GetProperty("examples")));
        Assert.Equal(expected, await lab.QueryAsync<string>("select code from sweep.results order by 1"));
    }
}

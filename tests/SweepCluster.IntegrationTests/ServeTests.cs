using System.Text.Json;

namespace SweepCluster.IntegrationTests;

/// <summary>What the packages for Python and R rest on, without either language.</summary>
public class ServeTests
{
    private const string Founders = """
        model:
          species: [J, A]
          define: {half: J/2}
          events:
            - {reaction: A -> A + J, rate: B*A^2/(A + N)}
            - {reaction: J -> A, rate: 2*J}
            - {reaction: J ->, rate: J}
            - {reaction: A ->, rate: A}
        parameters: {B: 4, N: 4}
        start: {A: 3}
        target: J + A >= 12
        failure: J + A == 0
        methods:
          exact: {horizons: [5], quantiles: [0.5]}
          ssa: {samples: 200, horizons: [5]}
        outputs:
          sensitivity:
          qsd:
          distribution: {times: [1]}
          prehistory: {times: [0, 1]}
          ensemble: {times: [0, 1], runs: 50}
          trajectories: {runs: 2}
        """;

    [Fact]
    public async Task A_point_has_the_rows_that_a_stored_sweep_exports()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var file = lab.Write("founders.yaml", Founders);
        await lab.RunAsync("founders", Founders);

        var views = (await lab.CommandAsync("point", file, "--json")).Json.GetProperty("views");

        var filled = 0;
        foreach (var view in views.EnumerateObject())
        {
            var path = Path.Combine(lab.Folder, view.Name + ".json");
            var said = (await lab.CommandAsync("export", "founders", "--view", view.Name, "--out", path)).Errors;
            var exported = JsonSerializer.Deserialize<JsonElement>(await File.ReadAllTextAsync(path, Lab.Token));
            var columns = view.Value.EnumerateArray().ToList();
            var rows = Enumerable
                .Range(0, columns[0].GetProperty("values").GetArrayLength())
                .Select(i => Line(columns.Select(each => ($"{each.GetProperty("name")}", each.GetProperty("values")[i]))));
            Assert.Equal(
                exported
                    .EnumerateArray()
                    .Select(row => Line(row.EnumerateObject().Select(each => (each.Name, each.Value))))
                    .Order(),
                rows.Order()
            );
            Assert.Equal(view.Name == "results", said.Contains("the risks with --view risks"));
            filled += rows.Any() ? 1 : 0;
        }

        Assert.Equal(11, filled);
    }

    [Fact]
    public async Task It_answers_each_request_outlives_bad_ones_and_ends_with_its_input()
    {
        await using var lab = new Lab();
        using var server = Child.StartProcess(Child.Program, new(["serve"], [], lab.Folder));
        async Task<JsonElement> AskAsync(string line)
        {
            await server.StandardInput.WriteLineAsync(line);
            while (true)
            {
                var message = JsonSerializer.Deserialize<JsonElement>((await server.StandardOutput.ReadLineAsync(Lab.Token))!);
                if (message.TryGetProperty("result", out var answer) || message.TryGetProperty("error", out answer))
                {
                    return answer;
                }
            }
        }

        Task<JsonElement> PlanAsync(string text) =>
            AskAsync($$$"""{"arguments": ["plan", "given.yaml"], "files": {"given.yaml": "{{{text}}}"}}""");

        Assert.Equal("bad_argument", (await AskAsync("plan")).GetProperty("code").GetString());
        Assert.Equal("bad_argument", (await AskAsync("""{"arguments": ["worker"]}""")).GetProperty("code").GetString());
        Assert.Equal(2, (await PlanAsync(@"seed: 1\nmetods: []")).GetProperty("line").GetInt32());
        Assert.Equal(2, (await PlanAsync("parameters: {B: 2, r: 1, N: [10, 20]}")).GetProperty("points").GetInt32());
        server.StandardInput.Close();
        await server.WaitForExitAsync(Lab.Token);
    }

    // The database works out powers of ten, and may differ in their last digits.
    private static string Line(IEnumerable<(string Name, JsonElement Value)> cells) =>
        string.Join(
            ' ',
            cells.Select(cell =>
                $"{cell.Name}={(cell.Value.ValueKind == JsonValueKind.Number ? $"{cell.Value.GetDouble():G10}" : cell.Value)}"
            )
        );
}

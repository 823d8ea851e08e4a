using System.Globalization;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

/// <summary>The SQL of docs/tasks/sql.md, run as it stands there.</summary>
public class RecipeTests
{
    [Fact]
    public async Task The_recipes_for_mean_times_give_what_they_promise()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var recipes = await RunSweepOfAsync(lab, "demo");
        Assert.Equal(4, recipes.Count);

        var slice = await NumbersAsync(lab, recipes[0]);
        var pivot = await NumbersAsync(lab, recipes[1]);
        Assert.Equal(26, pivot.Count);
        Assert.Equal(pivot.Where(row => row[0] == 40).Select(row => row[1]), slice.Select(row => row[0]));
        Assert.All(pivot.Where(row => row[0] == 40).Zip(slice), pair =>
            Assert.Equal(pair.First[2], Math.Log10(pair.Second[1]), 1e-12)
        );

        var off = await NumbersAsync(lab, recipes[2]);
        Assert.InRange(off.Count, 1, 25);
        Assert.Equal(
            pivot.Where(row => Math.Abs(Math.Pow(10, row[3] - row[2]) - 1) > 0.1).Select(row => row[..2]),
            off.Select(row => row[..2])
        );

        var crossings = await NumbersAsync(lab, recipes[3]);
        Assert.Equal([20, 40], crossings.Select(row => row[0]));
        await lab.RunAsync(
            "check",
            $"parameters: {{B: 5, N: [20, 40], r: 'if(N == 20, {crossings[0][1]:R}, {crossings[1][1]:R})'}}"
        );
        Assert.All(
            await lab.QueryAsync<double>("select mtc from sweep.results where sweep = 'check' and method = 'exact'"),
            time => Assert.InRange(time, 900, 1100)
        );
    }

    [Fact]
    public async Task The_recipes_for_chances_give_what_they_promise()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var recipes = await RunSweepOfAsync(lab, "founders");
        Assert.Equal(4, recipes.Count);

        var chances = (await NumbersAsync(lab, recipes[0])).Chunk(2).ToList();
        Assert.Equal([4, 8], chances.Select(pair => pair[0][0]));
        Assert.All(chances, pair => Assert.Equal(pair[0][1], pair[1][1], 4 * pair[1][2]));

        // More than half of the successes come by the horizon exactly if the median lies before it.
        var risks = await NumbersAsync(lab, recipes[1]);
        Assert.Equal(chances.Zip(risks, (pair, row) => row[1] > pair[0][1] / 2), risks.Select(row => row[2] < 5));
        Assert.Equal([4, 8], risks.Select(row => row[0]));

        var most = await lab.QueryAsync<(double, string Parameter, double Elasticity)>(recipes[2]);
        Assert.Equal(["B", "B"], most.Where(row => row.Elasticity > 0).Select(row => row.Parameter));

        // A run that has succeeded keeps its 15 adults.
        var sizes = (await NumbersAsync(lab, recipes[3])).FindAll(row => row[1] == 5);
        Assert.Equal([4, 8], sizes.Select(row => row[0]));
        Assert.All(sizes.Zip(risks), pair => Assert.InRange(pair.First[2], 15 * pair.Second[1], 15 * (1 - pair.First[3])));
    }

    // Returns the recipes that read it.
    private static async Task<List<string>> RunSweepOfAsync(Lab lab, string name)
    {
        var blocks = ManualPage.Blocks("docs/tasks/sql.md").ToList();
        await lab.RunAsync(name, blocks.Single(block => block.File == $"{name}.yaml").Text);
        return [.. from block in blocks where block.Language == "sql" && block.Text.Contains($"'{name}'") select block.Text];
    }

    private static async Task<List<double[]>> NumbersAsync(Lab lab, string query)
    {
        static double Parse(string? text) => double.Parse(text ?? "NaN", CultureInfo.InvariantCulture);
        var numbers = new List<double[]>();
        await ReadOnlyQuery.RunAsync(
            await lab.DatabaseAsync(),
            query,
            (columns, rows) =>
                numbers.AddRange(rows.Select(row => row.Where((_, i) => columns[i].IsNumeric).Select(Parse).ToArray())),
            Lab.Token
        );
        return numbers;
    }
}

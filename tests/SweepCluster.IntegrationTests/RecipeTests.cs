using System.Globalization;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

/// <summary>The SQL of docs/sql.md, run as it stands there.</summary>
public class RecipeTests
{
    [Fact]
    public async Task Every_recipe_gives_what_it_promises()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var blocks = ManualPage.Blocks("docs/sql.md").ToList();
        await lab.RunAsync("demo", blocks.Single(block => block.File == "demo.yaml").Text);
        var recipes = blocks.Where(block => block.Language == "sql").Select(block => block.Text).ToList();
        Assert.Equal(5, recipes.Count);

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

        var colleague = $"colleague_{Guid.NewGuid():N}";
        await lab.ExecuteAsync(recipes[4].Replace("colleague", colleague));
        Assert.True(await lab.ScalarAsync<bool>($"select has_table_privilege('{colleague}', 'sweep.results', 'select')"));
    }

    private static async Task<List<double[]>> NumbersAsync(Lab lab, string query)
    {
        static double Parse(string? text) => double.Parse(text!, CultureInfo.InvariantCulture);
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

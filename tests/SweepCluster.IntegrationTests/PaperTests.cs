using System.Text.RegularExpressions;

namespace SweepCluster.IntegrationTests;

public partial class PaperTests
{
    [Fact]
    public async Task One_command_redraws_the_figures_and_measures_what_the_manual_states()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        // The real files, with fewer samples and without the two expensive simulations.
        foreach (var name in Enumerable.Range(1, 4).Select(figure => $"paper-fig{figure}.yaml"))
        {
            var text = await File.ReadAllTextAsync(Checkout.PathOf($"sweeps/{name}"), Lab.Token);
            lab.Write(
                name,
                Simulations().Replace(text, "") + (Simulations().IsMatch(text) ? "  crossings: {samples: 200}\n" : "")
            );
        }

        var command = await lab.CommandAsync("paper", "--sweeps", lab.Folder, "--out", lab.Folder, "--json");

        var manual = await File.ReadAllTextAsync(Checkout.PathOf("docs/tutorials/paper.md"), Lab.Token);
        var claims = command
            .Json.GetProperty("claims")
            .EnumerateArray()
            .ToLookup(
                claim => $"{claim.GetProperty("says")}".Contains("Monte Carlo"),
                claim => $"{claim.GetProperty("measured")}"
            );
        Assert.Equal(8, claims[false].Count());
        Assert.All(claims[false], measured => Assert.Contains(measured, manual));
        Assert.Contains("crossings at 112 of them", claims[true].Single());

        string[][] labels =
        [
            ["n₃ = 2441", "n₁ = 2.34"],
            ["exact", "boundary layer"],
            ["1 / (2πγ)"],
            ["simulated: crossings"],
        ];
        Assert.All(labels, (words, i) =>
            Assert.Superset(words.ToHashSet(), ReportTests.TextOf(Path.Combine(lab.Folder, $"fig{i + 1}.svg")))
        );
        Assert.Contains("--sweeps", (await lab.Start("paper", "--out", "x", "--sweeps", "nowhere").ExitsAsync(2)).Errors);
    }

    [GeneratedRegex(@"(?m)^  (?:ssa|crossings|splitting):.*\n")]
    private static partial Regex Simulations();
}

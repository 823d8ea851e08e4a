using System.Text.Json;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Sweep files with tables, which are named a.csv, b.csv and so on.</summary>
internal static class ArraySamples
{
    public const string Sites = "site,area\nwood,2\nfen,5\ndune,3\n";
    public const string Moves = "from,wood,fen,dune\nwood,0,0.5,0\nfen,0.25,0,0.125\ndune,0,1,0\n";

    public const string Patches = """
        tables: {site: a.csv, D: b.csv}
        model:
          species: ["n[site]"]
          events:
            - {for: i in site, reaction: "n[i] -> 2 n[i]", rate: "1.5*n[i]*max(0, 1 - n[i]/area[i])"}
            - {for: i in site, reaction: "n[i] ->", rate: "n[i]"}
            - {for: "i in site, j in site", where: i != j, reaction: "n[i] -> n[j]", rate: "m*D[i, j]*n[i]*(n[j] < area[j])"}
        parameters: {m: 0.5}
        start: {"n[i]": "area[i]"}
        target: sum(n) == 0

        """;

    public static SweepDefinition Parse(string yaml, params string[] tables)
    {
        var files = tables.Index().ToDictionary(each => $"{(char)('a' + each.Index)}.csv", each => each.Item);
        return SweepParser.Parse(yaml, "arrays", new([], ModelText: JsonSerializer.Serialize(files)));
    }

    public static Problem ProblemOf(string yaml, params string[] tables) => Parse(yaml, tables).Grid.Points(0, 1).Single().Problem;

    public static async Task<UnitOutput[]> RunAsync(string yaml, params string[] tables) =>
        [.. (await new SinglePoint(Parse(yaml, tables), Support.Token).ComputeAsync(_ => null)).Item2];
}

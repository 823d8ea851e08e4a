using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.IntegrationTests;

/// <summary>What the manual states outside its examples.</summary>
public class ManualFactTests
{
    private static readonly Dictionary<string, Features> Columns = new()
    {
        ["Own rates"] = Features.OwnModel,
        ["Jumps that read the size, catastrophes"] = Features.VaryingJumps,
        ["Several species"] = Features.SeveralSpecies,
        ["A condition as target"] = Features.ConditionTarget,
        ["`failure`"] = Features.Failure,
        ["Switching environment"] = Features.Environment,
        ["Noise"] = Features.Noise,
        ["Seasons"] = Features.Seasons,
        ["Trends"] = Features.Trend,
        ["Interventions"] = Features.Interventions,
        ["Steps"] = Features.Steps,
        ["`start_from: qsd`"] = Features.QsdStart,
    };

    [Fact]
    public void The_table_of_methods_says_what_each_declares()
    {
        var rows = ReadTable("## What each method can do");
        var features = rows[0][1..].Select(heading => Columns[heading]).ToArray();
        Features Stated(string[] row) => features.Where((_, i) => row[i + 1] != "no").Aggregate(Features.None, (x, y) => x | y);

        var stated = rows[2..].SelectMany(row => row[0].Split(", "), (row, name) => (name.Trim('`'), Stated(row)));

        Assert.Equal(Features.All | Features.QsdStart, features.Aggregate((x, y) => x | y));
        Assert.Equal(
            MethodCatalog.All.Concat(MethodCatalog.Outputs).Select(each => (each.Name, each.Supports)).Order(),
            stated.Order()
        );
    }

    [Fact]
    public void The_table_of_quantities_says_what_each_method_declares_and_gives()
    {
        var rows = ReadTable("## What each method gives")[2..];
        var stated =
            from row in rows
            from name in row[0].Split(", ")
            from column in row[1].Split(", ")
            select $"{name.Trim('`')} {column.Trim('`')}";
        var declared =
            from method in MethodCatalog.All
            from quantity in method.Quantities
            select $"{method.Name} {quantity.Column()}";
        var problems = new[] { "", "start: 3\nfailure: 0" }
            .Select(question => SweepParser.Parse($"parameters: {{B: 5, r: 0.5, N: 20}}\n{question}", "x"))
            .Select(sweep => sweep.Grid.Points(0, 1, Lab.Token).Single().Analysis)
            .ToArray();
        var given =
            from method in MethodCatalog.All
            from problem in problems
            let estimate = new MethodRequest(method, MethodSettings.Defaults).Answer(problem, stream: default)
            from quantity in Quantities.All
            where estimate[quantity] is not null
            select $"{method.Name} {quantity.Column()}";

        Assert.Equal(declared.Order(), stated.Order());
        Assert.Equal(declared.Order(), given.Distinct().Order());
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        static string Anchor(string heading) =>
            Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');

        var broken =
            from page in ManualPage.All.Select(Checkout.PathOf)
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)(?<file>[^)#]*)(?:#(?<anchor>[^)]*))?\)")
            let file = link.Groups["file"].Length == 0
                ? page
                : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["file"].Value)
            let anchor = link.Groups["anchor"].Value
            where
                !Path.Exists(file)
                || (anchor != "" && !File.ReadLines(file).Any(line => line.StartsWith('#') && Anchor(line) == anchor))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    private static string[][] ReadTable(string heading) =>
        [
            .. File.ReadLines(Checkout.PathOf("docs/reference/methods.md"))
                .SkipWhile(line => line != heading)
                .SkipWhile(line => !line.StartsWith('|'))
                .TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries)),
        ];
}

using System.CommandLine;
using SweepCluster.Cli.Commands;

namespace SweepCluster.IntegrationTests;

/// <summary>What users' scripts depend on. Contract.txt may grow, by tests/scripts/accept, and never loses a line.</summary>
public class ContractTests
{
    // Columns are numbered, because select * and union depend on their order.
    private const string Columns = """
        select format('sweep.%s %s %s %s', table_name, to_char(ordinal_position, 'FM00'), column_name, udt_name)
        from information_schema.columns where table_schema = 'sweep'
        """;

    [Fact]
    public async Task Commands_flags_and_view_columns_are_those_that_were_promised()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        var path = Checkout.PathOf("tests/SweepCluster.IntegrationTests/Contract.txt");
        var promised = await File.ReadAllLinesAsync(path, Lab.Token);

        string[] actual = [.. Describe("sweepcluster", CommandTree.Root), .. await lab.QueryAsync<string>(Columns)];

        string[] lost = [.. promised.Except(actual)],
            added = [.. actual.Except(promised)];
        Assert.True(lost.Length == 0, $"Users' scripts depend on these, which are gone or changed:\n{string.Join('\n', lost)}");
        if (Checkout.IsAccepting)
        {
            await File.WriteAllTextAsync(path, string.Join('\n', actual.Order(StringComparer.Ordinal)) + "\n", Lab.Token);
            return;
        }

        Assert.True(added.Length == 0, $"To promise these too, run tests/scripts/accept:\n{string.Join('\n', added)}");
    }

    [Fact]
    public async Task Every_column_of_every_view_is_explained()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();

        Assert.Empty(
            await lab.QueryAsync<string>(
                $"{Columns} and col_description((table_schema || '.' || table_name)::regclass, ordinal_position::int) is null"
            )
        );
    }

    [Fact]
    public void The_manual_names_every_command_and_flag()
    {
        var page = File.ReadAllText(Checkout.PathOf("docs/reference/commands.md"));

        var words = Describe("sweepcluster", CommandTree.Root).SelectMany(line => line.Split(' ')).Distinct();

        Assert.All(words.Where(word => word.Length > 2 && char.IsLower(word[^1])), word => Assert.Contains(word, page));
    }

    private static IEnumerable<string> Describe(string path, Command command) =>
        [
            path,
            .. command.Arguments.Select(each =>
                $"{path} {(each.Arity.MinimumNumberOfValues == 0 ? $"[{each.Name}]" : each.Name)}"
            ),
            .. from option in command.Options
            from name in option.Aliases.Where(alias => alias.StartsWith('-')).Prepend(option.Name)
            select $"{path} {name}{(option.Arity.MinimumNumberOfValues > 0 ? " VALUE" : "")}",
            .. command.Subcommands.SelectMany(each => Describe($"{path} {each.Name}", each)),
        ];
}

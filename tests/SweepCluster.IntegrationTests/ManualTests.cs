using System.Text.RegularExpressions;
using SweepCluster.Cli.Commands;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>
/// The manual's examples, page by page, in a folder that has the example sweeps and the files that the page shows.
/// </summary>
public partial class ManualTests
{
    private const double QuickSeconds = 60;

    public static TheoryData<string> Pages => [.. ManualPage.All];

    [Fact]
    public void Calls_are_found_as_a_shell_would_find_them()
    {
        const string Text = """
            # sweepcluster in a comment
            A=1 sweepcluster run a.yaml \
                --set 'r=[1, 2]'   # why
            cd sweepcluster && dotnet run -c Release --project src/SweepCluster.Cli -- sql "select 'a;b'
              > 1" > out.csv
            psql "$(sweepcluster db url)"
            """;

        Assert.Equal(
            ["run|a.yaml|--set|r=[1, 2]>", "sql|select 'a;b'\n  > 1>out.csv", "db|url>"],
            ManualPage.Calls(new("", "sh", null, Text)).Select(call => $"{string.Join('|', call.Arguments)}>{call.OutputFile}")
        );
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_sweep_plans_and_every_command_line_parses(string page)
    {
        await using var lab = new Lab { UsesNewProcesses = true };

        var (sweeps, calls) = LayOut(lab, page);

        Assert.All(sweeps, path =>
        {
            Assert.True(Planner.Survey(SweepParser.Load(path), Lab.Token).Points > 0);
            Assert.True(SchemaTests.Allows(File.ReadAllText(path)), "The JSON Schema refuses it.");
        });
        Assert.All(calls.Where(call => !call.NeedsShell), call => Assert.Empty(CommandTree.Parse(call.Arguments).Errors));

        // Running them takes minutes, so .ci/run asks for it in a step of its own.
        if (Environment.GetEnvironmentVariable("SWEEPCLUSTER_RUN_EXAMPLES") == "1")
        {
            await RunThoseThatAreQuickAsync(lab, sweeps, calls);
        }
    }

    private static async Task RunThoseThatAreQuickAsync(Lab lab, List<string> sweeps, List<Call> calls)
    {
        var slow = new HashSet<string>();
        var stored = new HashSet<string>();
        Child? worker = null;
        foreach (var call in calls.Where(IsSelfContained))
        {
            var arguments = call.Arguments;
            var command = arguments[0];
            if (command is "run" or "submit")
            {
                var parsed = CommandTree.Parse(arguments);
                var path = Path.Combine(lab.Folder, parsed.GetValue(CommonArguments.File)!);
                var sweep = SweepParser.Load(path, parsed.GetValue(CommonArguments.Set) ?? []);
                (IsQuick(sweep) ? stored : slow).Add(sweep.Name);
            }

            // A page may go on from an example sweep that another page ran.
            foreach (var name in arguments.Skip(1).SelectMany(word => word.Split('\'')).Except(stored).Except(slow).ToList())
            {
                var path = Path.Combine(lab.Folder, "sweeps", name + ".yaml");
                if (!File.Exists(path))
                {
                    continue;
                }

                if (IsQuick(SweepParser.Load(path)))
                {
                    stored.Add(name);
                    await lab.CommandAsync("run", path);
                }
                else
                {
                    slow.Add(name);
                }
            }

            if (command != "plan" && arguments.Any(word => slow.Contains(Path.GetFileNameWithoutExtension(word))))
            {
                TestContext.Current.TestOutputHelper!.WriteLine($"Too slow to run: {string.Join(' ', arguments)}");
                continue;
            }

            worker ??= command is "submit" or "wait" or "resume" ? await lab.ReadyAsync(lab.Start("worker")) : null;
            var output = (await lab.CommandAsync(arguments)).Output;
            if (call.OutputFile is not null)
            {
                lab.Write(call.OutputFile, output);
            }
        }

        foreach (var path in sweeps)
        {
            var sweep = SweepParser.Load(path);
            if (!stored.Contains(sweep.Name) && IsQuick(sweep))
            {
                await lab.CommandAsync("run", path);
            }
        }
    }

    private static bool IsQuick(SweepDefinition sweep) => Planner.Survey(sweep, Lab.Token).Seconds < QuickSeconds;

    // Not those that run until they are stopped, nor any that names another machine.
    private static bool IsSelfContained(Call call) =>
        !call.NeedsShell
        && call.Arguments is [not ("worker" or "ui"), ..]
        && !call.Arguments.Any(word => word.StartsWith("--db", StringComparison.Ordinal));

    private static (List<string> Sweeps, List<Call> Calls) LayOut(Lab lab, string page)
    {
        Directory.CreateDirectory(Path.Combine(lab.Folder, "sweeps"));
        foreach (var path in Directory.GetFiles(Checkout.PathOf("sweeps")))
        {
            File.Copy(path, Path.Combine(lab.Folder, "sweeps", Path.GetFileName(path)));
        }

        var sweeps = new List<string>();
        var calls = new List<Call>();
        foreach (var block in ManualPage.Blocks(page))
        {
            if (block.IsShell)
            {
                calls.AddRange(ManualPage.Calls(block));
            }
            else if (
                block.Language is "yaml" or "yml"
                    ? !OtherYaml().IsMatch(block.Text)
                    : block is { Language: "json", File: not null }
            )
            {
                // A fragment, such as methods alone, is tried at one easy point.
                var text = block.Text + (NamesPoints().IsMatch(block.Text) ? "" : "parameters: {B: 5, r: 1, N: 20}\n");
                sweeps.Add(lab.Write(block.File ?? $"line-{block.Place.Split(':')[1]}.yaml", text));
            }
            else if (block.File is { } name)
            {
                lab.Write(name, block.Text);
            }
        }

        return (sweeps, calls);
    }

    [GeneratedRegex(@"(?m)^(?:apiVersion|services|resources|images):")]
    private static partial Regex OtherYaml();

    [GeneratedRegex(@"(?m)^(?:parameters|points|model):|\A\{")]
    private static partial Regex NamesPoints();
}

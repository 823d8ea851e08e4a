using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Sweeps;

public sealed class LimitTests : IDisposable
{
    private const string Head = "parameters:\n  B: 2\n  N: 50\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sweepcluster-limits-");

    [Fact]
    public void Past_each_limit_the_refusal_says_so_and_has_allocated_under_256_MB_in_all()
    {
        Write("tall.csv", "r\n" + Lines(1_000_000, _ => "1"));
        Write("wide.csv", "r" + new string(',', 15_000_000));
        Write("large.csv", new string(' ', 17 << 20));
        Write("broad.csv", "r" + string.Concat(Enumerable.Range(0, 200).Select(i => $",x{i}")));
        (string Text, string Message)[] cases =
        [
            (new string('#', 5 << 20), "limit of 4 MB"),
            ($"a: {new string('[', 4_000_000)}", "limit of 32 levels"),
            ("a0: &a0 1\n" + Lines(12, i => $"a{i}: &a{i} [{Lines(9, _ => $" *a{i - 1} ,")} 1]"), "limit of a million values"),
            ($"a: [&a {new string('x', 2000)}{Lines(9000, _ => " , *a")} ]", "expanded, the file is over the limit of 4 MB"),
            ("a0: &a0 1\n" + Lines(40, i => $"a{i}: &a{i} [*a{i - 1} ]"), "limit of 32 levels"),
            ($"{Head}  r: 1{Lines(500_000, _ => "   +1")}", "limit of 2000 characters"),
            ($"{Head}  r: {new string('(', 900)}1{new string(')', 900)}", "limit of 64 levels"),
            ($"{Head}  r: 1\n{Lines(30, i => $"  x{i}: [0, 1]")}", "1073741824 points, over the limit of 1e9"),
            (
                $"{Head}  r: 1\n{Lines(40, i => $"  x{i}: [0, {{from: 1, to: 2, count: 9e5, scale: log}}]")}",
                "over the limit of 1e9"
            ),
            ($"{Head}  r: 1\n{Lines(200, i => $"  x{i}: 1")}", "limit of 100"),
            ($"{Head}  r: [0, {{from: 1, to: 2, count: 1e7}}]", "limit of a million values"),
            ($"{Head}  r: 1\n{Lines(33, i => $"  x{i}: {{from: 0, to: 1}}")}sample: {{sobol: 8}}", "limit of 32 for sobol"),
            ($"{Head}points: tall.csv", "limit of a million lines"),
            ($"{Head}points: wide.csv", "limit of 100,000 characters"),
            ($"{Head}points: broad.csv", "limit of 200 columns"),
            ($"{Head}points: large.csv", "limit of 16 MB"),
        ];

        Assert.All(cases, each =>
        {
            var path = Write("big.yaml", each.Text);
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Contains(each.Message, Assert.Throws<SweepFileException>(() => SweepParser.Load(path)).Message);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 256 << 20);
        });
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(1, count).Select(i => line(i) + "\n"));

    private string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(folder.FullName, name), text);
        return Path.Combine(folder.FullName, name);
    }
}

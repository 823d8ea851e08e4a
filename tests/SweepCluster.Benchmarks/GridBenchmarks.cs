using System.Diagnostics;
using Dapper;

namespace SweepCluster.Benchmarks;

internal static class GridBenchmarks
{
    public static Task MillionPointsAsync(Bench bench) => RunAsync(bench, millions: 1);

    public static async Task TenMillionPointsAsync(Bench bench)
    {
        double one;
        await using (var other = await Bench.StartAsync())
        {
            one = await RunAsync(other, millions: 1);
        }

        Console.WriteLine($"ten million take {await RunAsync(bench, millions: 10) / one:F1} times as long as one");
    }

    /// <summary>From the start of <c>run</c> to the first row in the views, with the database up.</summary>
    public static async Task FirstResultsAsync(Bench bench)
    {
        async Task<double> WaitAsync(string file)
        {
            Process? process = null;
            var seconds = await Bench.TimeAsync(() =>
            {
                process = bench.Start("run", file);
                return bench.UntilAsync("exists (select from sweep_store.points)");
            });
            process!.Kill();
            await bench.RunAsync("delete", Path.GetFileNameWithoutExtension(file));
            return seconds;
        }

        var one = await WaitAsync(bench.Write("one.yaml", "parameters: {B: 2, r: 1, N: 50}"));
        var many = await WaitAsync(WriteGrid(bench, millions: 10));
        Console.WriteLine($"first results: of one point {one:F2} s, of ten million {many:F2} s, {many / one:F2} times as long");
    }

    /// <summary>The Allee model's rates built in, and written out as one's own model.</summary>
    public static async Task OwnModelAsync()
    {
        const string Grid = """
            parameters:
              B: {from: 2, to: 11.9, step: 0.1}
              N: {from: 2, to: 200, step: 2}
              r: {from: 1e-6, to: 1, count: 30, scale: log}
            methods: exact
            start: round(r)
            target: round(4*N/(B - 1)) + 50

            """;
        const string Own = "model: {events: [{jump: 1, rate: r + B*n^2/(n + N)}, {jump: -1, rate: n}]}";

        // Each in an empty database, or the second would look up all its points among those of the first.
        static async Task<double> MicrosecondsAsync(string name, string text)
        {
            await using var bench = await Bench.StartAsync();
            await bench.RunAsync("run", bench.Write($"{name}.yaml", text), "--threads", "1");
            var query =
                $"select 1e6 * extract(epoch from finished_at - submitted_at) / points from sweep.sweeps where name = '{name}'";
            return await bench.ScalarAsync<double>(query);
        }

        var builtIn = await MicrosecondsAsync("built-in", Grid);
        var own = await MicrosecondsAsync("own", Grid + Own);
        Console.WriteLine(
            $"exact, a point of a grid: built in {builtIn:F1} µs, one's own {own:F1} µs, {own / builtIn:F2} times as long"
        );
    }

    private static string WriteGrid(Bench bench, int millions) =>
        bench.Write(
            "grid.yaml",
            $$"""
            parameters:
              B: {from: 2, to: 11.9, step: 0.1}
              N: {from: 2, to: 200, step: 2}
              r: {from: 1e-6, to: 1, count: {{100 * millions}}, scale: log}
            """
        );

    private static async Task<double> RunAsync(Bench bench, int millions)
    {
        var copy = await PlainCopyAsync(bench, 2_000_000);
        var (whole, megabytes) = await bench.RunAsync("run", WriteGrid(bench, millions));
        var seconds = await bench.ScalarAsync<double>("select extract(epoch from finished_at - submitted_at) from sweep.sweeps");
        Console.WriteLine($"a plain COPY of two million keyed rows: {copy:F2} s");
        Console.WriteLine(
            $"{millions} million points, exact and asymptotic: {seconds:F1} s from submission to surfaces, "
                + $"{seconds / copy:F1} times the COPY; the whole command {whole:F1} s, in {megabytes:F0} MB"
        );

        const string Query = "select sum(log10_mtc) from sweep.results where sweep = 'grid'";
        var scan = await Bench.TimeAsync(() => bench.ScalarAsync<double>(Query));
        var slice = await Bench.TimeAsync(() => bench.ScalarAsync<double>($"{Query} and b = 5 and n = 50"));
        var plan = await bench.ScalarAsync<string>($"explain (format json) {Query} and b = 5 and n = 50");
        Console.WriteLine(
            $"one slice by SQL: {1000 * slice:F1} ms, {slice / scan:F4} of a full scan; by index: {plan.Contains("points_slice")}"
        );
        return seconds;
    }

    private static async Task<double> PlainCopyAsync(Bench bench, int rows)
    {
        await using var connection = await bench.Database.Bulk.OpenConnectionAsync();
        await connection.ExecuteAsync(
            "create table plain (point bigint, method integer, value double precision, primary key (point, method))"
        );
        return Bench.Time(() =>
        {
            using var importer = connection.BeginBinaryImport("copy plain from stdin (format binary)");
            for (long row = 0; row < rows; row++)
            {
                importer.StartRow();
                importer.Write(row / 2);
                importer.Write((int)(row % 2));
                importer.Write(Math.Sqrt(row));
            }

            importer.Complete();
        });
    }
}

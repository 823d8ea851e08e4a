using Dapper;

namespace SweepCluster.Benchmarks;

internal static class GridBenchmarks
{
    public static async Task MillionPointsAsync(Bench bench)
    {
        var copy = await PlainCopyAsync(bench, 2_000_000);
        var (seconds, megabytes) = await bench.RunAsync("run", bench.Write("million.yaml", """
            parameters:
              B: {from: 2, to: 11.9, step: 0.1}
              N: {from: 2, to: 200, step: 2}
              r: {from: 1e-6, to: 1, count: 100, scale: log}
            """));
        Console.WriteLine($"a plain COPY of two million keyed rows: {copy:F1} s");
        Console.WriteLine($"a million points, exact and asymptotic: {seconds:F1} s, {seconds / copy:F1} times the COPY, in {megabytes:F0} MB");

        const string Query = "select sum(log10_mtc) from sweep.results where sweep = 'million'";
        var whole = await Bench.TimeAsync(() => bench.ScalarAsync<double>(Query));
        var slice = await Bench.TimeAsync(() => bench.ScalarAsync<double>($"{Query} and b = 5 and n = 50"));
        Console.WriteLine($"one slice by SQL: {1000 * slice:F1} ms, {slice / whole:F4} of a full scan");
    }

    private static async Task<double> PlainCopyAsync(Bench bench, int rows)
    {
        await using var connection = await bench.Database.Bulk.OpenConnectionAsync();
        await connection.ExecuteAsync("create table plain (point bigint, method integer, value double precision, primary key (point, method))");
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

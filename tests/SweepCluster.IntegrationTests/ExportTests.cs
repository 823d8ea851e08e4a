using System.Globalization;
using System.Text.Json;
using Parquet;
using SweepCluster.Reports;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Exports;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

public class ExportTests
{
    private const string Name = "=1+1, \"<b>\"";

    // z is a parameter here and a column of sweep.surfaces too.
    private const string Sweep = """
        parameters: {r: [0, 1e-300, 0.1], B: 2, z: [25, 2500], N: 2*z, K: inf}
        """;

    [Fact]
    public async Task A_databases_own_settings_cost_no_digits()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("x", "{parameters: {B: 2, r: 0.30000000000000004, N: 50}, methods: [exact]}");
        var mtc = await lab.ScalarAsync<double>("select mtc from sweep.results");
        var database = lab.Address.Settings.Database;
        await lab.ExecuteAsync($"alter database {database} set extra_float_digits = 0");
        await lab.ExecuteAsync($"alter database {database} set datestyle = 'German'");

        var csv = await lab.CommandAsync("sql", "select r, date '2020-01-31' as day from sweep.results", "--format", "csv");
        var json = await lab.CommandAsync("sql", "select mtc from sweep.results", "--format", "json");
        await lab.CommandAsync("export", "x", "--out", "x.json");

        Assert.Equal("r,day\n0.30000000000000004,2020-01-31\n", csv.Output);
        Assert.Equal(mtc, json.Json[0].GetProperty("mtc").GetDouble());
        using var exported = JsonDocument.Parse(await File.ReadAllTextAsync(Path.Combine(lab.Folder, "x.json"), Lab.Token));
        Assert.Equal(mtc, exported.RootElement[0].GetProperty("mtc").GetDouble());
        Assert.Equal(0.1 + 0.2, exported.RootElement[0].GetProperty("r").GetDouble());
    }

    [Fact]
    public async Task Every_format_keeps_every_bit_in_typed_columns()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync(Name, Sweep);
        var stored = await lab.QueryAsync<(double, double, double, double?)>(
            "select r, n, k, log10_mtc from sweep.results order by r, n, method"
        );
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        static double? Number(string text) => text == "" ? null : double.Parse(text, CultureInfo.InvariantCulture);

        var csv = await File.ReadAllLinesAsync(await ExportAsync(lab, "results", "x.csv"), Lab.Token);
        Assert.StartsWith("sweep,r,B,z,N,K,start,target,method,status,reason,log10_mtc,", csv[0]);
        Assert.StartsWith("\"'=1+1, \"\"<b>\"\"\",0,2,25,50,Infinity,0,250,asymptotic,undefined,", csv[1]);
        Assert.Equal(
            stored.Select(row => row.Item4),
            csv.Skip(1).Select(line => Number(line.Split(',')[^(csv[0].Split("log10_mtc")[1].Count(',') + 1)]))
        );

        var json = JsonSerializer.Deserialize<Dictionary<string, JsonElement>[]>(
            File.ReadAllText(await ExportAsync(lab, "results", "x.JSON"))
        )!;
        Assert.Equal(Name, json[0]["sweep"].GetString());
        Assert.Equal(
            stored,
            json.Select(row =>
                (row["r"].GetDouble(), row["N"].GetDouble(), Number($"{row["K"]}")!.Value, Number($"{row["log10_mtc"]}"))
            )
        );

        var parquet = await ExportAsync(lab, "results", "x.parquet");
        Assert.Equal(stored.Select(row => (double?)row.Item1), await ColumnAsync<double>(parquet, "r"));
        Assert.Equal(stored.Select(row => (double?)row.Item3), await ColumnAsync<double>(parquet, "K"));
        Assert.Equal(stored.Select(row => row.Item4), await ColumnAsync<double>(parquet, "log10_mtc"));
        Assert.Equal(250, (await ColumnAsync<long>(parquet, "target"))[0]);

        Assert.StartsWith(
            "sweep,r,B,param_z,N,K,method,log10_ratio,ratio,z,",
            File.ReadAllText(await ExportAsync(lab, "surfaces", "x.csv"))
        );
        Assert.Contains(",worst_r,worst_B,worst_z,", File.ReadAllText(await ExportAsync(lab, "sweep.agreement", "x.csv")));
        Assert.Equal(
            await lab.ScalarAsync<DateTime>("select submitted_at from sweep.sweeps"),
            (await ColumnAsync<DateTime>(await ExportAsync(lab, "sweeps", "x.parquet"), "submitted_at")).Single()
        );

        foreach (var view in await lab.QueryAsync<string>("select viewname::text from pg_views where schemaname = 'sweep'"))
        {
            var rows = JsonDocument.Parse(File.ReadAllText(await ExportAsync(lab, view, "x.json"))).RootElement.GetArrayLength();
            Assert.Equal(await lab.ScalarAsync<long>($"select count(*) from sweep.{view}"), rows);
        }
    }

    [Fact]
    public async Task Every_format_has_every_row_and_column_of_the_views_of_species_and_questions()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync(Name, QuestionReportTests.TwoSexes);

        const string Views =
            "results surfaces risks quantiles qsd trajectories ensembles sensitivities distributions prehistories";
        foreach (var view in Views.Split(' '))
        {
            var count = await lab.ScalarAsync<int>($"select count(*)::int from sweep.{view}");
            var own = await lab.QueryAsync<string>(
                $"select attname::text from pg_attribute where attrelid = 'sweep.{view}'::regclass order by attnum"
            );
            string[] columns = ["sweep", "d", "B", .. own.Except(["sweep", "params", "b", "r", "n", "k"])];
            var csv = await File.ReadAllLinesAsync(await ExportAsync(lab, view, "x.csv"), Lab.Token);
            var json = JsonElement.Parse(await File.ReadAllTextAsync(await ExportAsync(lab, view, "x.json"), Lab.Token));
            var path = await ExportAsync(lab, view, view + ".parquet");
            await using var parquet = await ParquetReader.CreateAsync(path, cancellationToken: Lab.Token);

            Assert.True(count > 0, view);
            Assert.Equal(count, csv.Length - 1);
            Assert.Equal(count, json.GetArrayLength());
            Assert.Equal(count, parquet.RowGroups.Sum(group => group.RowCount));
            Assert.Equal(columns, csv[0].Split(','));
            Assert.Equal(columns, json[0].EnumerateObject().Select(column => column.Name));
            Assert.Equal(columns, parquet.Schema.DataFields.Select(field => field.Name));
        }

        Assert.Contains(null, await ColumnAsync<double>(Path.Combine(lab.Folder, "results.parquet"), "B"));
        Assert.Equal(
            await lab.QueryAsync<double?>("select t from sweep.distributions order by species, t, size"),
            await ColumnAsync<double>(Path.Combine(lab.Folder, "distributions.parquet"), "t")
        );
    }

    [Fact]
    public async Task Each_format_writes_rows_before_it_has_read_them_all()
    {
        foreach (var file in new[] { "x.csv", "x.json", "x.parquet" })
        {
            using var output = new MemoryStream();
            var written = new List<long>();
            var rows = Enumerable
                .Range(0, 4 * ParquetRows.RowsPerGroup)
                .Select(
                    string?[] (row) =>
                    {
                        written.AddRange(row % ParquetRows.RowsPerGroup == ParquetRows.RowsPerGroup / 2 ? [output.Length] : []);
                        return [$"{row}"];
                    }
                );

            await Exporter.FormatOf(file)(output, [new("row", ColumnKind.Integer)], rows);

            Assert.Equal(4, written.Distinct().Count());
        }
    }

    [Fact]
    public async Task A_fault_leaves_the_older_file_and_nothing_else()
    {
        await using var lab = new Lab();
        var path = lab.Write("x.csv", "older");

        await Assert.ThrowsAsync<IOException>(() => OutputFile.WriteAsync(path, async output =>
            {
                await output.WriteAsync(new byte[100_000], Lab.Token);
                throw new IOException("the disk is full");
            }));

        Assert.Equal([path], Directory.GetFileSystemEntries(lab.Folder));
        Assert.Equal("older", File.ReadAllText(path));
    }

    [Fact]
    public async Task The_command_counts_its_rows_and_refuses_bad_input()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("first", "parameters: {B: 2, r: 1, N: 50}");
        var path = Path.Combine(lab.Folder, "x.csv");

        Assert.Contains(".parquet", (await lab.Start("export", "first", "--out", path + ".xlsx").ExitsAsync(2)).Errors);
        Assert.Contains("'first'?", (await lab.Start("export", "frist", "--out", path).ExitsAsync(2)).Errors);
        Assert.Contains(
            "'surfaces'?",
            (await lab.Start("export", "first", "--out", path, "--view", "surface").ExitsAsync(2)).Errors
        );
        Assert.Empty(Directory.GetFiles(lab.Folder));
        Assert.Equal(2, (await lab.CommandAsync("export", "first", "--out", path, "--json")).Json.GetProperty("rows").GetInt32());
        Assert.True(
            (await Assert.ThrowsAsync<StorageException>(() => OutputFile.WriteAsync(Path.Combine(path, "y.csv"), []))).IsBadInput
        );
    }

    private static async Task<string> ExportAsync(Lab lab, string view, string file)
    {
        await using var snapshot = await Snapshot.TakeAsync(await lab.DatabaseAsync(), Lab.Token);
        var exporter = await Exporter.OpenAsync(snapshot, await snapshot.SweepAsync(Name));
        await exporter.ExportAsync(view, Path.Combine(lab.Folder, file));
        return Path.Combine(lab.Folder, file);
    }

    private static async Task<T?[]> ColumnAsync<T>(string path, string name)
        where T : struct
    {
        await using var reader = await ParquetReader.CreateAsync(path, cancellationToken: Lab.Token);
        using var group = reader.OpenRowGroupReader(0);
        var values = new T?[group.RowCount];
        await group.ReadAsync<T>(
            reader.Schema.DataFields.Single(field => field.Name == name),
            values.AsMemory(),
            null,
            Lab.Token
        );
        return values;
    }
}

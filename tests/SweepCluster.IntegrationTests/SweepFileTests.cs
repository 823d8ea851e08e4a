using System.Text;

namespace SweepCluster.IntegrationTests;

/// <summary>Sweep files from the command line to the views.</summary>
public class SweepFileTests
{
    /// <summary>X rises from 0 at the rate k.</summary>
    internal const string Sbml = """
        <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>
          <listOfSpecies><species id="X" initialAmount="0" hasOnlySubstanceUnits="true"/></listOfSpecies>
          <listOfParameters><parameter id="k" value="1"/></listOfParameters>
          <listOfReactions><reaction id="arrival" reversible="false">
            <listOfProducts><speciesReference species="X"/></listOfProducts>
            <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>k</ci></math></kineticLaw>
          </reaction></listOfReactions>
        </model></sbml>
        """;

    [Fact]
    public async Task A_worker_does_not_need_the_SBML_file_at_hand()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var model = lab.Write("m.xml", Sbml);

        await lab.CommandAsync("submit", lab.Write("a.yaml", "model: {sbml: m.xml}\nparameters: {k: 4}\ntarget: X >= 10"));
        File.Delete(model);
        lab.Start("worker", "--threads", "1");
        await lab.UntilAsync("select state = 'done' from sweep.sweeps");

        Assert.Equal(2.5, await lab.ScalarAsync<double>("select mtc from sweep.results"), 1e-12);
        Assert.Equal(Sbml, await lab.ScalarAsync<string>("select model_file from sweep.sweeps"));
    }

    [Fact]
    public async Task A_worker_needs_neither_the_points_file_nor_the_overrides_at_hand()
    {
        const string Csv = "Sites\n\nsite;r;N\nCôte;0,9;5e1\n007;0,9;50\nfar;0;50\n";
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("earlier", "parameters: {B: 3, r: {from: 0.8, to: 1.0, step: 0.1}, N: 50.0}");
        var csv = Path.Combine(lab.Folder, "sites.csv");
        await File.WriteAllTextAsync(csv, Csv.Replace("\n", "\r\n"), Encoding.Unicode, Lab.Token);
        var file = lab.Write("sites.json", """{"points": "sites.csv", "parameters": {"B": 2}}""");

        var submit = await lab.CommandAsync("submit", file, "--set", "B=3", "--set", "methods=[exact]");
        File.Delete(csv);
        lab.Start("worker", "--threads", "1");
        await lab.UntilAsync("select state = 'done' from sweep.sweeps where name = 'sites'");

        Assert.Contains("kept as labels, which change no result: site", submit.Errors);
        var expected = await lab.ScalarAsync<double>(
            "select log10_mtc from sweep.results where sweep = 'earlier' and r = 0.9 and method = 'exact'"
        );
        Assert.Equal(
            [("007", "ok", expected), ("Côte", "ok", expected), ("far", "undefined", null)],
            await lab.QueryAsync<(string, string, double?)>(
                "select params ->> 'site', status, log10_mtc from sweep.results where sweep = 'sites' and b = 3 order by 1"
            )
        );
        Assert.Equal(2, await lab.ScalarAsync<double>("select sum(reused) from sweep.provenance where sweep = 'sites'"));
        Assert.Equal(
            ("{B=3,methods=[exact]}", Csv),
            await lab.ScalarAsync<(string, string)>("select overrides::text, points_file from sweep.sweeps where name = 'sites'")
        );
    }

    [Fact]
    public async Task The_starter_plans_with_all_its_suggestions_and_is_never_overwritten()
    {
        await using var lab = new Lab();
        var file = Path.Combine(lab.Folder, "first.yaml");

        await lab.CommandAsync("init", file);
        Assert.Equal(12, (await lab.CommandAsync("plan", file, "--json")).Json.GetProperty("points").GetInt32());
        var lines = await File.ReadAllLinesAsync(file, Lab.Token);
        var edited = string.Join(
            '\n',
            lines.Select(line => line.TrimStart() is ['#', not ' ', ..] ? line.Remove(line.IndexOf('#'), 1) : line)
        );
        lab.Write("first.yaml", edited);

        Assert.Equal("my-sweep", (await lab.CommandAsync("plan", file, "--json")).Json.GetProperty("name").GetString());
        Assert.Contains("exists already", (await lab.Start("init", file).ExitsAsync(2)).Errors);
        Assert.Equal(edited, await File.ReadAllTextAsync(file, Lab.Token));
    }

    [Fact]
    public async Task Replicates_get_a_note_and_draws_of_their_own()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var file = lab.Write(
            "a.yaml",
            "model: {events: [{jump: 1, rate: 2}, {jump: -1, rate: n}]}\nparameters: {replicate: 1:3}\ntarget: 5\nmethods: ssa"
        );

        var plan = await lab.CommandAsync("plan", file, "--json");
        var run = await lab.CommandAsync("run", file);

        Assert.Contains("replicate", plan.Json.GetProperty("notes")[0].GetString());
        Assert.Contains("note: Nothing reads the parameter replicate", run.Errors);
        Assert.Equal(
            [("exact", 1L), ("ssa", 3L)],
            await lab.QueryAsync<(string, long)>("select method, count(distinct mtc) from sweep.results group by 1 order by 1")
        );
    }

    [Fact]
    public async Task An_error_names_the_file_or_the_override_at_fault()
    {
        await using var lab = new Lab();
        var file = lab.Write("a.yaml", "points: bad.csv");
        lab.Write("bad.csv", "B,r,N\n2,1,50\n2,1,x\n");

        Assert.StartsWith("error: bad.csv, line 3: N is 'x'", (await lab.Start("plan", file).ExitsAsync(2)).Messages);
        Assert.Contains(
            "a.yaml with --set 'N=-1': N cannot",
            (await lab.Start("plan", file, "--set", "N=-1").ExitsAsync(2)).Errors
        );
    }

    [Fact]
    public async Task The_summary_of_outputs_alone_counts_them_and_suggests_their_view()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var file = lab.Write("a.yaml", "parameters: {B: 5, r: [0, 1], N: [20, 30]}\nmethods: []\noutputs: qsd");

        var run = await lab.CommandAsync("run", file);

        Assert.Matches(@"done\nqsd at 2 points, in sweep.qsd\nqsd undefined at 2 points.*\n\z", run.Output);
        Assert.Contains("select * from sweep.qsd where sweep = 'a'", run.Errors);
    }

    [Fact]
    public async Task A_sweep_in_which_every_point_fails_says_so_and_exits_1()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        var run = await lab.Start("run", lab.Write("wild.yaml", "parameters: {B: 1e308, r: [1, 2], N: 50}\nmethods: exact"))
            .ExitsAsync(1);

        Assert.Contains("No point has an answer", run.Output);
        Assert.Contains("exact failed at 2 points", run.Output);
    }
}

using System.Net;
using SweepCluster.Reports.Live;

namespace SweepCluster.IntegrationTests;

public class UiTests
{
    [Fact]
    public async Task The_pages_follow_a_sweep_and_answer_only_a_local_reader()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        lab.UsesNewProcesses = true;
        await lab.SubmitAsync(ReportTests.Hostile, ReportTests.Cube);
        var (ui, address) = await StartAsync(lab);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        var name = $"name={Uri.EscapeDataString(ReportTests.Hostile)}";
        Task<string> PartsAsync(string path) => client.GetStringAsync($"{path}?{name}&parts", Lab.Token);
        async Task<HttpStatusCode> StatusAsync(HttpMethod method, string path, string? host = null)
        {
            using var request = new HttpRequestMessage(method, path) { Headers = { Host = host } };
            return (await client.SendAsync(request, Lab.Token)).StatusCode;
        }

        Assert.Equal("127.0.0.1", address.Host);
        Assert.Contains("0% waiting for a worker", await PartsAsync("/"));
        Assert.DoesNotContain("<img", await PartsAsync("/"));
        Assert.DoesNotContain("gallery", await PartsAsync("/sweep"));
        await lab.RunAsync(ReportTests.Hostile, ReportTests.Cube);
        Assert.Contains("Agreement with exact", await PartsAsync("/sweep"));

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(HttpMethod.Get, $"/view?{name}&gallery=results&pick=5", "localhost"));
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync(HttpMethod.Get, $"/view?{name}&gallery=results&pick=6"));
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync(HttpMethod.Get, "/sweep?name=other"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await StatusAsync(HttpMethod.Post, "/"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(HttpMethod.Get, "/", "elsewhere.invalid"));
        Assert.Contains("another --port", (await lab.Start("ui", "--port", $"{address.Port}").ExitsAsync(1)).Errors);
        ui.Signal("TERM");
        Assert.Empty((await ui.ExitsAsync()).Errors);
    }

    [Theory]
    [InlineData("127.0.0.1", "[::1]", true)]
    [InlineData("127.0.0.1", "192.0.2.1", false)]
    [InlineData("127.0.0.1", "localhost.invalid", false)]
    [InlineData("0.0.0.0", "192.0.2.1", true)]
    [InlineData("0.0.0.0", "elsewhere.invalid", false)]
    [InlineData("0.0.0.0", "Allowed.invalid", true)]
    public void A_host_name_must_be_allowed_wherever_the_server_listens(string listening, string host, bool isAnswered) =>
        Assert.Equal(
            isAnswered,
            new LiveServer(null!, null!, new(IPAddress.Parse(listening), 0), ["allowed.invalid"]).Answers(host)
        );

    internal static async Task<(Child Ui, Uri Address)> StartAsync(Lab lab)
    {
        var ui = lab.Start("ui", "--port", "0");
        await lab.UntilAsync(() => Task.FromResult(ui.Output.EndsWith('\n')), "the ui is ready");
        return (ui, new(ui.Output.Split(' ')[^1].Trim()));
    }
}

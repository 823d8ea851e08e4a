using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Each of these takes far longer than it is given, so it can end in no other way than by heeding the token.</summary>
public class CancellationTests
{
    private const string Groups = "model: {events: [{jump: {poisson: 3}, rate: 1}, {jump: -1, rate: n}]}\ntarget: 20000\n";
    private const string Seasons = "model: {period: 1, events: [{jump: 1, rate: 2 + sin(2*pi*t)}, {jump: -1, rate: n}]}\n";

    [Theory]
    [InlineData("parameters: {B: 2, r: 1, N: 2e5}\nmethods: {exact: {horizons: {from: 1, to: 1000, step: 1}}}")]
    [InlineData("parameters: {B: 2, r: 1e-90, N: 2e7}\nmethods: exact")]
    [InlineData("parameters: {B: 2, r: 1, N: 2e5}\nmethods: [matched, wkb, diffusion]")]
    [InlineData("parameters: {B: 2, r: 0.001, N: 30}\nmethods: {ssa: {max_events: 1e17}}")]
    [InlineData("parameters: {B: 2, r: 0.001, N: 3000}\nmethods: {splitting: {max_events: 1e17}}")]
    [InlineData("parameters: {B: 2, r: 1, N: 500}\noutputs: {ensemble: {times: 1e9, max_events: 1e17}}")]
    [InlineData(Groups)]
    [InlineData(Seasons + "target: 90\nmethods: {splitting: {max_events: 1e17}}", "splitting")]
    [InlineData(Seasons + "target: 90\nmethods: {splitting: {horizons: 1e-3, max_events: 1e17}}", "splitting")]
    [InlineData(Seasons + "target: 1400")]
    [InlineData(Seasons + "target: 5000\nmethods: {exact: {horizons: 100}}")]
    [InlineData(Seasons + "start: 3000\nmethods: []\noutputs: {distribution: {times: 50}}")]
    [InlineData(
        "model: {species: [a, b], events: [{reaction: -> a, rate: 1}, {reaction: a -> b, rate: a}, {reaction: b ->, rate: b}]}\n"
            + "target: a + b >= 1500"
    )]
    public void A_long_computation_stops(string text, string? only = null)
    {
        var sweep = SweepParser.Parse(text, "x");
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(150));

        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            var problem = sweep.Grid.Points(0, 1, soon.Token).Single().Problem;
            foreach (var request in sweep.Methods.Where(each => only is null || each.Method.Name == only))
            {
                _ = request.Method is IOutput ? request.Compute(problem, default) : (object)request.Answer(problem, default);
            }
        });
    }
}

using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>
/// Each of these takes minutes, or has no other way to end in an exception. It is cancelled once it is under way, so a check of
/// the token before or after the work does not pass for one within it.
/// </summary>
public class CancellationTests
{
    private static readonly TimeSpan UnderWay = TimeSpan.FromMilliseconds(200);

    // Not a measure of speed: it only keeps a computation that ignores its token from passing, or from hanging the tests.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private const string Groups = "model: {events: [{jump: {poisson: 3}, rate: 1}, {jump: -1, rate: n}]}\ntarget: 20000\n";
    private const string Seasons = "model: {period: 1, events: [{jump: 1, rate: 2 + sin(2*pi*t)}, {jump: -1, rate: n}]}\n";

    [Theory]
    [InlineData("parameters: {B: 2, r: 1, N: 2e5}\nmethods: {exact: {horizons: {from: 1, to: 1000, step: 1}}}", "exact")]
    [InlineData("parameters: {B: 2, r: 1e-90, N: 2e7}", "exact")]
    [InlineData("parameters: {B: 2, r: 1, N: 2e5}\nmethods: diffusion", "diffusion")]
    [InlineData("parameters: {B: 2, r: 0.001, N: 30}\nmethods: {ssa: {max_events: 1e17}}", "ssa")]
    [InlineData("parameters: {B: 2, r: 0.001, N: 30}\nmethods: {crossings: {samples: 1e9}}", "crossings")]
    [InlineData("parameters: {B: 2, r: 0.001, N: 3000}\nmethods: {splitting: {max_events: 1e17}}", "splitting")]
    [InlineData("parameters: {B: 2, r: 1, N: 500}\noutputs: {ensemble: {times: 1e9, max_events: 1e17}}", "ensemble")]
    [InlineData("parameters: {B: 2, r: 1, N: 500}\noutputs: {trajectories: {until: 1e12, max_events: 1e17}}", "trajectories")]
    [InlineData(Groups, "exact")]
    [InlineData(Groups + "start_from: qsd", "exact")]
    [InlineData("parameters: {B: 2, r: 1, N: 2e4}\noutputs: {prehistory: {times: {from: 1, to: 1000, step: 1}}}", "prehistory")]
    [InlineData(Seasons + "target: 90\nmethods: {splitting: {max_events: 1e17}}", "splitting")]
    [InlineData(Seasons + "target: 90\nmethods: {splitting: {horizons: 1e-3, max_events: 1e17}}", "splitting")]
    [InlineData(Seasons + "target: 1400", "exact")]
    [InlineData(Seasons + "target: 5000\nmethods: {exact: {horizons: 100}}", "exact")]
    [InlineData(Seasons + "start: 3000\nmethods: []\noutputs: {distribution: {times: 50}}", "distribution")]
    [InlineData(
        "model: {species: [a, b], events: [{reaction: -> a, rate: 1}, {reaction: a -> b, rate: a}, {reaction: b ->, rate: b}]}\n"
            + "target: a + b >= 1500",
        "exact"
    )]
    public void A_long_computation_stops(string text, string method)
    {
        var sweep = SweepParser.Parse(text, "x");
        var request = sweep.Methods.Single(each => each.Method.Name == method);
        using var stop = new CancellationTokenSource();
        var analysis = sweep.Grid.Points(0, 1, stop.Token).Single().Analysis;
        object Compute() => request.Method is IOutput ? request.Compute(analysis, default) : request.Answer(analysis, default);

        Assert.IsType<OperationCanceledException>(CancelUnderWay(Compute, stop), exactMatch: false);
    }

    [Fact]
    public void One_that_looks_at_its_token_only_at_first_does_not_pass()
    {
        using var stop = new CancellationTokenSource();
        object Compute()
        {
            stop.Token.ThrowIfCancellationRequested();
            return stop.Token.WaitHandle.WaitOne();
        }

        Assert.Null(CancelUnderWay(Compute, stop));
    }

    // Returns what it threw; null if it ended otherwise, or not at all.
    private static Exception CancelUnderWay(Func<object> compute, CancellationTokenSource stop)
    {
        Exception thrown = null;
        using var started = new ManualResetEventSlim();
        var thread = new Thread(() =>
        {
            started.Set();
            thrown = Record.Exception(compute);
        })
        {
            IsBackground = true,
        };
        thread.Start();
        started.Wait(Support.Token);
        thread.Join(UnderWay);
        stop.Cancel();
        return thread.Join(Patience) ? thrown : null;
    }
}

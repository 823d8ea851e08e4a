using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class CachedPathTests
{
    private const string Stages =
        "species: [J, A], events: [{reaction: 0 -> J, rate: 5}, {reaction: J -> A, rate: J}, {reaction: A -> 0, rate: A}]";

    private static readonly Dictionary<string, ProblemAnalysis> Problems = new(OwnModels.Short)
    {
        ["the built-in model"] = Allee(5, 1, 50, k: 400),
        ["a ceiling"] = OwnModels.Problem("{jump: 3, rate: 3}, {jump: -1, rate: n}", "start: 5\ntarget: 0\nmax_size: 7"),
        ["dying out"] = OwnModels.Problem("{jump: 1, rate: n}, {jump: -1, rate: 1.1*n}", "start: 5\ntarget: 20"),
        ["more states than are kept"] = OwnModels.Problem("{jump: 1, rate: 300}, {jump: -1, rate: n > 0}", "target: 1e6"),
        ["two species"] = Parse($"model: {{{Stages}}}\ntarget: A >= 16\nfailure: J >= 17"),
        ["an intervention"] = Parse($"model: {{{Stages}, interventions: [{{when: A > 9, set: {{A: 0}}}}]}}\ntarget: J >= 16"),
    };

    public static TheoryData<string> Names => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_run_has_the_bits_that_the_simulator_gives_alone(string name)
    {
        var cached = new CachedPath(Problems[name].Problem, Token);
        var plain = new PathSimulator(Problems[name].Problem, Token) { HasPreciseWaits = true };

        // Runs that were left in the middle, and ones that went past their exits, leave the cache fit for the next.
        foreach (var (run, limit) in new[] { 3, 500, 500, 500, 0.5, 500 }.Index())
        {
            var until = limit;
            cached.Start(Stream(1), run);
            plain.Start(Stream(1), run);
            for (var hasMoved = true; hasMoved && (run != 2 || plain.Progress.Events < 100);)
            {
                hasMoved = plain.Step(until);
                var isSame = hasMoved == cached.Step(until) && plain.State.Variables.SequenceEqual(cached.Path.State.Variables);
                Assert.True(isSame && plain.Status == cached.Path.Status);
                if (run == 1 && plain.Status == RunStatus.Success)
                {
                    until = plain.Time + 1;
                    plain.IgnoreExits();
                    cached.IgnoreExits();
                }
            }
        }

        Assert.InRange(plain.Events, 20, long.MaxValue);
        Assert.Equal(plain.Events, cached.Path.Events);
    }

    private static ProblemAnalysis Parse(string text) => SweepParser.Parse(text, "x").Grid.Points(0, 1, Token).Single().Analysis;
}

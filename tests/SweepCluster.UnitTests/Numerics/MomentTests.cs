using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Ensemble;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>
/// The order within a moment, in the exact solver and the simulators. X rises from 0 to 3, long before t = 100.
/// </summary>
public class MomentTests
{
    private const string Ceilings = "max_size: {X: 9, A: 99, B: 99}";

    [Theory]
    // Conditions come before dates, whatever their order in the file and however the time is written.
    [InlineData("{at: 5, set: {B: A}}, {when: t >= 5, set: {A: 7}}", 7, 7)]
    [InlineData("{at: 1/3, set: {B: A}}, {when: t >= 1/3, set: {A: 7}}", 7, 7)]
    [InlineData("{at: 5, set: {B: A}}, {when: t > 5, set: {A: 7}}", 7, 0)]
    // Each kind in the file's order.
    [InlineData("{when: X >= 3, set: {A: 2}}, {when: X >= 3, set: {B: A + 1}}", 2, 3)]
    [InlineData("{at: 5, set: {A: 2}}, {at: 5, set: {B: A + 1}}", 2, 3)]
    [InlineData("{when: A == 1, set: {B: 1}}, {when: t >= 5, set: {A: 1}}, {when: t >= 5, set: {B: 10*B + 2}}", 1, 12)]
    // The conditions are read between two dates.
    [InlineData("{at: 5, set: {A: 1}}, {at: 5, set: {A: 0}}, {when: A == 1, set: {B: B + 1}}", 0, 1)]
    // One that has turned false and true fires again, and one that has turned false before its turn does not fire.
    [InlineData("{when: A >= 3, set: {A: 0, B: B + 1}}, {when: B == 1, set: {A: 5}}, {at: 5, set: {A: 3}}", 0, 2)]
    [InlineData("{when: A == 1, set: {A: 2}}, {when: A == 1, set: {B: 1}}, {at: 5, set: {A: 1}}", 2, 0)]
    // A long cascade that ends, and a ceiling that the next one sees.
    [InlineData(
        "{when: A > B and B < 90, set: {B: B + 1}}, {when: A == B and A > 0, set: {A: A + 1}}, {at: 5, set: {A: 1}}",
        91,
        90
    )]
    [InlineData("{at: 5, set: {A: 500}}, {at: 5, set: {B: A - 90}}", 99, 9)]
    // A condition that holds for an instant.
    [InlineData("{when: t == 1/3, set: {A: A + 1}}, {when: 7*t == pi, set: {B: B + 1}}", 1, 1)]
    [InlineData("{when: t^2 == 2, set: {A: A + 1}}, {when: abs(t - 1/7) <= 0, set: {B: B + 1}}", 1, 1)]
    [InlineData("{when: 'mod(t, 40/3) == 0', set: {A: A + 1}}, {when: t != 2/3, set: {B: B + 1}}", 7, 1)]
    // A result is taken last.
    [InlineData("{at: 100, set: {A: 1}}, {when: t >= 100, set: {B: 1}}", 1, 1)]
    public void Both_engines_end_in_the_same_state(string interventions, int a, int b)
    {
        var analysis = Create(interventions, "");
        var exact = ExactModels.Distribution(analysis, 100).Where(row => row.Log10 > -1e-6).Select(row => (double)row.Size);
        var simulated = new EnsembleOutput().Compute(
            analysis,
            Settings((EnsembleOutput.Runs, 20), (EnsembleOutput.Times, 100)),
            Stream(1)
        );

        Assert.Equal([3, a, b], exact);
        Assert.All(
            simulated.GroupBy(series => series.Label),
            same => Assert.Equal([3, a, b], same.Select(series => series.Y[0]))
        );
    }

    [Theory]
    [InlineData("{when: t >= 5, set: {A: 60}}, {when: t >= 5, set: {A: 3}}", 1)]
    [InlineData("{when: X >= 3, set: {A: 60}}, {when: X >= 3, set: {A: 3}}", 1)]
    [InlineData("{when: X >= 3, set: {A: 60}}, {when: A > 9, set: {A: 3}}", 1)]
    [InlineData("{at: 5, set: {A: 60}}, {at: 5, set: {A: 3}}", 1)]
    [InlineData("{at: 5, set: {A: 60}}, {when: t >= 5, set: {B: 1}}", 0)]
    [InlineData("{when: X >= 3, set: {B: 1}}, {when: X >= 3, set: {A: 60, B: 0}}", 0)]
    public void A_run_is_over_at_the_first_exit_that_it_meets(string interventions, double risk)
    {
        var analysis = Create(interventions, "target: A >= 50\nfailure: B >= 1");
        double Risk(string method) => Answer(method, analysis, 1, (MethodOption.Horizons, 100)).Risks![0].Probability;

        Assert.Equal(risk, Risk("exact"), 1e-7);
        Assert.Equal(risk, Risk("ssa"));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("ssa")]
    [InlineData("splitting")]
    public void Rules_that_undo_each_other_for_ever_fail_their_point(string method)
    {
        var analysis = Create("{when: X == 2, set: {X: 5}}, {when: X == 5, set: {X: 2}}", "target: X == 3");

        var estimate = Answer(method, analysis);

        Assert.Equal((Status.Failed, ReasonCode.EndlessCascade), (estimate.Status, estimate.Code));
    }

    private static ProblemAnalysis Create(string interventions, string question) =>
        ExactModels.Create(
            "{jump: {X: 1}, rate: 'if(X < 3, 1, 0)'}",
            $"{question}\n{Ceilings}",
            $"species: [X, A, B], interventions: [{interventions}]"
        );
}

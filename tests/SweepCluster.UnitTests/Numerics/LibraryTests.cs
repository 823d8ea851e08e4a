using System.Diagnostics.CodeAnalysis;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The public API, as docs/reference/library.md shows it.</summary>
[SuppressMessage("Usage", "xUnit1051", Justification = "These are the calls as the manual shows them, and each is brief.")]
public class LibraryTests
{
    [Fact]
    public void The_mean_times_in_the_manual_give_its_numbers()
    {
        // The example begins.
        var population = new Population()
            .With(jump: 1, rate: s => 2 * s.N * s.N / (s.N + 50))
            .With(jump: -1, rate: s => s.N)
            .WithGeometricGroups(mean: 3, rate: _ => 0.01 / 3);

        var exact = population.Solve(start: 0, target: 250);
        var simulated = population.Solve(start: 0, target: 250, method: "splitting", options: [("precision", 0.05)]);
        var risk = Population.Allee(b: 5, r: 1, n: 20).Solve(options: [("horizons", 10)]).Risks[0];

        // The example ends.
        Assert.Equal(8.834421598792686, exact.Log10Mean!.Value, 1e-9);
        Assert.Equal(
            1,
            Math.Pow(10, simulated.Log10Mean!.Value - exact.Log10Mean.Value),
            Statistics.Sigmas * simulated.RelativeError!.Value
        );
        Assert.Equal(0.3670912319, risk.Probability, 1e-8);
    }

    [Fact]
    public void The_questions_in_the_manual_give_its_numbers()
    {
        // The example begins.
        var release = new Population("F", "M")
            .WithParameter("b", 0.9)
            .WithParameter("d", 0.25)
            .WithParameter("pairs", 20)
            .WithEvent("b/2*F*M/(M + 10)", Effect.Jump("F", 1))
            .WithEvent("b/2*F*M/(M + 10)", Effect.Jump("M", 1))
            .WithEvent("d*F", Effect.Jump("F", -1))
            .WithEvent("d*M", Effect.Jump("M", -1))
            .StartingAt(("F", "pairs"), ("M", "pairs"))
            .WithTarget("F + M >= 100")
            .WithFailure("F == 0 or M == 0");

        var answer = release.Solve(options: [("horizons", 10), ("quantiles", 0.5)]);
        var needed = release.SolveFor("pairs", "probability >= 0.95", from: 1, to: 49, step: 1);
        var elasticities = release.Sensitivities(["b", "d"]);
        var sizes = release.Distribution([5]);

        // The example ends.
        Assert.Equal(0.901, Math.Pow(10, answer.Log10Probability!.Value), 5e-4);
        Assert.Equal(22, needed.Value);
        Assert.Equal(["b", "d"], release.Sensitivities().Select(row => row.Parameter).Distinct());
        Assert.Equal(0, elasticities.Where(row => row.Quantity == "probability").Sum(row => row.Elasticity), 2e-6);
        Assert.Equal(1, sizes.Where(row => row.Species == "F").Sum(row => Math.Pow(10, row.Log10Probability)), 1e-6);

        // Half of the successes are over by their median.
        var byMedian = release.Solve(options: [("horizons", Math.Pow(10, answer.Quantiles[0].Log10Time))]).Log10Risks[0];
        Assert.Equal(answer.Log10Probability.Value - Math.Log10(2), byMedian.Log10Probability, 2e-6);
    }

    [Fact]
    public void The_manual_shows_the_code_that_is_tested()
    {
        string Read(string file) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Library", file));
        var parts = Read("LibraryTests.cs").Split("// The example begins.\n").Skip(1);
        string[] examples = [.. parts.Select(part => part.Split("// The example ends.")[0].Replace("\n        ", "\n").Trim())];

        Assert.Equal(2, examples.Length);
        Assert.All(examples, example => Assert.Contains(example, Read("library.md")));
    }

    [Fact]
    public void Seasons_interventions_losses_and_environments_have_their_closed_forms()
    {
        double Risk(Population population, long target, double horizon) =>
            population.StartingAt(0).WithTarget(target).Solve(options: [("horizons", horizon)]).Risks[0].Probability;
        var arrival = Effect.Jump("n", 1);
        var seasons = new Population().WithEvent("1 + sin(2*pi*t)", arrival).WithPeriod(1);
        var breeding = new Population().WithEvent("n", arrival);
        var three = new Population()
            .WithEvent("e", arrival)
            .WithEnvironment(
                [2, 2, 2],
                [
                    [0, 1, 0],
                    [0, 0, 1],
                    [1, 0, 0],
                ]
            );
        var noisy = new Population().WithEvent("exp(e)", arrival).WithNoise(sd: 0.3, time: 1);
        var topped = new Population().WithEvent(1, arrival).WithInterventionWhen("n == 1", ("n", 4));
        var culled = new Population().WithEvent(1, Effect.Loss("n", 0.5)).StartingAt(1);

        Assert.Equal(1 - Math.Exp(-0.5 - (1 / Math.PI)), Risk(seasons, 1, 0.5), 1e-6);
        Assert.Equal(1 - Math.Exp(-2), Risk(breeding.WithInterventionAt([3], ("n", "n + 1")), 2, 5), 1e-6);
        Assert.Equal(1 - Math.Exp(-2), Risk(three, 1, 1), 1e-6);
        Assert.Equal(Math.Exp(0.045), Risk(noisy, 1, 1e-7) / 1e-7, 1e-4);
        Assert.Equal(Math.Log10(2), topped.Solve(target: 5).Log10Mean!.Value, 1e-9);
        Assert.Equal(-1 / Math.Log(10), culled.Distribution([2]).Single(row => row.Size == 1).Log10Probability, 1e-6);
    }

    [Fact]
    public void A_question_without_an_answer_has_a_reason_and_a_wrong_one_throws()
    {
        var allee = Population.Allee(2, 1, 50).StartingAt(0).WithTarget(250);
        var pair = new Population("J", "A");

        var none = allee.SolveFor("r", "mtc <= 1", 1, 2);

        Assert.Null(none.Value);
        Assert.Equal("undefined", none.Status);
        Assert.Contains("false all the way", none.Reason);
        Assert.Throws<ArgumentException>(() => allee.SolveFor("r", "probability > 0.5", 1, 2));
        Assert.Throws<ArgumentException>(() => allee.Sensitivities(["x"]));
        Assert.Throws<ArgumentException>(() => pair.WithEvent("B*A", Effect.Jump("J", 1)));
        Assert.Throws<ArgumentException>(() => pair.StartingAt(("A", 1)).WithTarget(50));
        Assert.Throws<ArgumentException>(() => pair.WithEvent("e^(-A)", Effect.Jump("J", 1)).StartingAt());
        Assert.Throws<InvalidOperationException>(() => allee.WithParameter("r", 0).Sensitivities());
    }

    [Fact]
    public void Environments_catastrophes_and_ensembles_are_offered_too()
    {
        var switching = new Population()
            .With(1, s => 0.01 + (2 * (1 + (0.2 * s.E)) * s.N * s.N / (s.N + 50)))
            .With(-1, s => s.N)
            .WithEnvironment((-1, 0.1), (1, 0.3));
        var wiped = new Population().With(s => -s.N, _ => 0.5);

        Assert.Equal(15.2601604726058, switching.Solve(target: 250).Log10Mean!.Value, 1e-9);
        Assert.Equal(Math.Log10(2), wiped.Solve(start: 9, target: 0).Log10Mean!.Value, 1e-12);
        Assert.Equal(100 / Math.E, wiped.Ensemble(100, [2], 10_000)[0].Mean, Statistics.Sigmas * 0.49);
    }

    [Fact]
    public void Different_models_have_different_random_streams()
    {
        // With one stream, doubling the only rate would halve every time exactly.
        Population Arrivals(double rate) => new Population().With(1, _ => rate);
        double Scaled(double rate) => Arrivals(rate).Solve(target: 5, method: "ssa").Log10Mean!.Value + Math.Log10(rate);
        double Count(double rate) => Arrivals(rate).Ensemble(0, [100 / rate])[0].Mean;

        Assert.Equal(Scaled(1), Scaled(1));
        Assert.NotEqual(Scaled(1), Scaled(2), 1e-6);
        Assert.NotEqual(Count(1), Count(2));
    }

    [Fact]
    public void Ensembles_go_on_from_above_the_default_target_and_an_empty_population_keeps_its_size()
    {
        Assert.Equal(
            34.9,
            Population.Allee(2, 1, 50, 1000).Ensemble(600, [20])[0].Sd,
            Statistics.Sigmas * 34.9 / Math.Sqrt(2000)
        );
        Assert.Equal((3, 7, 0), new Population().Ensemble(7, [3]).Single());
    }

    [Theory]
    [InlineData(0.7, 0.01)]
    [InlineData(0.9, 0.03)]
    public void A_rate_that_round_off_keeps_from_zero_is_zero(double birth, double crowding)
    {
        double? Solve(Func<State, double> births) =>
            new Population().With(1, births).With(-1, s => 0.3 * s.N).Solve(start: 10, target: 0).Log10Mean;
        var capacity = Math.Round(birth / crowding);

        Assert.NotEqual(0, birth - (crowding * capacity));
        Assert.Equal(
            Solve(s => crowding * (capacity - s.N) * s.N)!.Value,
            Solve(s => (birth - (crowding * s.N)) * s.N)!.Value,
            1e-12
        );
        Assert.Null(Solve(s => crowding * (capacity + 0.5 - s.N) * s.N));
    }

    [Fact]
    public void A_bad_call_throws_and_a_bad_model_fails_with_its_reason()
    {
        var allee = Population.Allee(2, 1, 50);

        Assert.Throws<ArgumentException>(() => Population.Allee(2, -1, 50));
        Assert.Contains("'ssa'", Assert.Throws<ArgumentException>(() => allee.Solve(method: "sas")).Message);
        Assert.Throws<ArgumentException>(() => allee.Solve(method: "ssa", options: [("samples", 1)]));
        Assert.Throws<ArgumentException>(() => allee.Solve(start: -1));
        Assert.Equal("undefined", new Population().Solve(target: 5).Status);
        Assert.Contains("event 3 jumps by -2", allee.With(-2, _ => 1).Solve(target: 9).Reason);
    }
}

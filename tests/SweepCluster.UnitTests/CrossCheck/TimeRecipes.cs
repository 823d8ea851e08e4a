using static SweepCluster.UnitTests.CrossCheck.Term;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The environment, and rates that read the time.</summary>
internal sealed class TimeRecipes(Draft draft) : Recipes(draft)
{
    public override Recipe[] All =>
        [
            new(Feature.Switching, 0.2, Switching),
            new(Feature.Noise, 0.08, Noise, () => IsOwn && !Model.HasAny(Feature.Switching)),
            new(Feature.SmoothSeasons, 0.1, () => Scale(1 + (Between(0.3, 1) * Cos(2 * Math.PI / Period() * T)))),
            new(Feature.PulsedSeasons, 0.08, () => Scale(If(LateInSeason(), Pick(0, 0.5), 2))),
            new(Feature.Trend, 0.08, () => Scale(1 + (Pick(-0.25, 0.3) * Min(T, Turn(Pick(1.25, 4)))))),
            new(Feature.RateStep, 0.08, () => Scale(If(T < Time(), Pick(0, 1), Pick(0.5, 2)))),
            new(Feature.Interpolation, 0.05, Interpolation),
        ];

    private void Switching()
    {
        double[] values = Pick<double[]>([0.5, 1.5], [0, 2], [0.5, 1, 1.6]);
        double[][] rates = [.. values.Select(from => values.Select(to => from == to ? 0 : Between(0.2, 2)).ToArray())];
        Model.Environment = SmallEnvironment.Switching(values, rates);
        Scale(E);
    }

    private void Noise()
    {
        Model.Environment = SmallEnvironment.Noise(Between(0.15, 0.3), Pick(0.5, 1, 3));
        Scale(Exp(E));
    }

    private void Interpolation()
    {
        var isConstant = Random.Next(2) == 0;
        Model.Turns.UnionWith(Tables.Years);
        Scale(
            new(
                $"interpolate(t, year, rain{(isConstant ? ", constant" : "")})",
                x => Tables.RainAt(x.T, isConstant),
                ReadsTime: true
            )
        );
    }
}

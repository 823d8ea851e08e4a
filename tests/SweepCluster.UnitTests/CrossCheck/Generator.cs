namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>Draws the model of a seed. Seeds take the features in turn, so any run of as many seeds has them all.</summary>
internal static class Generator
{
    private const int MostAttempts = 100_000;
    private const int MostStates = 100;

    // The reference follows a whole period from every state.
    private const int MostStatesInSeasons = 45;

    // Plain models reach the product's fast paths, and crowded ones the features' interactions.
    private static readonly double[] Densities = [0.3, 1, 1.5];

    /// <returns>The model, within its reference solution.</returns>
    public static ReferenceSolver Draw(int seed)
    {
        var random = new Random(seed);
        var features = Enum.GetValues<Feature>();
        var required = features[seed % features.Length];
        var density = Densities[random.Next(Densities.Length)];
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var model = new SmallModel { Seed = seed };
            foreach (var recipe in Recipes.For(new(model, random)))
            {
                var isWanted = recipe.Feature == required || random.NextDouble() < recipe.Share * density;
                if (isWanted && (recipe.Fits?.Invoke() ?? !model.HasAny(Feature.BuiltIn)))
                {
                    recipe.Add();
                    model.Features.Add(recipe.Feature);
                }
            }

            if (model.HasAny(required) && Solve(model) is { } solver && IsClearCut(solver))
            {
                return solver;
            }
        }

        throw new InvalidOperationException($"No model has the feature {required}: it needs a row in {nameof(Recipes)}.");
    }

    private static ReferenceSolver? Solve(SmallModel model)
    {
        var rules = new ReferenceRules(model, gain: 1);
        var chain = rules.IsOver(new(model.Start, 0))
            ? null
            : ReferenceChain.Enumerate(rules, model.Period is null ? MostStates : MostStatesInSeasons);
        return chain is null ? null : new(chain);
    }

    // Leaves out the models in which runs might or might not meet a fault or a trap, and those with next to nothing to compare.
    private static bool IsClearCut(ReferenceSolver solver)
    {
        if (solver.HasEndlessCascade || solver.Model.HasAny(Feature.EndlessCascade))
        {
            return solver.LawAt(1).Chance(state => state == State.Endless) > 0.1;
        }

        return solver.Model.Target is null
            ? !solver.Model.HasAny(Feature.BuiltIn)
            : solver is { Chance: > 1e-5, Mean: > 0.05 and < 1e4, NeverOver: < ReferenceSolver.Negligible or > 0.01 };
    }
}

using System.Globalization;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>
/// Seeded random small models that mix every feature, with every method and output held to a dense solver of the tests' own.
/// tests/scripts/cross-check runs many more seeds.
/// </summary>
public class CrossCheckTests
{
    // Of a whole run, whatever its length.
    private const double FalseAlarm = 1e-3;

    // The simulated numbers of a model with three species and two named formulas.
    private const int MostSimulatedNumbers = 160;

    // The quick run takes one round of the features, and goes on for these if something is still to be compared.
    private const int MostRounds = 4;

    private static readonly int Round = Enum.GetValues<Feature>().Length;

    [Fact]
    public void Every_method_and_output_has_a_comparison() =>
        Assert.Equal(Product.Methods.Concat(Product.Outputs).Order(), Comparison.All.Select(each => each.Name).Order());

    [Fact]
    public async Task Every_method_agrees_with_the_reference_on_generated_models()
    {
        var chosen = Setting("SWEEPCLUSTER_CROSS_CHECK_MODELS");
        var models = chosen ?? (MostRounds * Round);
        var reports = new List<string>();
        var counts = new SortedDictionary<string, int>(StringComparer.Ordinal);
        foreach (var seed in Enumerable.Range(Setting("SWEEPCLUSTER_CROSS_CHECK_FIRST_SEED") ?? 0, models))
        {
            var trial = new Trial(seed, FalseAlarm / models / MostSimulatedNumbers);
            await trial.RunAsync();
            reports.AddRange(trial.Report is { } report ? [report] : []);
            foreach (var covered in Covered(trial))
            {
                counts[covered] = counts.GetValueOrDefault(covered) + 1;
            }

            if (chosen is null && seed + 1 >= Round && ToCover().All(counts.ContainsKey))
            {
                break;
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"Models compared, by what they had: {string.Join(", ", counts)}");
        string[] missed = chosen is null ? [.. ToCover().Except(counts.Keys)] : [];
        Assert.Multiple(
            () => Assert.True(reports.Count == 0, $"{reports.Count} models disagree.\n\n{string.Join('\n', reports)}"),
            () => Assert.True(missed.Length == 0, $"Never compared: {string.Join(", ", missed)}")
        );
    }

    private static IEnumerable<string> ToCover() =>
        [
            .. Enum.GetValues<Feature>().Select(Name),
            .. Enum.GetValues<Coincidence>().Select(Name),
            .. Comparison.All.SelectMany(each => each.Kinds.Select(kind => $"{each.Name} {kind}")),
            $"{Trial.Solve} risk",
            $"{Trial.Draws} risk",
            $"{CountChecks.Name} likelihood",
            $"{Trial.WithoutExact} mean",
            $"{Trial.WithoutMean} risk",
            .. "mean cv chance risk quantile size elasticity refusal".Split(' ').Select(kind => $"{Trial.FromQsd} {kind}"),
            $"{Trial.EndlessCascade} failure",
        ];

    // A model that only has to fail shows nothing about its other features.
    private static IEnumerable<string> Covered(Trial trial) =>
        trial.Reference.HasEndlessCascade ? [.. trial.Compared, Name(Feature.EndlessCascade)]
        : trial.Compared.Any()
            ? [.. trial.Compared, .. trial.Reference.Model.Features.Select(Name), .. trial.Reference.Rules.Met.Select(Name)]
        : [];

    private static string Name<TEnum>(TEnum member) => $"{typeof(TEnum).Name}.{member}";

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Ensemble;
using SweepCluster.Numerics.Models;
using SweepCluster.Reports.Figures;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Pages;

/// <summary>How a sweep's results were made, in sentences for a paper: the model, the methods, their accuracy, version and seed.</summary>
internal static class MethodsParagraph
{
    private const int SpeciesNamed = 6;

    private static readonly Dictionary<string, string> Approximations = new()
    {
        ["asymptotic"] = "the formula of Be'er, Assaf and Meerson (2015)",
        ["limit_low"] = "that paper's limit for rare immigration",
        ["limit_mid"] = "that paper's form for intermediate immigration",
        ["limit_high"] = "that paper's limit for frequent immigration",
        ["matched"] = "matched asymptotics",
        ["wkb"] = "WKB theory",
        ["diffusion"] = "the diffusion approximation",
    };

    public static string Of(Report report)
    {
        var sweep = report.Results.Sweep;
        var outline = sweep.Outline;
        var approximate = outline
            .Methods.Intersect(MethodCatalog.All.Select(each => each.Name))
            .Except(["exact", .. outline.SamplingMethods]);
        string?[] sentences =
        [
            DescribeModel(outline),
            outline.HasTarget
                ? $"We asked for the passage {report.Goal.To}{(report.Goal.Failure is { } end ? $" before {end}" : "")}."
                : null,
            !outline.Fitted.Any()
                ? null
                : $"We estimated {List(outline.Fitted.Select(each => each.Name))} by maximising the exact likelihood of the counts, "
                    + "with 95% intervals from its profiles.",
            outline.Solved is var (name, condition, _)
                ? $"At each point, {name} is the value at which {condition} begins or ceases to hold."
                : null,
            report.Responses.Exists(each => each.Exact is not null) ? DescribeExact(outline) : null,
            .. outline.SamplingMethods.Select(method => DescribeSampling(report, method)),
            approximate.Any()
                ? $"For comparison we used {List(approximate.Select(each => Approximations.GetValueOrDefault(each, each)))}, "
                    + "whose error is not controlled."
                : null,
            .. outline.ValuesOf(EnsembleOutput.Runs.Name).Where(each => each.Method == "ensemble").Select(DescribeEnsemble),
            outline.Draws is { } draws
                ? $"Uncertainty in the parameters was carried through {draws:N0} draws for each scenario."
                : null,
            $"All was computed with SweepCluster {sweep.Version} and the seed {sweep.Seed}.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string List(IEnumerable<string> items) =>
        items.ToList() is [_, _, ..] all ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(items);

    private static string DescribeModel(SweepOutline outline)
    {
        if (outline.IsAllee)
        {
            return "We used the birth-death process of Be'er, Assaf and Meerson (2015), with immigration and a strong Allee effect.";
        }

        var (count, features) = (outline.Dynamics.Events, (Features)outline.Dynamics.Features);
        var species = outline.Species.Count <= SpeciesNamed
            ? List(outline.Species.Select(outline.LabelOf))
            : $"{outline.Species.Count:N0} kinds of individual";
        var events = $"{NumberText.Count(count, "kind")} of event in continuous time";
        (Features Feature, string Words)[] extras =
        [
            (Features.Steps, "a step at regular times"),
            (Features.Seasons, "seasons"),
            (Features.Trend, "a dependence on time"),
            (Features.Environment, "an environment that switches at random"),
            (Features.Noise, "Ornstein-Uhlenbeck noise in the environment"),
            (Features.Interventions, "interventions"),
        ];
        string[] parts =
        [
            .. count > 0 ? [events] : Array.Empty<string>(),
            .. extras.Where(each => features.HasFlag(each.Feature)).Select(each => each.Words),
        ];
        return $"We modelled the whole numbers of {species} as a Markov process with {List(parts)}.";
    }

    private static string DescribeExact(SweepOutline outline)
    {
        var features = (Features)outline.Dynamics.Features;
        var accuracy =
            features.HasFlag(Features.Noise) ? "a relative error of about 2e-4"
            : (features & (Features.Seasons | Features.Trend | Features.Steps)) != 0 ? "a relative error of about 2e-6 or less"
            : "about nine significant digits for mean times and chances, and six for risks by a date and for quantiles";
        return $"The master equation was solved numerically, without sampling, to {accuracy}.";
    }

    private static string DescribeSampling(Report report, string method)
    {
        var how = method switch
        {
            "splitting" => "Rare events were simulated by splitting, which copies the runs that approach the target",
            "crossings" => "Passage times were drawn from their exact law, by way of the steps down from each size",
            _ => "Runs were simulated exactly, by Gillespie's direct method between any steps and interventions",
        };
        var errors = report
            .Responses.Where(results => results.Response.IsCompared)
            .SelectMany(results => results.Methods.Where(each => each.Name == method))
            .SelectMany(each => each.All)
            .Select(result => result.RelativeError)
            .Where(double.IsFinite);
        var accuracy = errors.Any() ? $", with relative standard errors of at most {HoverTable.Percent(errors.Max())}" : "";
        var runs = report.Results.Sweep.Outline.ValuesOf("samples").FirstOrDefault(each => each.Method == method).Values;
        return $"{how}{(runs is [var count] ? $" ({count:N0} samples a point)" : "")}{accuracy}.";
    }

    private static string DescribeEnsemble((string Method, double[] Values) runs) =>
        $"Sizes over time are from {runs.Values[0]:N0} exactly simulated runs a point.";
}

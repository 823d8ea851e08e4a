using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>One series of an output. Its label is a curve's name, a run's number, a quantity or a time.</summary>
internal sealed record Rows(string Label, string Variable, double[] X, double[] Y, double[]? Z)
{
    public double Time => double.Parse(Label, CultureInfo.InvariantCulture);
}

/// <summary>What a method or an output gave. An output that has all its rows has no estimate.</summary>
internal sealed record Answer(Estimate? Estimate, Rows[] Series);

/// <summary>The only door to the product: a sweep file goes in, by the route of <c>sweepcluster point</c>.</summary>
/// <param name="Refusal">Why the whole file was refused, if it was.</param>
internal sealed record Product(Func<string, Answer> AnswerOf, Func<string, double> Parameter, string? Refusal = null)
{
    // A hundred times the usual, to turn a hang into a failure with its file.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static IEnumerable<string> Methods => MethodCatalog.All.Select(method => method.Name);

    public static IEnumerable<string> Outputs => MethodCatalog.Outputs.Select(output => output.Name);

    public static async Task<Product> RunAsync(string yaml)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(Support.Token);
        limit.CancelAfter(Patience);
        try
        {
            var sweep = SweepParser.Parse(yaml, "cross-check", Tables.Inputs);
            var (point, outputs) = await new SinglePoint(sweep, limit.Token).ComputeAsync(_ => null);
            var results = outputs.SelectMany(each => each.Results).ToDictionary(each => each.Method, each => each.Estimate);
            var series = outputs
                .SelectMany(each => each.Series)
                .ToLookup(each => each.Output, each => new Rows(each.Label, each.Variable, each.X, each.Y, each.Z));
            var values = sweep.Outline.Names.Zip(point.Values).ToDictionary();
            return new(name => new(results.GetValueOrDefault(name), [.. series[name]]), name => values[name]);
        }
        catch (SweepFileException error)
        {
            return new(_ => new(null, []), _ => double.NaN, error.Message);
        }
    }
}

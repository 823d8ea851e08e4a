using System.Globalization;
using CsCheck;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.UnitTests;

internal static class Support
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The rows of a file in Reference/, computed at 60 digits with mpmath.</summary>
    public static Dictionary<string, double>[] Reference(string file)
    {
        var lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Reference", file))
            .Select(line => line.Split(','))
            .ToArray();
        return [.. lines[1..].Select(cells => lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => Number(cell.Second)))];
    }

    public static ProblemAnalysis Allee(
        double b,
        double r,
        double n,
        double k = double.PositiveInfinity,
        long? start = null,
        long? target = null,
        long? maxSize = null
    ) => Analyse(new(b, r, n, k), start, target, maxSize);

    public static ProblemAnalysis Analyse(AlleeModel model, long? start = null, long? target = null, long? maxSize = null)
    {
        Rule? Size(long? size) => size is null ? null : new("size", 0, Formula.Constant(size.Value));
        var question = new ProblemBuilder([Size(start)], Size(target), null, [Size(maxSize)]);
        return new(question.Build(model, []), Token);
    }

    public static ContentKey Stream(int seed) => default(ContentKey).With("test", seed);

    public static MethodSettings Settings(params (MethodOption Option, double Value)[] given) =>
        new(
            given.GroupBy(each => each.Option, each => each.Value).ToDictionary(values => values.Key, values => values.ToArray())
        );

    public static Estimate Solve(this IDirectMethod method, ProblemAnalysis problem) => Answer(method.Name, problem);

    /// <summary>The answer of any method, as a sweep would get it.</summary>
    public static Estimate Answer(string method, ProblemAnalysis problem, int seed = 1, params (MethodOption, double)[] given) =>
        new MethodRequest(MethodCatalog.Named(method), Settings(given)).Answer(problem, Stream(seed));

    /// <summary>The same cases on every run, since CsCheck's own seed fixes only the first. One that fails is shrunk.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 20150629);
        for (var i = 0; i < count; i++)
        {
            var seed = random.ToString();
            try
            {
                check(cases.Generate(random, null, out _));
            }
            catch (Exception)
            {
                cases.Sample(check, seed: seed, iter: 20 * count, threads: 1);
                throw;
            }
        }
    }

    public static Gen<double> LogUniform(double from, double to) =>
        Gen.Int[0, 1_000_000].Select(step => from * Math.Pow(to / from, step / 1e6));

    private static double Number(string text) =>
        text == "inf" ? double.PositiveInfinity : double.Parse(text, CultureInfo.InvariantCulture);
}

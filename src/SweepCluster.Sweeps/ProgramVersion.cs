using System.Reflection;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Fitting;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps;

public sealed record Algorithm(string Name, int Version);

/// <summary>Which program this is, as recorded with every result.</summary>
public static class ProgramVersion
{
    // Raised by any change to which points a definition names, or to their order.
    private const int GridVersion = 2;
    private const int CommitDigits = 8;

    /// <summary>The release, and the commit if it was built from a checkout: 0.1.0+1a2b3c4d.</summary>
    public static string Text { get; } =
        typeof(ProgramVersion)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+') switch
        {
            [var release, var commit] => $"{release}+{commit[..Math.Min(commit.Length, CommitDigits)]}",
            var parts => parts[0],
        };

    /// <summary>The versions of everything here that decides a result's bits, in the order of their names.</summary>
    public static IReadOnlyList<Algorithm> Algorithms { get; } =
        AlgorithmsOf([.. MethodCatalog.All, .. MethodCatalog.Outputs], null);

    /// <param name="grid">Null for all that any grid may need.</param>
    internal static IReadOnlyList<Algorithm> AlgorithmsOf(IEnumerable<IMethod> methods, Grid? grid)
    {
        List<Algorithm> all = [.. methods.Select(method => new Algorithm(method.Name, method.AlgorithmVersion))];
        all.Add(new("grid", GridVersion));
        (bool IsNeeded, Algorithm Algorithm)[] others =
        [
            (grid is not { Solved: null, Averaged: null }, new(ParameterSolver.AlgorithmName, ParameterSolver.AlgorithmVersion)),
            (grid is not { Parameters.Draws: null }, new(DrawSet.AlgorithmName, DrawSet.AlgorithmVersion)),
            (grid is not { Data: null }, new(Fit.AlgorithmName, Fit.AlgorithmVersion)),
        ];
        all.AddRange(others.Where(each => each.IsNeeded).Select(each => each.Algorithm));

        return [.. all.OrderBy(each => each.Name, StringComparer.Ordinal)];
    }
}

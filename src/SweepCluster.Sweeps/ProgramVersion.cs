using System.Reflection;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Solving;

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
        AlgorithmsOf([.. MethodCatalog.All, .. MethodCatalog.Outputs], solves: true);

    /// <param name="solves">Whether a parameter is solved for.</param>
    internal static IReadOnlyList<Algorithm> AlgorithmsOf(IEnumerable<IMethod> methods, bool solves)
    {
        List<Algorithm> all = [.. methods.Select(method => new Algorithm(method.Name, method.AlgorithmVersion))];
        all.Add(new("grid", GridVersion));
        if (solves)
        {
            all.Add(new(ParameterSolver.AlgorithmName, ParameterSolver.AlgorithmVersion));
        }

        return [.. all.OrderBy(each => each.Name, StringComparer.Ordinal)];
    }
}

using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

public class ReferenceTests
{
    private static readonly Dictionary<string, double>[] Rows = Reference("allee.csv");

    public static TheoryData<int> RowNumbers => [.. Enumerable.Range(0, Rows.Length)];

    [Theory]
    [MemberData(nameof(RowNumbers))]
    public void Every_direct_method_matches_the_sixty_digit_values(int number)
    {
        var row = Rows[number];
        var problem = Allee(row["B"], row["r"], row["N"], row["K"]);

        Assert.Equal((row["start"], row["target"]), (problem.Problem.Start!.Value, problem.Problem.Target!.Value));
        Assert.Equal(row["cv"], MethodCatalog.Exact.Solve(problem).Cv!.Value, 1e-8);
        foreach (var name in new[] { "exact", "asymptotic", "limit_low", "limit_mid", "limit_high" })
        {
            var estimate = ((IDirectMethod)MethodCatalog.Named(name)).Solve(problem);
            Assert.Equal(Status.Ok, estimate.Status);
            Assert.Equal(row[$"log10_{name}"], estimate.Log10Mean!.Value, 1e-9);
        }
    }
}

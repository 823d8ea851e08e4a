using System.Text.Json;
using SweepCluster.Sweeps;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The tables that a model may name, as texts for the product and as numbers for the reference.</summary>
internal static class Tables
{
    private static readonly double[][] Moves =
    [
        [0, 0.5, 0.25],
        [0.125, 0, 0],
        [0.75, 0.375, 0],
    ];

    private static readonly double[] Rain = [1.5, 0.25, 2];

    public static string[] Sites { get; } = ["north", "lake", "ridge"];

    public static double[] Years { get; } = [0.5, 1.25, 4];

    /// <summary>As a sweep stores them. The matrices have their rows and columns in other orders than the sites.</summary>
    public static SweepInputs Inputs { get; } =
        new([], ModelText: JsonSerializer.Serialize(
            new Dictionary<string, string>
            {
                ["sites2.csv"] = "site\nnorth\nlake\n",
                ["sites3.csv"] = "site\nnorth\nlake\nridge\n",
                ["moves2.csv"] = "from,lake,north\nnorth,0.5,0\nlake,0,0.125\n",
                ["moves3.csv"] = "from,lake,ridge,north\nridge,0.375,0,0.75\nnorth,0.5,0.25,0\nlake,0,0,0.125\n",
                ["weather.csv"] = "year,rain\n0.5,1.5\n1.25,0.25\n4,2\n",
            }
        ));

    public static string Line(int? sites) =>
        $"tables: {{weather: weather.csv{(sites is null ? "" : $", site: sites{sites}.csv, D: moves{sites}.csv")}}}";

    public static double Move(int from, int to) => Moves[from][to];

    public static double RainAt(double time, bool isConstant)
    {
        var row = Array.FindLastIndex(Years, year => year <= time);
        return row < 0 ? Rain[0]
            : isConstant || row == Years.Length - 1 ? Rain[row]
            : double.Lerp(Rain[row], Rain[row + 1], (time - Years[row]) / (Years[row + 1] - Years[row]));
    }
}

using SweepCluster.Numerics.Models;
using SweepCluster.Reports.Data;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Paper;

/// <summary>One of the sweeps behind the paper's figures. It is the user's file, so it may lack what its figure needs.</summary>
internal sealed record PaperSweep(SweepResults Results, PointOutputs? Outputs)
{
    public IEnumerable<int> Points => Enumerable.Range(0, Results.Count);

    public IEnumerable<MethodResults> Simulations => Results.Methods.Where(method => method.IsStochastic);

    /// <summary>Of the first point, for a sweep that has one.</summary>
    public AlleeModel Model =>
        new(
            Parameter("B")[0],
            Parameter("r")[0],
            Parameter("N")[0],
            Results.Dimensions.FirstOrDefault(each => each.Name == "K")?[0] ?? double.PositiveInfinity
        );

    public double Threshold => FixedPoints.Of(Model).Threshold ?? throw Lacks("an Allee threshold");

    /// <summary>The first simulated path.</summary>
    public List<CurvePoint> Path =>
        Outputs?.Paths.GroupBy(sample => sample.Curve).FirstOrDefault()?.ToList() ?? throw Lacks("trajectories");

    public static async Task<PaperSweep> ReadAsync(Snapshot snapshot, string name)
    {
        var results = await ResultsReader.ReadAsync(snapshot, await snapshot.SweepAsync(name), []);
        var points = results.Count == 1 ? await PointOutputs.FindPointsAsync(snapshot, results, []) : [];
        return new(results, points.Count == 1 ? await PointOutputs.ReadAsync(snapshot, name, points.Single()) : null);
    }

    public Dimension Parameter(string name) =>
        Results.Dimensions.FirstOrDefault(each => each.Name == name) ?? throw Lacks($"the parameter {name}");

    public MethodResults Method(string name) =>
        Results.Methods.FirstOrDefault(each => each.Name == name) ?? throw Lacks($"the method {name}");

    public List<CurvePoint> Curve(string name) =>
        Outputs?.Qsd.FindAll(point => point.Curve == name) is { Count: > 0 } curve
            ? curve
            : throw Lacks($"the {name} curve of qsd");

    /// <summary>log10 of one method's mean time over another's.</summary>
    public double Log10Ratio(string method, string reference, int point) =>
        Method(method).Log10Ratio(point, Method(reference)).Value;

    /// <summary>The parameters that are the same at every point, as a title.</summary>
    public string Constants() =>
        string.Join(
            ", ",
            Results.Dimensions.Where(each => each.Values.Length == 1).Select(each => $"{each.Name} = {each.TextOf(0)}")
        );

    private StorageException Lacks(string what) =>
        new(
            $"{Results.Sweep.Name} lacks {what}, which its figure needs.\nUse the sweep files that come with SweepCluster.",
            isBadInput: true
        );
}

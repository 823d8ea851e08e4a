using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Outputs;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Paper;

/// <summary>One of the sweeps behind the paper's figures. It is the user's file, so it may lack what its figure needs.</summary>
internal sealed record PaperSweep(SweepResults Results, List<CurvePoint> Paths, List<CurvePoint> Qsd)
{
    public IEnumerable<int> Points => Results.Points;

    public IEnumerable<MethodResults> Simulations => Results.Methods.Where(method => method.IsStochastic);

    /// <summary>Of the first point, for a sweep that has one.</summary>
    public AlleeModel Model => new(Parameter("B")[0], Parameter("r")[0], Parameter("N")[0], Capacity);

    public double Threshold => FixedPoints.Of(Model).Threshold ?? throw Lacks("an Allee threshold");

    /// <summary>The first simulated path.</summary>
    public List<CurvePoint> Path =>
        Paths.Count > 0 ? Paths.FindAll(sample => sample.Curve == Paths[0].Curve) : throw Lacks("trajectories");

    private double Capacity => Results.Dimensions.FirstOrDefault(each => each.Name == "K")?[0] ?? double.PositiveInfinity;

    public static async Task<PaperSweep> ReadAsync(Snapshot snapshot, string name)
    {
        var sweep = await snapshot.SweepAsync(name);
        var goal = await Goal.ReadAsync(snapshot, sweep);
        var results = await ResultsReader.ReadAsync(snapshot, sweep, Response.MeanTime(goal), []);
        var points = results.Count == 1 ? await OutputFigure.FindPointsAsync(snapshot, sweep, [], OutputFigure.All) : [];
        async Task<List<CurvePoint>> CurvesAsync(string view) =>
            points.Count == 1 ? await OutputFigure.ReadAsync<CurvePoint>(snapshot, view, sweep, points[0]) : [];
        return new(results, await CurvesAsync("trajectories"), await CurvesAsync("qsd"));
    }

    public Dimension Parameter(string name) =>
        Results.Dimensions.FirstOrDefault(each => each.Name == name) ?? throw Lacks($"the parameter {name}");

    public MethodResults Method(string name) =>
        Results.Methods.FirstOrDefault(each => each.Name == name) ?? throw Lacks($"the method {name}");

    public List<CurvePoint> Curve(string name) =>
        Qsd.Exists(at => at.Curve == name) ? Qsd.FindAll(at => at.Curve == name) : throw Lacks($"the {name} curve of qsd");

    /// <summary>The points by immigration rate, the highest first, as in the panels of Fig. 4.</summary>
    public IEnumerable<IGrouping<double, int>> ByRate() =>
        Points.GroupBy(point => Parameter("r")[point]).OrderByDescending(same => same.Key);

    /// <summary>log10 of one method's mean time over another's.</summary>
    public double Log10Ratio(string method, string reference, int point) =>
        Method(method).Log10Ratio(point, Method(reference)).Value;

    public double FormulaToExact(int point) => Log10Ratio("asymptotic", "exact", point);

    /// <summary>The parameters that are the same at every point, as a title.</summary>
    public string Constants() => Dimension.Describe(Results.Dimensions.Where(each => each.Values.Length == 1), 0);

    private StorageException Lacks(string what) =>
        new(
            InputCode.MissingKey.Text(),
            $"{Results.Sweep.Name} lacks {what}, which its figure needs.\nUse the sweep files that come with SweepCluster.",
            isBadInput: true
        );
}

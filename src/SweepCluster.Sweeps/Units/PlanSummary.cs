using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>What a sweep will cost, and what it will leave out.</summary>
internal sealed class PlanSummary(SweepDefinition sweep)
{
    private const int ExamplesPerStatus = 3;

    private readonly Dictionary<IMethod, MethodPlan> methods = sweep.Methods.ToDictionary(
        request => request.Method,
        request => new MethodPlan(request.Method.Name)
    );

    public long Points { get; set; }

    public long Units { get; set; }

    public double Seconds => Methods.Sum(method => method.Seconds);

    public IEnumerable<MethodPlan> Methods => methods.Values;

    public void Add(IMethod method, Point point, double seconds, Estimate? refusal)
    {
        var plan = methods[method];
        plan.Seconds += seconds;
        if (++plan.Counts[(int)(refusal?.Status ?? Status.Ok)] <= ExamplesPerStatus && refusal is not null)
        {
            plan.Examples.Add((sweep.Grid.Parameters.Describe(point.Values), refusal));
        }
    }

    internal sealed class MethodPlan(string name)
    {
        public string Name => name;

        public double Seconds { get; set; }

        /// <summary>The number of points, indexed by their expected <see cref="Status"/>.</summary>
        public long[] Counts { get; } = new long[Enum.GetValues<Status>().Length];

        /// <summary>The first few points that will have no answer.</summary>
        public List<(string Point, Estimate Refusal)> Examples { get; } = [];
    }
}

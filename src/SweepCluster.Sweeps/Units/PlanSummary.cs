using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>What a sweep will cost, and what it will leave out.</summary>
public sealed class PlanSummary(SweepDefinition sweep)
{
    private const int ExamplesPerStatus = 3;

    private readonly Dictionary<IMethod, MethodPlan> methods = sweep.Methods.ToDictionary(
        request => request.Method,
        request => new MethodPlan(request.Method.Name)
    );

    public long Points { get; set; }

    public long Units { get; set; }

    /// <summary>The most memory that one unit is predicted to need.</summary>
    public long MaxBytes { get; set; }

    /// <summary>Of finding the solved parameter's values.</summary>
    public double SolvingSeconds => Solving.Seconds;

    /// <inheritdoc cref="MethodPlan.IsLowerBound"/>
    public bool IsSolvingLowerBound => Solving.IsLowerBound;

    /// <inheritdoc cref="MethodPlan.IsLowerBound"/>
    public bool IsLowerBound => IsSolvingLowerBound || Methods.Any(method => method.IsLowerBound);

    /// <summary>The points that were priced like a neighbour, because their solved value was not found in planning.</summary>
    public long UnsolvedPoints { get; set; }

    public double Seconds => SolvingSeconds + Methods.Sum(method => method.Seconds);

    public IEnumerable<MethodPlan> Methods => methods.Values;

    internal Price Solving { get; set; }

    internal void Add(IMethod method, Point point, Price price, Estimate? refusal, bool isEstimate = false)
    {
        var plan = methods[method];
        plan.IsEstimate |= isEstimate;
        plan.Seconds += price.Seconds;
        plan.IsLowerBound |= price.IsLowerBound;
        plan.MayBeSkipped += price.Certainty == Certainty.MayBeSkipped && refusal is null ? 1 : 0;
        if (++plan.Counts[(int)(refusal?.Status ?? Status.Ok)] <= ExamplesPerStatus && refusal is not null)
        {
            plan.Examples.Add(
                (
                    sweep.Grid.Parameters.Describe(point.Values),
                    refusal.Status.Word(),
                    refusal.Reason,
                    refusal.CodeTexts.FirstOrDefault()
                )
            );
        }
    }

    /// <summary>Adds the piece of the grid that comes next.</summary>
    internal void Add(PlanSummary piece)
    {
        Points += piece.Points;
        Units += piece.Units;
        Solving += piece.Solving;
        UnsolvedPoints += piece.UnsolvedPoints;
        MaxBytes = Math.Max(MaxBytes, piece.MaxBytes);
        foreach (var (plan, more) in Methods.Zip(piece.Methods))
        {
            plan.Seconds += more.Seconds;
            plan.IsEstimate |= more.IsEstimate;
            plan.IsLowerBound |= more.IsLowerBound;
            plan.MayBeSkipped += more.MayBeSkipped;
            foreach (var example in more.Examples)
            {
                if (plan.Examples.Count(each => each.Status == example.Status) < ExamplesPerStatus)
                {
                    plan.Examples.Add(example);
                }
            }

            for (var status = 0; status < plan.Counts.Length; status++)
            {
                plan.Counts[status] += more.Counts[status];
            }
        }
    }

    public sealed class MethodPlan(string name)
    {
        public string Name => name;

        public double Seconds { get; set; }

        /// <summary>Whether the price of some point rests on a pilot.</summary>
        public bool IsEstimate { get; set; }

        /// <summary>Whether the time is only the least that it takes.</summary>
        public bool IsLowerBound { get; set; }

        /// <summary>Those of the points counted as ok at which only the work itself will show whether it is over a limit.</summary>
        public long MayBeSkipped { get; set; }

        /// <summary>The number of points, indexed by their expected <see cref="Status"/>.</summary>
        public long[] Counts { get; } = new long[Enum.GetValues<Status>().Length];

        /// <summary>The first few points that will have no answer.</summary>
        public List<(string Point, string Status, string? Reason, string? Code)> Examples { get; } = [];
    }
}

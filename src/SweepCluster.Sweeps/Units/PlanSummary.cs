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

    // By the name that a group's units have.
    private readonly Dictionary<string, UnpricedPoints> unpriced = [];

    public long Points { get; set; }

    /// <summary>False if the time ran out before its one point was checked.</summary>
    public bool IsChecked { get; init; } = true;

    public long Units { get; set; }

    /// <summary>The most memory that one unit is predicted to need.</summary>
    public long MaxBytes { get; set; }

    /// <summary>Of finding the solved parameter's values.</summary>
    public double SolvingSeconds => Solving.Seconds;

    /// <inheritdoc cref="MethodPlan.IsLowerBound"/>
    public bool IsSolvingLowerBound => Solving.IsLowerBound;

    /// <summary>The points that were priced like another, because their solved value was not found in planning.</summary>
    public long UnsolvedPoints { get; set; }

    /// <summary>The fits, and the searches for a value that holds over the draws.</summary>
    public List<SearchPlan> Searches { get; } = [];

    public double Seconds => SolvingSeconds + Searches.Sum(search => search.Seconds) + Methods.Sum(method => method.Seconds);

    public bool IsLowerBound =>
        IsSolvingLowerBound || Searches.Exists(search => search.IsLowerBound) || Methods.Any(method => method.IsLowerBound);

    public IEnumerable<MethodPlan> Methods => methods.Values;

    internal Price Solving { get; set; }

    internal void AddSeconds(IMethod method, double seconds) => methods[method].Seconds += seconds;

    internal UnpricedPoints UnpricedOf(MethodGroup group) => UnpricedOf(group.Template.Method);

    internal void LeaveUnpriced(MethodGroup group, long index) => UnpricedOf(group).Add(index);

    /// <summary>Adds a group's unpriced points, of which not one could be priced in the seconds that were spent.</summary>
    internal void AddUnknown(MethodGroup group, long points, double secondsSpent)
    {
        var isSolving = group.Template.IsDirect && sweep.Grid.Solved is not null;
        UnsolvedPoints += isSolving ? points : 0;
        Solving += isSolving ? new Price(secondsSpent, Certainty.MayBeSkipped) : 0;
        foreach (var (place, request) in group.Requests.Index())
        {
            var plan = methods[request.Method];
            plan.Seconds += place == 0 && sweep.Grid is { Solved: null, Searches: [] } ? secondsSpent : 0;
            plan.Counts[(int)Status.Ok] += points;
            plan.UnpricedPoints += points;
            plan.MayBeSkipped += points;
            plan.IsEstimate = true;
            plan.IsLowerBound = true;
        }
    }

    /// <summary>Adds a group's unpriced points, as so many that are like a sample of them.</summary>
    internal void AddSample(MethodGroup group, long points, PlanSummary sample)
    {
        var scale = (double)points / sample.Points;
        var others = points - sample.Points;
        sample.Points = 0;
        sample.Units = (long)(scale * sample.Units);
        sample.Solving = scale * sample.Solving;
        sample.UnsolvedPoints += group.Template.IsDirect && sweep.Grid.Solved is not null ? others : 0;
        foreach (var plan in group.Requests.Select(request => sample.methods[request.Method]))
        {
            plan.Seconds *= scale;
            plan.UnpricedPoints = others;
            plan.MayBeSkipped = (long)(scale * plan.MayBeSkipped);
            for (var status = 0; status < plan.Counts.Length; status++)
            {
                plan.Counts[status] = (long)(scale * plan.Counts[status]);
            }

            plan.Counts[Array.IndexOf(plan.Counts, plan.Counts.Max())] += points - plan.Counts.Sum();
        }

        Add(sample);
    }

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
        foreach (var (name, points) in piece.unpriced)
        {
            UnpricedOf(name).Add(points);
        }

        foreach (var (plan, more) in Methods.Zip(piece.Methods))
        {
            plan.Seconds += more.Seconds;
            plan.UnpricedPoints += more.UnpricedPoints;
            plan.IsLowerBound |= more.IsLowerBound;
            plan.MayBeSkipped += more.MayBeSkipped;
            plan.IsEstimate |= more.IsEstimate;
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

    private UnpricedPoints UnpricedOf(string name) => unpriced.TryGetValue(name, out var known) ? known : unpriced[name] = new();

    /// <param name="Title">As "fit b, d".</param>
    /// <param name="IsLowerBound">Whether none of them ended while the plan was made.</param>
    public sealed record SearchPlan(string Title, int Count, double Seconds, bool IsLowerBound);

    public sealed class MethodPlan(string name)
    {
        public string Name => name;

        public double Seconds { get; set; }

        /// <summary>Whether the price of some point rests on a pilot.</summary>
        public bool IsEstimate { get; set; }

        /// <summary>Whether it takes at least its seconds, and perhaps far more.</summary>
        public bool IsLowerBound { get; set; }

        /// <summary>
        /// Those of the points counted as ok at which only the work itself will show whether it is over a limit.
        /// </summary>
        public long MayBeSkipped { get; set; }

        /// <summary>The points that were not priced themselves, and whose statuses are therefore a guess.</summary>
        public long UnpricedPoints { get; set; }

        /// <summary>The number of points, indexed by their expected <see cref="Status"/>.</summary>
        public long[] Counts { get; } = new long[Enum.GetValues<Status>().Length];

        /// <summary>The first few points that will have no answer.</summary>
        public List<(string Point, string Status, string? Reason, string? Code)> Examples { get; } = [];
    }
}

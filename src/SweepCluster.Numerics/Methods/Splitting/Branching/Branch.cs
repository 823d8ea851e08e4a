using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>A run, or a copy of one, while it is followed.</summary>
internal sealed class Branch(int routes, int species)
{
    /// <summary>The threshold of a run that is no copy. It is never dropped.</summary>
    public const double Original = 0;

    public ReplicateSums Sums { get; set; } = null!;

    /// <summary>It is dropped once its factor is no longer above this.</summary>
    public double Threshold { get; set; }

    public double Factor { get; set; }

    /// <summary>By route.</summary>
    public int[] Cells { get; } = new int[routes];

    /// <summary>By route, as its cells were last found; NaN if not known.</summary>
    public double[] Progresses { get; } = new double[routes];

    /// <summary>Until then its cells stay as long as its progresses do.</summary>
    public double SameUntil { get; set; }

    /// <summary>Of an original, for <see cref="Survivors"/>.</summary>
    public double[] EarlySizes { get; } = new double[species];

    /// <summary>For all that is drawn about it but its own steps.</summary>
    public Variates Random { get; } = new(default, 0);

    public bool IsFirstOfReplicate { get; set; }

    /// <summary>How often it has been split since it last waited.</summary>
    public int Splits { get; set; }

    /// <summary>The clock of the lanes at which it goes back to the path, to be counted and checked.</summary>
    public long Check { get; set; }

    public bool IsKept => Factor > Threshold;
}

/// <summary>The copies of one state that are still to be followed. Their thresholds are evenly spaced, and below the factor.</summary>
/// <param name="Seed">Names the random numbers of the next.</param>
internal readonly record struct Copies(
    RunState State,
    ReplicateSums Sums,
    double Threshold,
    double Spacing,
    double Factor,
    long Seed
);

/// <summary>What the runs of one replicate have given so far. Nothing is rounded, so they can come in any order.</summary>
internal sealed class ReplicateSums(Goal goal)
{
    private readonly TotalBuilder[] successes = Array.ConvertAll(goal.Times, _ => new TotalBuilder());
    private readonly TotalBuilder[] timeOpen = goal.IsMean ? Array.ConvertAll(goal.Times, _ => new TotalBuilder()) : [];
    private long open;

    public void AddSuccess(int interval, double weight) => successes[interval].Add(new(weight));

    /// <summary>Adds the end of an original run.</summary>
    public void AddEnd(double time, bool isOpen)
    {
        open += isOpen && goal.IsMean ? 1 : 0;
        for (var i = 0; i < timeOpen.Length; i++)
        {
            timeOpen[i].Add(new(Math.Max(0, Math.Min(time, goal.Times[i]) - (i == 0 ? 0 : goal.Times[i - 1]))));
        }
    }

    public Replicate Build(long runs)
    {
        double Mean(TotalBuilder sum) => sum.Build().Value.ToDouble() / runs;
        return new(Array.ConvertAll(successes, Mean), Array.ConvertAll(timeOpen, Mean), (double)open / runs);
    }
}

using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>The runs of a pilot that are still open at the end: where they are, and whether they still move one way.</summary>
internal sealed class Survivors
{
    // A drift counts if its mean is so many standard errors, and so large a share of its standard deviation.
    private const double LeastScore = 4;
    private const double LeastShare = 0.1;

    // A species that nothing reads, such as a count of deaths, may grow for ever.
    private readonly int[] species;
    private readonly double[] endSums;
    private readonly double[] sums;
    private readonly double[] squares;
    private readonly Formula progress;

    public Survivors(Problem problem, Formula progress)
    {
        this.progress = progress;
        var definition = problem.Model.Definition;
        var inTarget = problem.Question.Target!.ToFormula(definition).Uses;
        bool IsRead(int position) => definition.Reads(position) || inTarget.Contains(position);
        species = [.. Enumerable.Range(0, definition.Species.Count).Where(i => IsRead(definition.FirstSpecies + i))];
        endSums = new double[definition.Species.Count];
        sums = new double[endSums.Length];
        squares = new double[endSums.Length];
    }

    /// <summary>The progress of each at the end.</summary>
    public List<double> Ends { get; } = [];

    /// <summary>Whether a size differs between early in the runs and their end.</summary>
    public bool AreDrifting => Ends.Count > 1 && species.Any(Drifts);

    /// <summary>The mean of each species at the end, rounded; null if no run survived.</summary>
    public double[]? UsualSizes => Ends.Count == 0 ? null : Array.ConvertAll(endSums, sum => Math.Round(sum / Ends.Count));

    /// <param name="early">The run's sizes at the end of the goal's first interval.</param>
    public void AddEnd(double[] early, ModelState state)
    {
        Ends.Add(Cells.Evaluate(progress, state));
        foreach (var i in species)
        {
            var change = state.Sizes[i] - early[i];
            endSums[i] += state.Sizes[i];
            sums[i] += change;
            squares[i] += change * change;
        }
    }

    private bool Drifts(int i)
    {
        var count = Ends.Count;
        var mean = sums[i] / count;
        var sd = Math.Sqrt(Math.Max(0, (squares[i] / count) - (mean * mean)));
        return Math.Abs(mean) > sd * Math.Max(LeastShare, LeastScore / Math.Sqrt(count));
    }
}

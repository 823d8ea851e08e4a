namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Where a kernel keeps its runs: a row for each quantity, and a column for each lane. A step reads one block of state rows and
/// writes the next, so the states on the way can still be read afterwards.
/// </summary>
internal sealed class KernelRows
{
    /// <summary>NaN from the first step on that the kernel cannot take.</summary>
    public const int Time = 0;
    public const int FirstSize = 1;

    // The inputs: the generator as it is, and as it was before the latest steps.
    public const int Generator = 0;
    public const int EarlierGenerator = 4;
    public const int TimeLimit = 8;
    public const int LeaveRate = 9;
    public const int Environment = 10;

    /// <summary>For a lane that is past its time limit, as a whole number: how many of its latest steps are not.</summary>
    public const int StepsWithin = 11;
    public const int FirstTrigger = 12;

    private readonly List<int> carried;

    public KernelRows(int species)
    {
        Count = FirstSize + species;
        carried = [.. Enumerable.Range(0, Count)];
    }

    /// <summary>The state rows so far.</summary>
    public int Count { get; private set; }

    /// <summary>Those that the next step reads.</summary>
    public IReadOnlyList<int> Carried => carried;

    // The rows that only some kernels have. First those that describe the state after a step.
    public int? Noise { get; set; }

    /// <inheritdoc cref="RunProgress.Window"/>
    public int? Window { get; set; }

    /// <summary>The events since the run was put in its lane, where not every step is one; or else the model's steps.</summary>
    public int? Counted { get; set; }

    /// <summary>A mask: <see cref="RunProgress.MetCeiling"/>.</summary>
    public int? MetCeiling { get; set; }

    /// <summary>The first of the values of the formulas that are watched.</summary>
    public int FirstWatched { get; set; }

    /// <summary>The time that a thinned step or a model's step leads to, even one that is not ordinary; NaN if it has none.</summary>
    public int? Moment { get; set; }

    /// <summary>The draws for a step: the choice, the wait, and a normal variate if there is noise.</summary>
    public int FirstDraw { get; set; }

    /// <summary>A thinned step's choice times the bound, or infinite without a candidate; the first of a model's step's draws.</summary>
    public int Outcome { get; set; }

    /// <summary>If formulas are watched: the total rate at a step, and then the rate of its event.</summary>
    public int TotalRate { get; set; }

    public int Add(int count = 1) => (Count += count) - count;

    public int AddCarried()
    {
        carried.Add(Count);
        return Add();
    }
}

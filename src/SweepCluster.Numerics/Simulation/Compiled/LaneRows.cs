namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// The runs in flight: a row per quantity, and a column of eight bytes per lane. A step reads one block of state rows and writes
/// another, so that a lane in which something rare happened can take the step again.
/// </summary>
internal static class LaneRows
{
    /// <summary>Several vectors of any width, so that the processor has independent work while it waits for a division.</summary>
    public const int Lanes = 64;

    /// <summary>The constants are the same in all lanes, so each has a row of only one vector.</summary>
    public const int ConstantLanes = 8;

    // The state rows. The first four are the generator's.
    public const int Time = 4;

    // These two hold the draw that the generator will give next. The waits are singles, in the second half of their row.
    public const int Choice = 5;
    public const int Wait = 6;
    public const int FirstSize = 7;

    /// <summary>In bytes from the start of a block.</summary>
    public const int WaitsOffset = (8 * Lanes * Wait) + (4 * Lanes);

    // The input rows. Those of the kernel's source follow the triggers.
    public const int TimeLimit = 0;
    public const int LeaveRate = 1;
    public const int Environment = 2;

    /// <summary>Its first word has a bit for each lane that has reached its time limit.</summary>
    public const int Late = 3;
    public const int FirstTrigger = 4;
}

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// The runs in flight: a row per quantity, and a column of eight bytes per lane. A step reads one block of state rows and writes
/// another, so that a lane in which something rare happened can take the step again.
/// </summary>
internal static class LaneRows
{
    /// <summary>Several vectors of any width, so that the processor has independent work while it waits for a division.</summary>
    public const int Lanes = 32;

    // The state rows. The first four are the generator's.
    public const int Time = 4;
    public const int FirstSize = 5;

    // The input rows. Those of the kernel's source follow the triggers.
    public const int TimeLimit = 0;
    public const int LeaveRate = 1;
    public const int Environment = 2;
    public const int FirstTrigger = 3;
}

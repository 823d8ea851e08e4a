using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;

namespace SweepCluster.Numerics.Simulation;

/// <summary>What a run remembers besides its sizes, its time and the value of e.</summary>
internal struct RunProgress
{
    public RunStatus Status;

    /// <summary>Those of this run, switches of the environment included.</summary>
    public long Events;

    /// <summary>The events when it was last asked whether it can still succeed.</summary>
    public long EventsAtCheck;

    /// <summary>Its other work: rejected candidates, and searches for the time at which a condition changes.</summary>
    public long IdleSteps;

    /// <summary>The phase of a switching environment.</summary>
    public int Phase;

    /// <summary>The dates of interventions that have passed.</summary>
    public int DatesPassed;

    /// <summary>The times that the model's step has happened.</summary>
    public long StepsTaken;

    /// <summary>
    /// When the wait for the next event began. A pause moves the time and leaves this, and so changes no event.
    /// </summary>
    public double WaitingSince;

    /// <summary>The length of time over which the rates were last bounded.</summary>
    public double Window;

    /// <summary>Whether max_size has cut a jump short.</summary>
    public bool MetCeiling;

    public bool IgnoresExits;

    /// <summary>The size at which it is next checked for explosion; 0 before the first check.</summary>
    public double AllowedSize;
}

/// <summary>A run as <see cref="PathSimulator.Save"/> found it. It never changes, so any number of clones can share it.</summary>
/// <param name="Environment">The value of e.</param>
/// <param name="Triggers">Whether each intervention's condition held when it was last looked at.</param>
internal sealed record RunState(
    double[] Sizes,
    double Time,
    double Environment,
    bool[] Triggers,
    RunProgress Progress,
    VariatesState Random
);

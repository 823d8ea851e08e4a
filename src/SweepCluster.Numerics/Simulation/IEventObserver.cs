using SweepCluster.Numerics.Dynamics.Steps;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Sees each event of a <see cref="PathSimulator"/> when its time has come and it has not yet changed the state.
/// </summary>
internal interface IEventObserver
{
    /// <param name="outcome">
    /// The event's place in the model. The moves of the environment from its phase follow the events.
    /// </param>
    /// <param name="jumps">For each of the event's changes, the size that was drawn.</param>
    void BeforeEvent(PathSimulator path, int outcome, double[] jumps);
}

/// <summary>Sees each moment of a step or of dates before it changes the state, and decides its draws.</summary>
internal interface IMomentObserver : IDrawSource
{
    void BeforeMoment(PathSimulator path);
}

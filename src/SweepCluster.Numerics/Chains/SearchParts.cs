using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Chains;

/// <summary>A way out of a node of <see cref="StateSearch"/>.</summary>
/// <param name="To">A node, or one of the search's negative constants.</param>
/// <param name="Event">The event's place in the model; −1 for a switch of the environment.</param>
internal readonly record struct Edge(int To, int Event, double Rate);

/// <summary>The landings of one random change, and the tag of the event's next random change, or 0.</summary>
internal readonly record struct JumpLine(int Event, int Change, int Next);

/// <summary>The part of a run that a search covers, where rates read t or a date sets the states.</summary>
/// <param name="Times">An event counts if it can happen at any of them.</param>
/// <param name="Starts">The sizes and the phase of each state to start from; null for the question's start.</param>
internal sealed record SearchScope(Interval Times, IReadOnlyList<long[]>? Starts = null);

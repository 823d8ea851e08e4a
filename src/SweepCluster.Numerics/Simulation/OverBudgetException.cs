using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Simulation;

/// <summary>A simulation has taken more events than it may.</summary>
internal sealed class OverBudgetException()
    : NoAnswerException(
        Estimate.Skipped(
            ReasonCode.OverMaxEvents,
            "the runs take more events than max_events allows; raise it, or ask for fewer or shorter runs"
        )
    );

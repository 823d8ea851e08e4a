using System.Text.Json;

namespace SweepCluster.Numerics.Core;

/// <summary>
/// The kinds of reason that a result can have. The names are stored and offered to scripts, so none may change; docs/reference/codes.md
/// says what each means.
/// </summary>
internal enum ReasonCode
{
    // No answer exists.
    NoTarget,
    NoColonizedState,
    StartPastTarget,
    StartMeetsTarget,
    StartHasFailed,
    MaxSizeTooSmall,
    TargetUnreachable,
    InfiniteMean,
    UnboundedGrowth,
    AlwaysTrue,
    NeverTrue,
    NoTurn,
    UndecidedCondition,
    NoElasticity,
    ImpossibleCount,
    MissingDraws,

    // The method does not apply.
    UnsupportedModel,
    NeedsSimulation,
    OutsideTheory,
    NoBarrier,
    SeveralBarriers,
    NoSteadyLaw,
    NoParameter,
    BadArgument,
    NotForPoint,

    // It is out of reach.
    SizeOverLimit,
    TooManyStates,
    TooMuchWork,
    TooManyRows,
    TooManySamples,
    OverMaxEvents,
    NotConverged,
    DependsOnBound,
    RareSlowRuns,
    NoSuccess,
    PilotGaveUp,
    BeyondDouble,

    // Something is at fault.
    BadParameter,
    BadRate,
    BadJump,
    BadDraw,
    BadSize,
    BadCondition,
    BadPeriod,
    BadProgress,
    EndlessCascade,
    Explosion,
    UnitGivenUp,

    // Notes on an answer.
    MaxSizeMatters,
    BoundUnconfirmed,
    FewSamples,
    UnevenSamples,
    InfiniteQuantile,
    HorizonsLeftOut,
    NoisyDraws,
    UnevenWeights,
    EstimateAtBound,
    NotIdentifiable,
    HighCorrelation,

    /// <summary>Of a reason that was stored before there were codes.</summary>
    Unrecorded,
}

internal static class ReasonCodes
{
    private static readonly string[] Texts = Array.ConvertAll(
        Enum.GetNames<ReasonCode>(),
        JsonNamingPolicy.SnakeCaseLower.ConvertName
    );

    /// <summary>The form that scripts see, such as infinite_mean.</summary>
    public static string Text(this ReasonCode code) => Texts[(int)code];

    /// <summary>A code that only a later program knows counts as unrecorded.</summary>
    public static ReasonCode Parse(string text) =>
        Array.IndexOf(Texts, text) is >= 0 and var code ? (ReasonCode)code : ReasonCode.Unrecorded;
}

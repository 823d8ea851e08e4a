namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>What a model may have. Each has a row in <see cref="Recipes"/>, and the quick run must compare it.</summary>
internal enum Feature
{
    BuiltIn,

    /// <summary>The built-in model with a target above and nothing else, as the approximations need.</summary>
    Colonization,
    TwoSpecies,
    ThreeSpecies,
    MaxSize,
    BirthsAndDeaths,
    Define,

    /// <summary>A power and an exponential of the sizes in a rate.</summary>
    CurvedRate,
    FixedJump,
    FormulaJump,
    Reaction,
    MassAction,
    GeometricGroup,
    PoissonGroup,
    ListedGroup,
    Loss,
    Switching,
    Noise,
    SmoothSeasons,
    PulsedSeasons,
    Trend,
    RateStep,
    TargetBelow,
    TargetCondition,
    TargetAbove,
    Failure,
    Date,
    DateAtZero,
    SharedDate,
    RepeatingDate,
    DatesFromParameter,
    WhenSize,
    WhenEnvironment,
    WhenTimePassed,
    WhenTimeEquals,
    WhenSeason,
    WhenSizeAndTime,
    SharedCondition,
    ConditionOnDate,
    Cascade,
    CascadeBothWays,
    CascadeThatReturns,
    ExitMidway,
    EndlessCascade,
    Step,
    NegativeBinomialStep,
    SharedDraw,
    ContinuousDraw,
    RoundedDraw,
    StepAlone,
    DateWithDraw,
    ConditionWithDraw,

    /// <summary>The species are an array, with a sum over it and moves from a table.</summary>
    Array,
    Interpolation,

    /// <summary>So many further species and events, none of which ever happens, that the simulators use a dependency graph.</summary>
    DormantSpecies,
}

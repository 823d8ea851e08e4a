using System.Text.Json;

namespace SweepCluster.Numerics.Core;

/// <summary>
/// The kind of cause behind an error or a note on a file. Scripts read these names, so a released one never changes.
/// docs/reference/codes.md gives the meaning of each.
/// </summary>
internal enum InputCode
{
    // The command line.
    BadArgument,
    UnknownSweep,
    SeveralPoints,
    BadQuery,

    // Files.
    MissingFile,
    UnreadableFile,
    UnwritableFile,
    WrongFileType,
    BadEncoding,
    YamlSyntax,
    BadTable,
    SbmlInvalid,
    SbmlUnsupported,

    // What a file says.
    UnknownKey,
    MissingKey,
    ConflictingKeys,
    WrongShape,
    UnknownName,
    BadName,
    Duplicate,
    MissingParameter,
    UnusedParameter,
    CircularDefinition,
    FormulaSyntax,
    Ambiguous,
    BadCondition,
    BadDependence,
    BadReaction,
    BadRange,
    BadValue,
    NoPoints,
    OverLimit,

    // Faults at run time.
    DatabaseUnavailable,
    DatabaseAccess,
    DatabaseVersion,
    DatabaseFailed,
    EmbeddedServer,
    NetworkAddress,
    SweepChanged,
    SweepUnfinished,
    Interrupted,
    UnexpectedError,

    // Only in notes.
    NoEffect,
    SuspectFormula,
    DirectionVaries,
    RoundedSize,
    HeldParameter,
    LabelColumns,
    RowsLeftOut,
    TableAssumption,
    SbmlAssumption,
    SbmlSetAside,
    SbmlRuleReplaced,
}

internal static class InputCodes
{
    /// <summary>The form that scripts see, such as unknown_key.</summary>
    public static string Text(this InputCode code) => JsonNamingPolicy.SnakeCaseLower.ConvertName(code.ToString());
}

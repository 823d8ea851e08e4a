namespace SweepCluster.Cli;

/// <summary>Something that the user gave is wrong. The message is complete: where, why and how to fix it.</summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);

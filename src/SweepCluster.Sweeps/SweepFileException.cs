namespace SweepCluster.Sweeps;

/// <summary>A fault in a sweep file: where it is, what it is and how to mend it.</summary>
/// <param name="line">Counted from 1; null if the fault is the file's as a whole.</param>
internal sealed class SweepFileException(int? line, string cause, string fix) : Exception(cause)
{
    public int? Line => line;

    public string Fix => fix;
}

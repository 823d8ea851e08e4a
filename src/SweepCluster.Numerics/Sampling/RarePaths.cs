namespace SweepCluster.Numerics.Sampling;

/// <summary>
/// From a start past the threshold nearly every path is quick, and the mean is set by the few that fall back. A sample that
/// misses them has a small error bar around a wrong value, so it is not drawn at all.
/// </summary>
internal static class RarePaths
{
    // An exponential time has a cv of 1; the share of paths that carry the mean is about 2/cv².
    private const double OrdinaryCv = 3;
    private const double SamplesPerSquaredCv = 10;

    public static Estimate? Refusal(double cv, long samples) => cv <= OrdinaryCv || samples >= SamplesPerSquaredCv * cv * cv
        ? null
        : Estimate.Skipped($"the mean is set by rare slow paths (cv = {NumberText.Rounded(cv)}) that {samples} samples would miss; " +
            $"it takes {NumberText.Rounded(1.1 * SamplesPerSquaredCv * cv * cv, 2)} samples or a start below the threshold");
}

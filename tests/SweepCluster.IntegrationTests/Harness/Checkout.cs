namespace SweepCluster.IntegrationTests.Harness;

/// <summary>The files of the repository that the tests were built from.</summary>
internal static class Checkout
{
    private static readonly string Root = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>Set by tests/scripts/accept, to have tests write what they would otherwise compare.</summary>
    public static bool IsAccepting => Environment.GetEnvironmentVariable("SWEEPCLUSTER_ACCEPT") == "1";

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "SweepCluster.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}

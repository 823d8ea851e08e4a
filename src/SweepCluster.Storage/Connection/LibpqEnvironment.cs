namespace SweepCluster.Storage.Connection;

/// <summary>The environment variables that libpq reads, and the files that they lead to.</summary>
internal static class LibpqEnvironment
{
    private static readonly string HomeVariable = OperatingSystem.IsWindows() ? "APPDATA" : "HOME";

    /// <summary>
    /// Takes libpq's variables out of this process's environment, and returns them. Npgsql would apply some of them to every
    /// connection, the embedded server's too, and in a sense of its own; no connection string can switch that off.
    /// </summary>
    public static Dictionary<string, string> Take()
    {
        var taken = new Dictionary<string, string>();
        foreach (var variable in Keywords.Variables.Concat(["PGSYSCONFDIR", "PGTZ"]))
        {
            if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value)
            {
                taken[variable] = value;
            }

            Environment.SetEnvironmentVariable(variable, null);
        }

        taken[HomeVariable] = Environment.GetFolderPath(
            OperatingSystem.IsWindows() ? Environment.SpecialFolder.ApplicationData : Environment.SpecialFolder.UserProfile
        );
        return taken;
    }

    /// <summary>The path of one of the user's own libpq files, if it exists.</summary>
    public static string? UserFile(this IReadOnlyDictionary<string, string> environment, string onUnix, string onWindows)
    {
        if (environment.GetValueOrDefault(HomeVariable) is not { Length: > 0 } home)
        {
            return null;
        }

        var path = OperatingSystem.IsWindows() ? Path.Combine(home, "postgresql", onWindows) : Path.Combine(home, onUnix);
        return File.Exists(path) ? path : null;
    }
}

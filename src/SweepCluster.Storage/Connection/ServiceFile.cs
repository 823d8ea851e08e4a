using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Connection;

/// <summary>pg_service.conf, in which each <c>[service]</c> is followed by lines of <c>keyword=value</c>.</summary>
internal static class ServiceFile
{
    // libpq has one such folder, chosen when it is built.
    private static readonly string[] SystemFolders = ["/etc/postgresql-common", "/etc/sysconfig/pgsql", "/etc"];

    /// <summary>The values of the address's service, from the first file that has it.</summary>
    public static List<(string Keyword, string Value)> Read(AddressValues values, IReadOnlyDictionary<string, string> environment)
    {
        if (values["service"] is not { } service)
        {
            return [];
        }

        var own = values["servicefile"] ?? environment.UserFile(".pg_service.conf", ".pg_service.conf");
        var folders = environment.TryGetValue("PGSYSCONFDIR", out var folder) ? [folder] : SystemFolders;
        foreach (var path in folders.Select(each => Path.Combine(each, "pg_service.conf")).Prepend(own).Where(File.Exists))
        {
            if (ReadSection(path!, service) is { } section)
            {
                return section;
            }
        }

        throw values.Refuse("service", $"names no section of {own ?? "~/.pg_service.conf"} or of the system's pg_service.conf.");
    }

    private static List<(string, string)>? ReadSection(string path, string service)
    {
        var lines = Array.ConvertAll(File.ReadAllLines(path), line => line.Trim());
        var header = Array.FindIndex(lines, line => line.StartsWith($"[{service}]", StringComparison.Ordinal));
        if (header < 0)
        {
            return null;
        }

        var section = new List<(string, string)>();
        for (var i = header + 1; i < lines.Length && !lines[i].StartsWith('['); i++)
        {
            if (lines[i].Length == 0 || lines[i].StartsWith('#'))
            {
                continue;
            }

            if (lines[i].Split('=', 2) is not [var keyword, var value] || !Keywords.Contains(keyword) || keyword == "service")
            {
                throw new StorageException(
                    InputCode.BadArgument.Text(),
                    $"{path}, line {i + 1}: write one of psql's keywords, then = and its value, with no space between.",
                    isBadInput: true
                );
            }

            section.Add((keyword, value));
        }

        return section;
    }
}

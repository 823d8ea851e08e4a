using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>
/// Where a database is and how to log in. Only <see cref="ToUrl"/> and <see cref="Settings"/> reveal the password.
/// </summary>
internal sealed partial class DatabaseAddress(string connectionString)
{
    private static readonly Dictionary<string, string> LibpqNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
    };

    public NpgsqlConnectionStringBuilder Settings => new(connectionString);

    /// <summary>Reads a <c>postgresql://</c> URL or an Npgsql connection string.</summary>
    public static DatabaseAddress Parse(string text)
    {
        try
        {
            var settings = Url().Match(text.Trim()) is { Success: true } url ? FromUrl(url) : new(text);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : new(settings.ConnectionString);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            // The library's own message may quote the text, password and all.
            throw new StorageException(
                "the database address is not understood. Write postgresql://user:password@host:5432/database, with any @ / ? % in the "
                    + "password percent-encoded, or Host=...;Username=...;Password=...;Database=...",
                isBadInput: true
            );
        }
    }

    /// <summary>Gives a data source what a connection string cannot say.</summary>
    public void Configure(NpgsqlDataSourceBuilder source) => source.ConnectionStringBuilder.Host ??= Settings.Host;

    public string ToUrl()
    {
        var settings = Settings;
        string Part(string? text) => Uri.EscapeDataString(text ?? "");
        return $"postgresql://{Part(settings.Username)}:{Part(settings.Password)}@{settings.Host}:{settings.Port}/{Part(settings.Database)}";
    }

    public override string ToString() => $"{Settings.Host}:{Settings.Port}";

    // No @ may follow the host: it would mean that part of a password had been taken for the host, to be shown in errors.
    [GeneratedRegex(
        @"^postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>.*))?@)?(?<host>\[[^\]]*\]|[^:/?@]*)(?::(?<port>\d+))?(?:/(?<database>[^?@]*))?(?:\?(?<query>[^@]*))?$"
    )]
    private static partial Regex Url();

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        string? Part(string name) => url.Groups[name].Length > 0 ? Uri.UnescapeDataString(url.Groups[name].Value) : null;
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Part("host")?.Trim('[', ']') ?? "localhost",
            Port = int.Parse(Part("port") ?? "5432", CultureInfo.InvariantCulture),
            Username = Part("user"),
            Password = Part("password"),
            Database = Part("database"),
        };
        foreach (
            var pair in url.Groups["query"]
                .Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(each => each.Split('=', 2))
        )
        {
            var value = pair.Length == 2 ? Uri.UnescapeDataString(pair[1]) : throw new FormatException();
            settings[LibpqNames.GetValueOrDefault(pair[0], pair[0])] = pair[0] == "sslmode" ? value.Replace("-", "") : value;
        }

        return settings;
    }
}

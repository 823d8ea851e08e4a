using Npgsql;
using SweepCluster.Storage.Connection;

namespace SweepCluster.Storage;

/// <summary>
/// Where a database is and how to log in. Only <see cref="ToUrl"/> and <see cref="Settings"/> reveal the password.
/// </summary>
public sealed class DatabaseAddress
{
    private const int KeepAliveIdleSeconds = 10;
    private const int KeepAliveIntervalSeconds = 5;

    private static readonly Dictionary<string, string> ProcessEnvironment;

    private readonly string connectionString;

    // An explicit static constructor runs before the first address exists, and so before any connection.
    static DatabaseAddress() => ProcessEnvironment = LibpqEnvironment.Take();

    /// <summary>An address that is complete as it stands: no environment variable has a say in it.</summary>
    public DatabaseAddress(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        Servers = [.. (settings.Host ?? "").Split(',').Select(host => ServerHost.Parse(host, settings.Port))];

        // Npgsql would set TCP's options on a Unix socket too, and fail.
        var keepsAlive = settings.TcpKeepAlive || !settings.ShouldSerialize("TCP Keepalive");
        settings.TcpKeepAlive = keepsAlive && !Servers.Any(server => server.IsSocket);
        int Seconds(int given, int usual) => !settings.TcpKeepAlive ? 0 : given > 0 ? given : usual;
        settings.TcpKeepAliveTime = Seconds(settings.TcpKeepAliveTime, KeepAliveIdleSeconds);
        settings.TcpKeepAliveInterval = Seconds(settings.TcpKeepAliveInterval, KeepAliveIntervalSeconds);

        // Npgsql looks for Kerberos first unless told not to, and complains on stderr where it is not installed.
        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        this.connectionString = settings.ConnectionString;
    }

    /// <summary>A data source made from these must also go through <see cref="Configure"/>.</summary>
    public NpgsqlConnectionStringBuilder Settings => new(connectionString);

    public IReadOnlyList<ServerHost> Servers { get; init; }

    internal TlsSettings? Tls { get; init; }

    /// <summary>The password file. Each connection reads it, so a password may change under a running worker.</summary>
    public string? PasswordPath { get; init; }

    /// <summary>The <c>target_session_attrs</c> of a single host. Npgsql checks them only in a list.</summary>
    public string? RequiredSession { get; init; }

    /// <summary>Reads a URL or a libpq or Npgsql connection string, and fills its gaps as psql would.</summary>
    /// <param name="environment">In place of this process's variables.</param>
    public static DatabaseAddress Parse(string text, IReadOnlyDictionary<string, string>? environment = null) =>
        AddressResolver.Resolve(AddressParser.Parse(text), environment ?? ProcessEnvironment);

    /// <summary>Gives a data source what a connection string cannot say.</summary>
    public void Configure(NpgsqlDataSourceBuilder source)
    {
        Tls?.Configure(source, Servers);
        if (PasswordPath is not null)
        {
            source.UsePasswordProvider(FindPassword, (settings, _) => ValueTask.FromResult(FindPassword(settings)));
        }

        if (RequiredSession is not null)
        {
            source.UsePhysicalConnectionInitializer(
                connection => CheckSessionAsync(connection).GetAwaiter().GetResult(),
                CheckSessionAsync
            );
        }
    }

    public string ToUrl()
    {
        var settings = Settings;
        string Part(string? text) => Uri.EscapeDataString(text ?? "");
        var hosts = Servers.Select(server => server.IsSocket ? $"{Part(server.Host)}:{server.Port}" : server.ToString());
        var login = $"{Part(settings.Username)}:{Part(settings.Password)}";
        return $"postgresql://{login}@{string.Join(',', hosts)}/{Part(settings.Database)}";
    }

    public override string ToString() => string.Join(',', Servers);

    // Npgsql takes an empty password for none, and says that the server asks for one.
    private string FindPassword(NpgsqlConnectionStringBuilder settings)
    {
        var server = Servers.First(each => each.Host == settings.Host!.Trim('[', ']') && each.Port == settings.Port);
        var user = settings.Username ?? Environment.UserName;
        return PasswordFile.Find(PasswordPath!, server, settings.Database ?? user, user) ?? "";
    }

    private async Task CheckSessionAsync(NpgsqlConnection connection)
    {
        await using var command = new NpgsqlCommand(Sql.Get("addresses/session-attributes"), connection);
        var attributes = (string)(await command.ExecuteScalarAsync())!;
        if (!attributes.Contains(RequiredSession!, StringComparison.Ordinal))
        {
            throw new NpgsqlException($"target_session_attrs asks for {RequiredSession}, and the server is {attributes}");
        }
    }
}

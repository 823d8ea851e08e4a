using Npgsql;

namespace SweepCluster.Storage.Connection;

/// <summary>Turns libpq's keywords into Npgsql's settings, with the meaning that they have for psql.</summary>
internal static class AddressResolver
{
    private const int LongestTimeout = 1024;

    private static readonly string[] Unsupported =
    [
        "oauth_issuer",
        "oauth_client_id",
        "oauth_client_secret",
        "oauth_scope",
        "scram_client_key",
        "scram_server_key",
    ];

    public static DatabaseAddress Resolve(AddressValues values, IReadOnlyDictionary<string, string> environment)
    {
        values.Complete(environment);
        if (values.IsNpgsqlStyle && (values["host"] ?? values["hostaddr"]) is null)
        {
            throw AddressParser.NotUnderstood();
        }

        var servers = ServerHost.ListFrom(values);
        RefuseUnsupported(values, servers);
        var settings = values.NpgsqlOnly;
        settings.Host = servers.Count == 1 ? servers[0].Host : string.Join(',', servers);
        settings.Port = servers[0].Port;
        settings.Database = values["dbname"];
        settings.Options = values["options"];
        settings.ApplicationName = values["application_name"];
        ReadLogin(values, settings);
        ReadTimes(values, settings);

        // A socket never leaves the machine, and libpq encrypts nothing on it whatever is asked.
        TlsSettings? tls = null;
        if (servers.TrueForAll(server => server.IsSocket))
        {
            settings.SslMode = SslMode.Disable;
        }
        else
        {
            tls = TlsSettings.Read(values, environment, settings);
        }

        var target = values.Choice(
            "target_session_attrs",
            ["any", "read-write", "read-only", "primary", "standby", "prefer-primary", "prefer-standby"]
        );
        if (servers.Count > 1)
        {
            // Npgsql chooses a host for each connection, so under "any" a write could land on a standby at any time.
            settings.TargetSessionAttributes = target ?? (values.IsNpgsqlStyle ? "any" : "primary");
            settings.LoadBalanceHosts |= values.Choice("load_balance_hosts", "disable", "random") == "random";
        }

        var restrictsSession = target is "read-write" or "read-only" or "primary" or "standby";
        var passwordPath = values["passfile"] ?? environment.UserFile(".pgpass", "pgpass.conf");
        return new(settings.ConnectionString)
        {
            Servers = servers,
            Tls = tls,
            RequiredSession = servers.Count == 1 && restrictsSession ? target : null,
            PasswordPath = settings.Password is null ? passwordPath : null,
        };
    }

    private static void RefuseUnsupported(AddressValues values, List<ServerHost> servers)
    {
        if (Unsupported.FirstOrDefault(keyword => values[keyword] is not null) is { } login)
        {
            throw values.Refuse(login, "is not supported. Log in with a password, a certificate or Kerberos.");
        }

        if (values["requirepeer"] is not null && servers.Exists(server => server.IsSocket))
        {
            throw values.Refuse("requirepeer", "is not supported: a socket's owner cannot be checked. Leave it out.");
        }

        if (values["min_protocol_version"] is not (null or "3.0"))
        {
            throw values.Refuse("min_protocol_version", "can only be 3.0.");
        }

        if (values["replication"] is not (null or "0" or "false" or "off" or "no"))
        {
            throw values.Refuse("replication", "is not supported. Leave it out.");
        }
    }

    private static void ReadLogin(AddressValues values, NpgsqlConnectionStringBuilder settings)
    {
        settings.Username = values["user"] ?? (values.IsNpgsqlStyle ? null : Environment.UserName);
        settings.Password = values["password"];
        settings.KerberosServiceName = values["krbsrvname"] ?? "postgres";
        settings.ChannelBinding =
            values.Choice<ChannelBinding>("channel_binding", "disable", "prefer", "require") ?? ChannelBinding.Prefer;
        settings.GssEncryptionMode =
            values.Choice<GssEncryptionMode>("gssencmode", "disable", "prefer", "require") ?? GssEncryptionMode.Disable;
        try
        {
            settings.RequireAuth = values["require_auth"] is { } methods ? SpellForNpgsql(methods) : null;
        }
        catch (ArgumentException)
        {
            throw values.Refuse("require_auth", "must list password, md5, scram-sha-256, gss, sspi or none; ! on all or none.");
        }
    }

    private static string SpellForNpgsql(string methods)
    {
        var spelled = methods.Replace("-", "");
        foreach (var name in (string[])["Password", "MD5", "ScramSHA256", "GSS", "SSPI", "None"])
        {
            spelled = spelled.Replace(name, name, StringComparison.OrdinalIgnoreCase);
        }

        return spelled;
    }

    private static void ReadTimes(AddressValues values, NpgsqlConnectionStringBuilder settings)
    {
        if (values.Integer("connect_timeout") is { } timeout)
        {
            settings.Timeout = Math.Clamp(timeout, 0, LongestTimeout);
        }

        settings.TcpKeepAlive = values.Integer("keepalives") != 0;
        settings.TcpKeepAliveTime = Math.Max(0, values.Integer("keepalives_idle") ?? 0);
        settings.TcpKeepAliveInterval = Math.Max(0, values.Integer("keepalives_interval") ?? 0);
    }
}

namespace SweepCluster.Storage.Connection;

/// <summary>The keywords of libpq, the library behind psql, with their environment variables and their names in Npgsql.</summary>
internal static class Keywords
{
    private static readonly (string Name, string? Variable, string? NpgsqlName)[] Table =
    [
        ("host", "PGHOST", "Host"),
        ("hostaddr", "PGHOSTADDR", null),
        ("port", "PGPORT", "Port"),
        ("dbname", "PGDATABASE", "Database"),
        ("user", "PGUSER", "Username"),
        ("password", "PGPASSWORD", "Password"),
        ("passfile", "PGPASSFILE", "Passfile"),
        ("service", "PGSERVICE", null),
        ("servicefile", "PGSERVICEFILE", null),
        ("options", "PGOPTIONS", "Options"),
        ("application_name", "PGAPPNAME", "Application Name"),
        ("connect_timeout", "PGCONNECT_TIMEOUT", "Timeout"),
        ("keepalives", null, "TCP Keepalive"),
        ("keepalives_idle", null, "TCP Keepalive Time"),
        ("keepalives_interval", null, "TCP Keepalive Interval"),
        ("target_session_attrs", "PGTARGETSESSIONATTRS", "Target Session Attributes"),
        ("load_balance_hosts", "PGLOADBALANCEHOSTS", null),
        ("require_auth", "PGREQUIREAUTH", "Require Auth"),
        ("channel_binding", "PGCHANNELBINDING", "Channel Binding"),
        ("gssencmode", "PGGSSENCMODE", "GSS Encryption Mode"),
        ("krbsrvname", "PGKRBSRVNAME", "Kerberos Service Name"),
        ("sslmode", "PGSSLMODE", "SSL Mode"),
        ("requiressl", "PGREQUIRESSL", null),
        ("sslnegotiation", "PGSSLNEGOTIATION", "SSL Negotiation"),
        ("sslrootcert", "PGSSLROOTCERT", "Root Certificate"),
        ("sslcert", "PGSSLCERT", "SSL Certificate"),
        ("sslkey", "PGSSLKEY", "SSL Key"),
        ("sslpassword", null, "SSL Password"),
        ("sslcertmode", "PGSSLCERTMODE", null),
        ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", null),
        ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION", null),
        // Refused where they would take effect.
        ("sslcrl", "PGSSLCRL", null),
        ("sslcrldir", "PGSSLCRLDIR", null),
        ("requirepeer", "PGREQUIREPEER", null),
        ("min_protocol_version", "PGMINPROTOCOLVERSION", null),
        ("replication", null, null),
        ("oauth_issuer", null, null),
        ("oauth_client_id", null, null),
        ("oauth_client_secret", null, null),
        ("oauth_scope", null, null),
        ("scram_client_key", null, null),
        ("scram_server_key", null, null),
        // Ignored. The program's text is Unicode, so it always has the server convert to UTF-8.
        ("client_encoding", "PGCLIENTENCODING", null),
        ("fallback_application_name", null, null),
        ("keepalives_count", null, null),
        ("tcp_user_timeout", null, null),
        ("max_protocol_version", null, null),
        ("sslcompression", null, null),
        ("sslsni", null, null),
        ("sslkeylogfile", null, null),
        ("gsslib", null, null),
        ("gssdelegation", null, null),
    ];

    public static IEnumerable<string> Variables => Table.Select(keyword => keyword.Variable).OfType<string>();

    public static IEnumerable<(string Name, string NpgsqlName)> InNpgsql =>
        Table.Where(keyword => keyword.NpgsqlName is not null).Select(keyword => (keyword.Name, keyword.NpgsqlName!));

    public static IEnumerable<string> Names => Table.Select(keyword => keyword.Name);

    public static bool Contains(string name) => Names.Contains(name);

    public static string? VariableOf(string name) => Table.Single(keyword => keyword.Name == name).Variable;
}

using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace SweepCluster.Storage.Connection;

/// <summary>What an address says about TLS that a connection string cannot.</summary>
/// <param name="OverridesRootFile">Whether the system's authorities replace the user's root.crt, which Npgsql prefers.</param>
internal sealed record TlsSettings(SslProtocols Protocols, bool SendsCertificate, bool OverridesRootFile)
{
    private static readonly string[] Versions = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

    /// <summary>Puts the rest into <paramref name="settings"/>.</summary>
    public static TlsSettings Read(
        AddressValues values,
        IReadOnlyDictionary<string, string> environment,
        NpgsqlConnectionStringBuilder settings
    )
    {
        var trustsSystem = values["sslrootcert"] == "system";
        var defaultRoot = environment.UserFile(".postgresql/root.crt", "root.crt");
        var root = trustsSystem ? null : values["sslrootcert"] ?? defaultRoot;
        settings.SslMode = ReadMode(values, trustsSystem, File.Exists(root));
        if (settings.SslMode >= SslMode.VerifyCA)
        {
            if (root is not null && !File.Exists(root))
            {
                throw values.Refuse("sslrootcert", "names no file. Give the authority's certificate, or the word system.");
            }

            if (values["sslcrl"] is not null || values["sslcrldir"] is not null)
            {
                var keyword = values["sslcrl"] is null ? "sslcrldir" : "sslcrl";
                throw values.Refuse(keyword, "is not supported: revocation lists cannot be checked. Leave it out to go without.");
            }

            settings.RootCertificate = root;
        }

        settings.SslNegotiation = values.Choice<SslNegotiation>("sslnegotiation", "postgres", "direct")
            ?? SslNegotiation.Postgres;
        if (settings.SslNegotiation == SslNegotiation.Direct && settings.SslMode < SslMode.Require)
        {
            throw values.Refuse("sslnegotiation", "can be direct only with sslmode=require or stronger.");
        }

        var certificateMode = values.Choice("sslcertmode", "disable", "allow", "require");
        if (certificateMode == "require")
        {
            throw values.Refuse("sslcertmode", "cannot be require, which the program has no way to check. Use allow or disable.");
        }

        // As in libpq, a certificate that is not there is not sent, and the server decides whether that will do.
        settings.SslCertificate = File.Exists(values["sslcert"]) ? values["sslcert"] : null;
        settings.SslKey = values["sslkey"];
        settings.SslPassword = values["sslpassword"];
        var sendsCertificate = certificateMode != "disable" && values["sslcert"] == settings.SslCertificate;
        return new(ReadProtocols(values), sendsCertificate, trustsSystem && defaultRoot is not null);
    }

    public void Configure(NpgsqlDataSourceBuilder source, IReadOnlyList<ServerHost> servers)
    {
        source.UseSslClientAuthenticationOptionsCallback(tls =>
        {
            var host = tls.TargetHost?.Trim('[', ']');
            tls.TargetHost = servers.FirstOrDefault(server => server.Host == host)?.Name ?? host;
            tls.EnabledSslProtocols = Protocols;
            if (!SendsCertificate)
            {
                tls.ClientCertificateContext = null;
                tls.ClientCertificates = null;
            }
        });
        if (OverridesRootFile)
        {
            using var store = new X509Store(StoreName.Root, StoreLocation.LocalMachine, OpenFlags.ReadOnly);
            source.UseRootCertificates(store.Certificates);
        }
    }

    private static SslMode ReadMode(AddressValues values, bool trustsSystem, bool hasRootFile)
    {
        var mode = values.Choice<SslMode>("sslmode", "disable", "allow", "prefer", "require", "verify-ca", "verify-full");
        if (trustsSystem)
        {
            // Anyone can get a certificate from a public authority, so only the name in it proves anything.
            return mode is null or SslMode.VerifyFull
                ? SslMode.VerifyFull
                : throw values.Refuse("sslrootcert", "can be system only with sslmode=verify-full.");
        }

        mode ??= values["requiressl"] == "1" ? SslMode.Require : SslMode.Prefer;
        return mode switch
        {
            SslMode.Require when hasRootFile && !values.IsNpgsqlStyle => SslMode.VerifyCA,

            // With no authority's file the system's are trusted, so here too only the name proves anything.
            SslMode.VerifyCA when !hasRootFile => SslMode.VerifyFull,
            _ => mode.Value,
        };
    }

    private static SslProtocols ReadProtocols(AddressValues values)
    {
        string? Version(string keyword) => values[keyword] is null ? null : values.Choice(keyword, Versions);
        var oldest = Version("ssl_min_protocol_version");
        var newest = Version("ssl_max_protocol_version") ?? "TLSv1.3";
#pragma warning disable CA5398 // The user has named the version.
        return (oldest, newest) switch
        {
            ("TLSv1.3", "TLSv1.3") => SslProtocols.Tls13,
            ("TLSv1.2", "TLSv1.3") => SslProtocols.Tls12 | SslProtocols.Tls13,
            (_, "TLSv1.3") => SslProtocols.None,
            (not "TLSv1.3", "TLSv1.2") => SslProtocols.Tls12,
            _ => throw values.Refuse("ssl_max_protocol_version", "must be at least TLSv1.2, and no less than the minimum."),
        };
#pragma warning restore CA5398
    }
}

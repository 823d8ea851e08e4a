using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>
/// A server as a department runs one: with Unix sockets, TLS under an authority of its own, and a database <c>lab</c> that the
/// plain login <c>ann</c> owns. Its certificate names <c>localhost</c> and not 127.0.0.1.
/// </summary>
public sealed class DepartmentServer : IAsyncLifetime
{
    public const string Password = @"it's a;p@ss:w\rd";

    public const string QuotedPassword = @"'it\'s a;p@ss:w\\rd'";

    internal Lab Lab { get; } = new();

    public int Port => Lab.Home.Port;

    public string SocketFolder { get; } = Directory.CreateTempSubdirectory("pg-").FullName;

    public string Authority => Path.Combine(Lab.Folder, "authority.crt");

    public static X509Certificate2 CreateAuthority()
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Department", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    public async ValueTask InitializeAsync()
    {
        await using (var server = await EmbeddedServer.JoinAsync(Lab.Home, _ => { }, CancellationToken.None))
        {
            server.KeepRunning();
        }

        await Lab.ExecuteAsync($"create role ann login password $${Password}$$");
        await Lab.ExecuteAsync("create database lab owner ann");
        WriteCertificates();
        await ServerAccount.GiveAsync(Lab.Home.Server);
        await ServerAccount.GiveAsync(SocketFolder);
        await RestartAsync();
    }

    public async Task BecomeStandbyAsync()
    {
        await File.WriteAllTextAsync(Path.Combine(Lab.Home.Data, "standby.signal"), "");
        await ServerAccount.GiveAsync(Lab.Home.Server);
        await RestartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Lab.DisposeAsync();
        Directory.Delete(SocketFolder, recursive: true);
    }

    private async Task RestartAsync()
    {
        var started = await File.ReadAllTextAsync(Path.Combine(Lab.Home.Data, "postmaster.opts"));
        var control = Path.Combine(Path.GetDirectoryName(started.Split(" \"")[0])!, "pg_ctl");
        var options = $"-p {Port} -h 127.0.0.1 -k {SocketFolder},/tmp -c ssl=on -c fsync=off";
        await ServerAccount.RunAsync(control, Lab.Home.Server, server =>
            ["restart", "--wait", "--pgdata", $"{server}/data", "--log", $"{server}/server.log", "--options", options]
        );
        Assert.Equal("on", await Lab.ScalarAsync<string>("show ssl"));
    }

    private void WriteCertificates()
    {
        using var authority = CreateAuthority();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.Create(authority, now.AddDays(-1), now.AddDays(1), [1]);
        File.WriteAllText(Authority, authority.ExportCertificatePem());
        File.WriteAllText(Path.Combine(Lab.Home.Data, "server.crt"), certificate.ExportCertificatePem());
        var keyFile = Path.Combine(Lab.Home.Data, "server.key");
        File.WriteAllText(keyFile, key.ExportPkcs8PrivateKeyPem());
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(keyFile, UnixFileMode.UserRead);
        }
    }
}

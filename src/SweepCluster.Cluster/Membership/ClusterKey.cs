using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Membership;

/// <summary>
/// Mutual TLS with one self-signed certificate, which members fetch from the database and a <c>run</c> makes for itself. Each
/// end of a connection must prove that it holds that very certificate's key, so no authority, host name or expiry comes into it.
/// </summary>
internal sealed class ClusterKey(string pem)
{
    private const string Subject = "sweepcluster";

    public X509Certificate2 Certificate { get; } = Load(pem);

    public static async Task<ClusterKey> FetchAsync(SiloStore members, CancellationToken cancellation) =>
        new(await members.GetKeyAsync(CreatePem, cancellation));

    public static string CreatePem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        using var certificate = new CertificateRequest($"CN={Subject}", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            now.AddDays(-1),
            now.AddYears(100)
        );
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}";
    }

    public void Apply(TlsOptions tls)
    {
        tls.LocalCertificate = Certificate;
        tls.SslProtocols = SslProtocols.None;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, _, _) =>
            remote.RawDataMemory.Span.SequenceEqual(Certificate.RawDataMemory.Span);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = Subject;
    }

    private static X509Certificate2 Load(string pem)
    {
        if (!OperatingSystem.IsWindows())
        {
            return X509Certificate2.CreateFromPem(pem, pem);
        }

        // By way of PKCS #12, because Windows cannot shake hands with a key that was read from PEM.
        using var read = X509Certificate2.CreateFromPem(pem, pem);
        return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
    }
}

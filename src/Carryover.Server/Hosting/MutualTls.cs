using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Carryover.Core.Text;
using Carryover.Input;
using Orleans.Connections.Security;

namespace Carryover.Server.Hosting;

/// <summary>
/// Members trust whoever holds a certificate from the cluster's own authority. Names are not checked, since pods have
/// none that last.
/// </summary>
internal sealed record MutualTls(
    X509Certificate2 Certificate,
    X509Certificate2Collection Intermediates,
    X509Certificate2Collection Authorities
)
{
    public static MutualTls Load(InputFile certificate, InputFile key, InputFile authority)
    {
        try
        {
            X509Certificate2Collection intermediates = [],
                authorities = [];
            intermediates.ImportFromPemFile(certificate.Path);
            authorities.ImportFromPemFile(authority.Path);
            using var loaded = X509Certificate2.CreateFromPemFile(certificate.Path, key.Path);

            // Windows cannot use a key that exists only in memory.
            var tls = new MutualTls(
                X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null),
                intermediates,
                authorities
            );
            return tls.Trusts(tls.Certificate)
                ? tls
                : throw new InputException(
                    certificate.Name,
                    $"has expired, or was not issued by an authority in {authority.Name}"
                );
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                certificate.Name,
                $"expected a PEM certificate with its key and authority: {error.Message}"
            );
        }
    }

    public void Configure(TlsOptions options)
    {
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "carryover";
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.ExtraStore.AddRange(Intermediates);
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        return chain.Build(certificate);
    }
}

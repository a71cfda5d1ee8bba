using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Carryover.Tests.Clusters;

[Collection(Cluster.Collection)]
[Acceptance]
public sealed class TlsTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task Members_work_over_mutual_TLS_and_a_certificate_from_another_authority_is_shut_out()
    {
        using var cluster = await Cluster.Start(_box, silos: 2, Credentials("ours"));
        string id = (await _box.Ok("experiment", "--server", cluster.Url, "--detach")).Output.Trim();
        await Wait.Until(
            async () => (await cluster.Workers(id)).Distinct().Count() == 2,
            "both silos have stored results"
        );
        await _box.Ok("jobs", "cancel", id, "--server", cluster.Url);
        await Wait.Until(
            async () => (await cluster.Http.GetStringAsync("api/v1/silos")).Contains(','),
            "the gateway reaches the silos"
        );

        // The stranger trusts our authority and issuer, so it is the silos that turn it away.
        string[] theirs = Credentials("theirs");
        File.AppendAllText(_box.At("theirs-ca.pem"), "\n" + File.ReadAllText(_box.At("ours-ca.pem")));
        File.AppendAllText(_box.At("theirs.pem"), "\n" + File.ReadAllText(_box.At("ours.pem")));
        var stranger = _box.Start(["gateway", "--listen", "http://127.0.0.1:0", .. theirs]);
        await stranger.Says("Cannot join the cluster", times: 2);
        Assert.DoesNotContain("Joined the cluster", stranger.Error);
    }

    private string[] Credentials(string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            issuerKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, to) = (DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddHours(1));
        using var authority = new CertificateRequest($"CN={name}", authorityKey, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { X509BasicConstraintsExtension.CreateForCertificateAuthority() },
        }.CreateSelfSigned(from, to);

        // As cert-manager writes them: the issuer follows the member's certificate, and the root stands alone.
        using var issuer = new CertificateRequest($"CN={name} issuer", issuerKey, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { X509BasicConstraintsExtension.CreateForCertificateAuthority() },
        }
            .Create(authority, from, to, [1])
            .CopyWithPrivateKey(issuerKey);
        using var member = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256).Create(
            issuer,
            from,
            to,
            [2]
        );
        return
        [
            "--tls-cert",
            _box.Write($"{name}.pem", $"{member.ExportCertificatePem()}\n{issuer.ExportCertificatePem()}"),
            "--tls-key",
            _box.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--tls-ca",
            _box.Write($"{name}-ca.pem", authority.ExportCertificatePem()),
        ];
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Testing.Kubernetes;

public sealed record ApiRequest(string Method, string Path, string Query)
{
    public bool IsWatch => Query.Contains("watch=true", StringComparison.Ordinal);

    public bool StartsList => Query.EndsWith("&continue=", StringComparison.Ordinal);
}

/// <summary>
/// Stands between a program and the API server, in-process or real. It asks for TLS and a token as a cluster does, gives
/// the program the rights of one user, notes every request, and lets a test answer in the server's place.
/// </summary>
public sealed class ApiProxy : IAsyncDisposable
{
    private readonly string token = RandomNumberGenerator.GetHexString(32);
    private readonly X509Certificate2 certificate = CreateCertificate();
    private readonly TempFolder folder = new();
    private readonly WebApplication app;
    private readonly KubeClient server;
    private readonly string user;
    private CancellationTokenSource watches = new();

    private ApiProxy(KubeClient server, string user)
    {
        this.server = server;
        this.user = user;
        app = LoopbackServer.Create(certificate);
        app.Run(HandleAsync);
    }

    public string Kubeconfig => folder.PathOf("kubeconfig");

    public ConcurrentQueue<ApiRequest> Requests { get; } = new();

    /// <summary>Returns how to answer a request, or null to pass it on.</summary>
    public Func<ApiRequest, RequestDelegate?> Intercept { get; set; } = _ => null;

    public static async Task<ApiProxy> StartAsync(KubeClient server, string user)
    {
        var proxy = new ApiProxy(server, user);
        await proxy.app.StartAsync();
        await File.WriteAllTextAsync(proxy.Kubeconfig, proxy.DescribeCluster());
        return proxy;
    }

    public static RequestDelegate Refuse(RefusalException refusal) => http => http.ReplyAsync(refusal.Code, refusal.ToStatus());

    /// <summary>Closes the open watches cleanly.</summary>
    public void EndWatches() => Interlocked.Exchange(ref watches, new CancellationTokenSource()).Cancel();

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        watches.Dispose();
        certificate.Dispose();
        folder.Dispose();
    }

    private static X509Certificate2 CreateCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=kubernetes", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    private string DescribeCluster() => $"""
        apiVersion: v1
        kind: Config
        current-context: test
        contexts:
          - name: test
            context:
              cluster: test
              user: test
        clusters:
          - name: test
            cluster:
              server: {app.Urls.Single()}
              certificate-authority-data: {Convert.ToBase64String(Encoding.ASCII.GetBytes(certificate.ExportCertificatePem()))}
        users:
          - name: test
            user:
              token: "{token}"
        """;

    private Task HandleAsync(HttpContext http)
    {
        if (http.Request.Headers.Authorization != $"Bearer {token}")
        {
            return Refuse(new RefusalException(401, "Unauthorized", "Unauthorized"))(http);
        }

        var request = new ApiRequest(http.Request.Method, http.Request.Path, http.Request.QueryString.ToString());
        var ended = request.IsWatch ? watches.Token : CancellationToken.None;
        var answer = Intercept(request);
        Requests.Enqueue(request);
        return answer?.Invoke(http) ?? ForwardAsync(http, request, ended);
    }

    private async Task ForwardAsync(HttpContext http, ApiRequest request, CancellationToken ended)
    {
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, ended);
        using var forwarded = new HttpRequestMessage(new HttpMethod(request.Method), request.Path + request.Query);
        forwarded.Headers.Add("Impersonate-User", user);
        if (http.Request.ContentType is { } type)
        {
            forwarded.Content = new StreamContent(http.Request.Body);
            forwarded.Content.Headers.ContentType = MediaTypeHeaderValue.Parse(type);
        }

        try
        {
            using var response = await server.SendAsync(forwarded, cancel.Token);
            http.Response.StatusCode = (int)response.StatusCode;
            http.Response.ContentType = response.Content.Headers.ContentType?.ToString();
            await http.Response.Body.FlushAsync(cancel.Token);
            await response.Content.CopyToAsync(http.Response.Body, cancel.Token);
        }
        catch (OperationCanceledException) when (ended.IsCancellationRequested)
        {
            // The response ends normally, as when the server's time for a watch is up.
        }
    }
}

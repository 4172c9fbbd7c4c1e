using System.Net;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>The built provider-dynadot, running as a controller. Disposing kills it.</summary>
public sealed class ControllerProcess : IDisposable
{
    private readonly HttpClient http = new() { BaseAddress = new Uri($"http://127.0.0.1:{Loopback.FreePort()}") };

    public ControllerProcess(string kubeconfig, string podNamespace, params string[] flags)
    {
        Process = new ChildProcess(
            ChildProcess.Built("provider-dynadot"),
            ["--metrics-bind-address", http.BaseAddress!.Authority, .. flags],
            new Dictionary<string, string?> { ["KUBECONFIG"] = kubeconfig, ["POD_NAMESPACE"] = podNamespace });
    }

    public ChildProcess Process { get; }

    public Task<string> MetricsAsync() => http.GetStringAsync("/metrics");

    /// <summary>Null while it is not listening.</summary>
    public async Task<HttpStatusCode?> ProbeAsync(string path)
    {
        try
        {
            using var response = await http.GetAsync(path);
            return response.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        Process.Dispose();
        http.Dispose();
    }
}

using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using k8s;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>What a person does with kubectl. Objects are named by their paths, which creating one returns.</summary>
public sealed class KubeClient(KubernetesClientConfiguration configuration) : IDisposable
{
    private readonly k8s.Kubernetes client = new(configuration);

    public static KubeClient For(Uri address) => new(new KubernetesClientConfiguration { Host = address.ToString() });

    public static KubeClient For(string kubeconfig) => new(KubernetesClientConfiguration.BuildConfigFromConfigFile(kubeconfig));

    public static JsonObject Parse(string yaml) => Yaml.Parse(yaml).AsObject();

    public static string PathOf(JsonObject item)
    {
        var version = (string)item["apiVersion"]!;
        var scope = item["metadata"]!["namespace"] is { } @namespace ? $"namespaces/{@namespace}/" : "";
        var plural = ((string)item["kind"]!).ToLowerInvariant() + "s";
        return $"/{(version == "v1" ? "api" : "apis")}/{version}/{scope}{plural}/{item["metadata"]!["name"]}";
    }

    public Task<string> CreateAsync(string yaml) => CreateAsync(Parse(yaml));

    public async Task<string> CreateAsync(JsonObject item)
    {
        var path = PathOf(item);
        await ExchangeAsync(HttpMethod.Post, path[..path.LastIndexOf('/')], item);
        return path;
    }

    public async Task<JsonObject?> FindAsync(string path)
    {
        try
        {
            return await GetAsync(path);
        }
        catch (HttpRequestException error) when (error.StatusCode == HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    public Task<JsonObject> GetAsync(string path) => ExchangeAsync(HttpMethod.Get, path, null);

    public async Task<List<JsonObject>> ListAsync(string path) =>
        [.. (await GetAsync(path))["items"]!.AsArray().Cast<JsonObject>()];

    public Task<JsonObject> PatchAsync(string path, string yaml) => ExchangeAsync(HttpMethod.Patch, path, Parse(yaml));

    public Task DeleteAsync(string path) => ExchangeAsync(HttpMethod.Delete, path, null);

    public async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancel = default)
    {
        request.RequestUri = new Uri(client.BaseUri, request.RequestUri!.OriginalString);
        await (client.Credentials?.ProcessHttpRequestAsync(request, cancel) ?? Task.CompletedTask);
        return await client.HttpClient.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
    }

    public void Dispose() => client.Dispose();

    private async Task<JsonObject> ExchangeAsync(HttpMethod method, string path, JsonObject? body)
    {
        var mediaType = method == HttpMethod.Patch ? "application/merge-patch+json" : "application/json";
        using var request = new HttpRequestMessage(method, path);
        request.Content = body is null ? null : new StringContent(body.ToJsonString(), Encoding.UTF8, mediaType);
        using var response = await SendAsync(request);
        var reply = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? JsonNode.Parse(reply)!.AsObject()
            : throw new HttpRequestException($"{method} {path}: {reply}", null, response.StatusCode);
    }
}

using System.Net;
using System.Net.Http.Json;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using k8s;

namespace Crossplane.Fn.Kubernetes;

/// <summary>
/// Typed requests to the API server. KubernetesClient supplies kubeconfig, TLS and token refresh; its Native AOT build
/// cannot read custom resources into types, so the bodies are read here.
/// </summary>
public sealed class ApiClient(KubernetesClientConfiguration configuration, string userAgent) : IDisposable
{
    private const int PageSize = 200;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);

    private readonly k8s.Kubernetes client = new(configuration);

    public async Task<T?> FindAsync<T>(ResourceKind<T> kind, ObjectKey key, CancellationToken cancel)
        where T : class, IKubeObject
    {
        try
        {
            return await ExchangeAsync(HttpMethod.Get, kind.PathOf(key), null, kind.Json, cancel);
        }
        catch (ApiException error) when (error.Status == HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    public Task<T> CreateAsync<T>(ResourceKind<T> kind, T item, CancellationToken cancel)
        where T : IKubeObject
    {
        var body = ToJson(kind, item);
        body["apiVersion"] = kind.ApiVersion;
        body["kind"] = kind.Kind;
        return ExchangeAsync(HttpMethod.Post, kind.CollectionPath(item.Metadata.Namespace), body, kind.Json, cancel);
    }

    /// <summary>
    /// Writes what differs between the two, provided that the object is still as it was read. Fields that the type does
    /// not model stay as they are, and no difference means no request.
    /// </summary>
    public async Task<T> UpdateAsync<T>(ResourceKind<T> kind, T before, T after, CancellationToken cancel)
        where T : IKubeObject
    {
        var patch = ReadAlike(kind, before, after) ? [] : MergePatch.Between(ToJson(kind, before), ToJson(kind, after));
        if (patch.Count == 0)
        {
            return before;
        }

        var path = kind.PathOf(before.Metadata.Key) + (patch.ContainsKey("status") ? "/status" : "");
        (patch["metadata"] ??= new JsonObject())["resourceVersion"] = before.Metadata.ResourceVersion;
        return await ExchangeAsync(HttpMethod.Patch, path, patch, kind.Json, cancel);
    }

    internal Task<ListPage> ListAsync<T>(ResourceKind<T> kind, string? continueToken, CancellationToken cancel)
        where T : IKubeObject
    {
        var path = $"{kind.CollectionPath()}?limit={PageSize}&continue={Uri.EscapeDataString(continueToken ?? "")}";
        return ExchangeAsync(HttpMethod.Get, path, null, KubernetesJson.Default.ListPage, cancel);
    }

    /// <summary>Yields changes and bookmarks until the server ends the watch. An error event is thrown.</summary>
    internal async IAsyncEnumerable<WatchEvent> WatchAsync<T>(
        ResourceKind<T> kind, string resourceVersion, TimeSpan duration, [EnumeratorCancellation] CancellationToken cancel)
        where T : IKubeObject
    {
        var path = $"{kind.CollectionPath()}?watch=true&allowWatchBookmarks=true"
            + $"&resourceVersion={Uri.EscapeDataString(resourceVersion)}&timeoutSeconds={(int)duration.TotalSeconds}";
        using var response = await SendAsync(HttpMethod.Get, path, null, cancel);
        var body = await response.Content.ReadAsStreamAsync(cancel);
        var events = JsonSerializer.DeserializeAsyncEnumerable(body, KubernetesJson.Default.WatchEvent, true, cancel);
        await foreach (var change in events)
        {
            if (change!.Type == "ERROR")
            {
                var failure = change.Object.Deserialize(KubernetesJson.Default.FailureStatus)!;
                throw new ApiException((HttpStatusCode)failure.Code, failure.Message ?? "The watch failed.");
            }

            yield return change;
        }
    }

    public void Dispose() => client.Dispose();

    // Nearly every poll changes nothing, and this finds that out without building two trees.
    private static bool ReadAlike<T>(ResourceKind<T> kind, T one, T other)
        where T : IKubeObject =>
        JsonSerializer.SerializeToUtf8Bytes(one, kind.Json).SequenceEqual(JsonSerializer.SerializeToUtf8Bytes(other, kind.Json));

    private static JsonObject ToJson<T>(ResourceKind<T> kind, T item)
        where T : IKubeObject => JsonSerializer.SerializeToNode(item, kind.Json)!.AsObject();

    private async Task<T> ExchangeAsync<T>(
        HttpMethod method, string path, JsonObject? body, JsonTypeInfo<T> reply, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(RequestTimeout);
        try
        {
            using var response = await SendAsync(method, path, body, deadline.Token);
            return (await response.Content.ReadFromJsonAsync(reply, deadline.Token))!;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new TimeoutException($"The API server did not answer within {RequestTimeout.TotalSeconds} s.");
        }
    }

    private async Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, JsonObject? body, CancellationToken cancel)
    {
        // A server address may end in a path, as behind Rancher's proxy.
        using var request = new HttpRequestMessage(method, $"{client.BaseUri.AbsoluteUri.TrimEnd('/')}/{path}");
        request.Headers.Accept.ParseAdd("application/json");
        request.Headers.UserAgent.ParseAdd(userAgent);
        if (body is not null)
        {
            var mediaType = method == HttpMethod.Patch ? "application/merge-patch+json" : "application/json";
            request.Content = new StringContent(body.ToJsonString(), Encoding.UTF8, mediaType);
        }

        if (client.Credentials is { } credentials)
        {
            await credentials.ProcessHttpRequestAsync(request, cancel);
        }

        var response = await client.HttpClient.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            var failure = response.Content.Headers.ContentType?.MediaType == "application/json"
                ? await response.Content.ReadFromJsonAsync(KubernetesJson.Default.FailureStatus, cancel)
                : null;
            throw new ApiException(response.StatusCode, failure?.Message ?? $"The API server said {response.ReasonPhrase}.");
        }
    }
}

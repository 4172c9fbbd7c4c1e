using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>
/// As much of kube-apiserver as a controller meets: CRDs, paged lists, watches, merge patches, the status subresource and
/// finalizers. It has no server-side apply, selectors or garbage collection. A request with the header Impersonate-User
/// may do what the ClusterRole of that name allows.
/// </summary>
public sealed class InProcessApiServer : IAsyncDisposable
{
    private static readonly ApiPath ClusterRoles = ApiPath.Parse("/apis/rbac.authorization.k8s.io/v1/clusterroles");

    private readonly Lock gate = new();
    private readonly WebApplication app = LoopbackServer.Create();
    private readonly Dictionary<(string Group, string Plural), ObjectCollection> collections = new[]
    {
        ("", "namespaces"), ("", "secrets"), ("", "configmaps"), ("", "events"), ("coordination.k8s.io", "leases"),
        ("apiextensions.k8s.io", "customresourcedefinitions"),
        (ClusterRoles.Group, "clusterroles"), (ClusterRoles.Group, "clusterrolebindings"),
    }.ToDictionary(kind => kind, _ => new ObjectCollection(schema: null));

    private InProcessApiServer()
    {
    }

    public Uri Address => new(app.Urls.Single());

    public static async Task<InProcessApiServer> StartAsync()
    {
        var server = new InProcessApiServer();
        server.app.Run(server.HandleAsync);
        await server.app.StartAsync();
        return server;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static long? Number(HttpRequest request, string parameter) =>
        long.TryParse(request.Query[parameter], CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string VerbOf(HttpRequest request, ApiPath path) => request.Method switch
    {
        "GET" when request.Query["watch"] == "true" => "watch",
        "GET" => path.Name is null ? "list" : "get",
        "POST" => "create",
        "PUT" => "update",
        var method => method.ToLowerInvariant(),
    };

    private async Task HandleAsync(HttpContext http)
    {
        try
        {
            var path = ApiPath.Parse(http.Request.Path);
            var verb = VerbOf(http.Request, path);
            var collection = Open(path, verb, http.Request.Headers["Impersonate-User"]);
            if (verb == "watch")
            {
                await WatchAsync(http, collection, path.Key);
                return;
            }

            var body = verb is "create" or "update" or "patch" ? await JsonNode.ParseAsync(http.Request.Body) : null;
            var reply = Execute(verb, collection, path, body?.AsObject() ?? [], http.Request);
            await http.ReplyAsync(verb == "create" ? 201 : 200, reply);
        }
        catch (RefusalException refusal)
        {
            await http.ReplyAsync(refusal.Code, refusal.ToStatus());
        }
    }

    private ObjectCollection Open(ApiPath path, string verb, string? user)
    {
        lock (gate)
        {
            var resource = path.Plural + (path.IsStatus ? "/status" : "");
            if (user is not null && !IsAllowed(user, path.Group, resource, verb))
            {
                throw RefusalException.Forbidden($"{verb} {resource}");
            }

            return collections.GetValueOrDefault((path.Group, path.Plural)) ?? throw RefusalException.NotFound(path.Plural);
        }
    }

    private bool IsAllowed(string user, string group, string resource, string verb)
    {
        static bool Lists(JsonNode? values, string value) =>
            values!.AsArray().GetValues<string>().Any(v => v == value || v == "*");

        return collections[(ClusterRoles.Group, ClusterRoles.Plural)].Under(user)
            .SelectMany(role => JsonNode.Parse(role)!["rules"]!.AsArray())
            .Any(rule => Lists(rule!["apiGroups"], group) && Lists(rule["resources"], resource) && Lists(rule["verbs"], verb));
    }

    private JsonObject Execute(string verb, ObjectCollection collection, ApiPath path, JsonObject body, HttpRequest request)
    {
        lock (gate)
        {
            if (verb == "create" && path.Plural == "customresourcedefinitions")
            {
                var spec = body["spec"]!;
                var schema = spec["versions"]![0]!["schema"]!["openAPIV3Schema"];
                collections.TryAdd(((string)spec["group"]!, (string)spec["names"]!["plural"]!), new ObjectCollection(schema));
            }

            return verb switch
            {
                "get" => collection.Get(path),
                "list" => collection.List(path, (int)(Number(request, "limit") ?? int.MaxValue), request.Query["continue"]),
                "create" => collection.Create(path, body),
                "update" => collection.Replace(path, body),
                "delete" => collection.Delete(path),
                "patch" when request.ContentType?.Split(';')[0] == "application/merge-patch+json" => collection.Patch(path, body),
                _ => throw new RefusalException(415, "UnsupportedMediaType", $"{verb} with {request.ContentType}"),
            };
        }
    }

    private async Task WatchAsync(HttpContext http, ObjectCollection collection, string prefix)
    {
        Task SendAsync(string type, string item) => http.Response.WriteAsync($"{{\"type\":\"{type}\",\"object\":{item}}}\n");

        http.Response.ContentType = "application/json";
        var over = Task.Delay(TimeSpan.FromSeconds(Number(http.Request, "timeoutSeconds") ?? 1800), http.RequestAborted);
        var version = Number(http.Request, "resourceVersion");
        try
        {
            Task more;
            do
            {
                (var changes, version, more) = ReadChanges(collection, version, prefix);
                foreach (var change in changes.Where(change => change.Key.StartsWith(prefix, StringComparison.Ordinal)))
                {
                    await SendAsync(change.Type, change.Object);
                }

                await http.Response.Body.FlushAsync();
            }
            while (await Task.WhenAny(over, more) == more);

            if (http.Request.Query["allowWatchBookmarks"] == "true")
            {
                await SendAsync("BOOKMARK", $"{{\"metadata\":{{\"resourceVersion\":\"{version}\"}}}}");
            }
        }
        catch (RefusalException refusal)
        {
            await SendAsync("ERROR", refusal.ToStatus().ToJsonString());
        }
    }

    private (List<Change> Changes, long Version, Task More) ReadChanges(ObjectCollection collection, long? since, string prefix)
    {
        lock (gate)
        {
            var changes = since is { } version
                ? collection.Changes.Since(version)
                : [.. collection.Under(prefix).Select(item => new Change("ADDED", prefix, item))];
            return (changes, collection.Changes.Version, collection.Changes.Appended);
        }
    }
}

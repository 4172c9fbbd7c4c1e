using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Tests.RealOperators;

/// <summary>A namespace of a scenario's own, in one cluster.</summary>
public sealed record Tenant(Platform Platform, KubeClient Api, string Namespace) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(20);

    public string Core => $"/api/v1/namespaces/{Namespace}";

    public string Cnpg => $"/apis/postgresql.cnpg.io/v1/namespaces/{Namespace}";

    public string Claims => $"/apis/compose.openova.io/v1alpha1/namespaces/{Namespace}/postgresdatabases";

    /// <summary>Operators take minutes, and share their processors with this.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> what)
    {
        var start = TimeProvider.System.GetTimestamp();
        while (!await condition())
        {
            Assert.True(TimeProvider.System.GetElapsedTime(start) < Patience, $"Gave up waiting until {what()}.");
            await Task.Delay(500);
        }
    }

    public async Task CreateAsync(bool withBackupCredentials)
    {
        await Api.CreateAsync($"{{apiVersion: v1, kind: Namespace, metadata: {{name: {Namespace}}}}}");
        if (withBackupCredentials)
        {
            await AddBackupCredentialsAsync();
        }
    }

    public async Task AddBackupCredentialsAsync()
    {
        var name = $"{Platform.Given["backups"]!["credentialsSecret"]}";
        var original = await Platform.Api.GetAsync($"/api/v1/namespaces/default/secrets/{name}");
        await AddSecretAsync(name, $"data: {original["data"]!.ToJsonString()}");
    }

    public Task AddSecretAsync(string name, string fields) =>
        Api.CreateAsync($"{{apiVersion: v1, kind: Secret, metadata: {{name: {name}, namespace: {Namespace}}}, {fields}}}");

    public async Task<string?> ReadSecretAsync(string name, string key) =>
        (await Api.FindAsync($"{Core}/secrets/{name}"))?["data"]?[key] is { } value
            ? Encoding.UTF8.GetString(Convert.FromBase64String($"{value}"))
            : null;

    public async Task<LiveClaim> ClaimAsync(string name, string spec)
    {
        var fields = Yaml.Parse(spec).AsObject();
        fields["writeConnectionSecretToRef"] = new JsonObject { ["name"] = name };
        await Api.CreateAsync($$"""
            apiVersion: compose.openova.io/v1alpha1
            kind: PostgresDatabase
            metadata: {name: {{name}}, namespace: {{Namespace}} }
            spec: {{fields.ToJsonString()}}
            """);
        return new LiveClaim(this, name);
    }

    public async ValueTask DisposeAsync()
    {
        if (Environment.GetEnvironmentVariable("TEST_KEEP") == "1")
        {
            return;
        }

        // A provider cannot finish a deletion in a namespace that is terminating.
        await Platform.Plane.KubectlAsync(["delete", "postgresdatabases", "--all", "-n", Namespace, "--wait=false"]);
        var objects = $"/apis/kubernetes.m.crossplane.io/v1alpha1/namespaces/{Namespace}/objects";
        await UntilAsync(
            async () => !Platform.IsNamespaced || await Platform.Api.ListAsync(objects) is [], () => $"{objects} are gone");
        await Api.DeleteAsync(Core);
    }
}

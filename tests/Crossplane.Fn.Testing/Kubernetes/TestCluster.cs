using System.Net;
using System.Security.Cryptography;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>
/// An API server with the provider's CRDs and role, and a namespace, for one test. It is in-process, unless TEST_KUBECONFIG
/// names a real one. Tests then take turns, and each removes every PoolAllocation and configuration: use a throwaway cluster.
/// </summary>
public sealed class TestCluster : IAsyncDisposable
{
    public const string ProviderUser = "provider-dynadot-under-test";

    // What Crossplane's RBAC manager grants a provider.
    private const string ProviderRole = $$"""
        apiVersion: rbac.authorization.k8s.io/v1
        kind: ClusterRole
        metadata: {name: {{ProviderUser}}}
        rules:
          - apiGroups: [dynadot.openova.io, dynadot.m.openova.io]
            resources: [poolallocations, poolallocations/status, providerconfigs, providerconfigs/status,
              clusterproviderconfigs, clusterproviderconfigs/status]
            verbs: [get, list, watch, create, update, patch]
          - {apiGroups: [dynadot.openova.io, dynadot.m.openova.io], resources: ["*/finalizers"], verbs: [update]}
          - {apiGroups: ["", coordination.k8s.io], resources: [secrets, configmaps, events, leases], verbs: ["*"]}
        """;

    private const string ProviderBinding = $$"""
        apiVersion: rbac.authorization.k8s.io/v1
        kind: ClusterRoleBinding
        metadata: {name: {{ProviderUser}}}
        roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: {{ProviderUser}}}
        subjects: [{apiGroup: rbac.authorization.k8s.io, kind: User, name: {{ProviderUser}}}]
        """;

    private static readonly string[] ProviderCollections =
    [
        "/apis/dynadot.openova.io/v1alpha1/poolallocations",
        "/apis/dynadot.openova.io/v1alpha1/providerconfigs",
        "/apis/dynadot.m.openova.io/v1alpha1/poolallocations",
        "/apis/dynadot.m.openova.io/v1alpha1/clusterproviderconfigs",
    ];

    private static readonly string? RealKubeconfig = Environment.GetEnvironmentVariable("TEST_KUBECONFIG");
    private static readonly SemaphoreSlim Turn = new(1);

    private readonly InProcessApiServer? server;
    private readonly List<string> namespaces = [];

    private TestCluster(InProcessApiServer? server)
    {
        this.server = server;
        Admin = server is null ? KubeClient.For(RealKubeconfig!) : KubeClient.For(server.Address);
    }

    public KubeClient Admin { get; }

    public string Namespace => namespaces[0];

    public static async Task<TestCluster> StartAsync()
    {
        if (string.IsNullOrEmpty(RealKubeconfig))
        {
            return await StartInProcessAsync();
        }

        await Turn.WaitAsync();
        try
        {
            return await new TestCluster(null).InstallAsync();
        }
        catch
        {
            Turn.Release();
            throw;
        }
    }

    public static async Task<TestCluster> StartInProcessAsync() =>
        await new TestCluster(await InProcessApiServer.StartAsync()).InstallAsync();

    /// <summary>A way in that has a provider's rights and no others.</summary>
    public Task<ApiProxy> OpenForProviderAsync() => ApiProxy.StartAsync(Admin, ProviderUser);

    public async Task<string> CreateNamespaceAsync()
    {
        var name = $"test-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        await Admin.CreateAsync($"{{apiVersion: v1, kind: Namespace, metadata: {{name: {name}}}}}");
        namespaces.Add(name);
        return name;
    }

    public async ValueTask DisposeAsync()
    {
        using (Admin)
        {
            await (server?.DisposeAsync() ?? LeaveRealClusterAsync());
        }
    }

    private async Task<TestCluster> InstallAsync()
    {
        var definitions = Directory.GetFiles(Repository.PathOf("package/provider/crds")).Select(File.ReadAllText);
        foreach (var manifest in definitions.Append(ProviderRole).Append(ProviderBinding))
        {
            try
            {
                await Admin.CreateAsync(manifest);
            }
            catch (HttpRequestException error) when (error.StatusCode == HttpStatusCode.Conflict)
            {
                // An earlier test installed it.
            }
        }

        foreach (var collection in ProviderCollections)
        {
            await Eventually.True(async () => await Admin.FindAsync(collection) is not null, $"{collection} is served");
        }

        await CreateNamespaceAsync();
        return this;
    }

    private async ValueTask LeaveRealClusterAsync()
    {
        try
        {
            foreach (var collection in ProviderCollections)
            {
                foreach (var item in await Admin.ListAsync(collection))
                {
                    var path = KubeClient.PathOf(item);
                    var left = await Admin.PatchAsync(path, "metadata: {finalizers: null}");
                    await (left["metadata"]!["deletionTimestamp"] is null ? Admin.DeleteAsync(path) : Task.CompletedTask);
                }
            }

            await Task.WhenAll(namespaces.Select(name => Admin.DeleteAsync($"/api/v1/namespaces/{name}")));
        }
        finally
        {
            Turn.Release();
        }
    }
}

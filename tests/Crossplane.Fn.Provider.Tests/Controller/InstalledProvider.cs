using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>The provider and its claim's API on a real Crossplane, as its package manager would leave them.</summary>
internal static class InstalledProvider
{
    // Crossplane's RBAC manager would make this from the provider's package.
    private const string CrossplaneRole = """
        apiVersion: rbac.authorization.k8s.io/v1
        kind: ClusterRole
        metadata:
          name: provider-dynadot-aggregate-to-crossplane
          labels: {rbac.crossplane.io/aggregate-to-crossplane: "true"}
        rules: [{apiGroups: [dynadot.openova.io, dynadot.m.openova.io], resources: ["*"], verbs: ["*"]}]
        """;

    private static ControlPlane Plane => ControlPlane.Find();

    public static async Task<ControllerProcess> StartAsync(
        TestCluster cluster, TempFolder folder, PowerDnsServer dns, string store)
    {
        var variables = new Dictionary<string, string>(dns.Variables) { ["PDM_DATABASE_URL"] = store };
        await Plane.KubectlAsync(["apply", "-f", "-"], CrossplaneRole);
        await Plane.InstallAsync("dynadot-pool-allocation", "dynadotpoolallocations");
        await cluster.Admin.CreateAsync(ProviderManifests.Credentials(cluster.Namespace, variables));
        await cluster.Admin.CreateAsync(ProviderManifests.Config(cluster.Namespace, namespaced: Plane.Flavour == "namespaced"));
        return new ControllerProcess(await WriteProviderKubeconfigAsync(cluster, folder), cluster.Namespace);
    }

    /// <summary>A service account's own token, with a provider's role and no proxy in between.</summary>
    private static async Task<string> WriteProviderKubeconfigAsync(TestCluster cluster, TempFolder folder)
    {
        await Plane.KubectlAsync(["create", "serviceaccount", "provider", "-n", cluster.Namespace]);
        await Plane.KubectlAsync(
        [
            "create", "clusterrolebinding", cluster.Namespace,
            $"--clusterrole={TestCluster.ProviderUser}", $"--serviceaccount={cluster.Namespace}:provider",
        ]);
        var token = await Plane.KubectlAsync(["create", "token", "provider", "-n", cluster.Namespace]);
        var kubeconfig = KubeClient.Parse(await Plane.KubectlAsync(["config", "view", "--minify", "--flatten"]));
        kubeconfig["users"]![0]!["user"] = KubeClient.Parse($"token: {token}");
        return folder.Write("kubeconfig", kubeconfig.ToJsonString());
    }
}

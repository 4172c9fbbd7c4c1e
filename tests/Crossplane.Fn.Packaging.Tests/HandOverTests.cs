using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Packaging.Tests;

[NeedsPrograms]
public sealed class HandOverTests
{
    [Fact]
    public async Task A_provider_that_has_lost_all_rights_but_those_of_our_role_still_gives_up_its_lease()
    {
        var manifests = Yaml.ParseAll(Project.Read("package/manifests/runtime/provider-dynadot.yaml"));
        var rule = manifests.OfKind("Role").Single()["rules"]![0]!;
        await using var cluster = await TestCluster.StartInProcessAsync();
        await using var proxy = await cluster.OpenForProviderAsync();
        var lease = $"/apis/{rule["apiGroups"]![0]}/v1/namespaces/{cluster.Namespace}"
            + $"/{rule["resources"]![0]}/{rule["resourceNames"]![0]}";
        using var provider = new ChildProcess(
            ChildProcess.Built("provider-dynadot"),
            ["--leader-election", "--metrics-bind-address", $"127.0.0.1:{Loopback.FreePort()}"],
            new Dictionary<string, string?> { ["KUBECONFIG"] = proxy.Kubeconfig, ["POD_NAMESPACE"] = cluster.Namespace });
        await Eventually.True(() => provider.Output.Contains("Leading as"), "the provider leads");
        Assert.NotNull((await cluster.Admin.GetAsync(lease))["spec"]!["holderIdentity"]);

        // So it goes in an upgrade: Crossplane empties the old revision's binding, and the kubelet then stops its pod.
        proxy.Intercept = request => request.Path == lease && rule["verbs"].Texts().Contains(request.Method.ToLowerInvariant())
            ? null
            : ApiProxy.Refuse(new RefusalException(403, "Forbidden", "the revision is inactive"));
        proxy.EndWatches();
        var result = await provider.TerminateAsync();

        Assert.Equal(0, result.ExitCode);
        Assert.Null((await cluster.Admin.GetAsync(lease))["spec"]!["holderIdentity"]);
    }
}

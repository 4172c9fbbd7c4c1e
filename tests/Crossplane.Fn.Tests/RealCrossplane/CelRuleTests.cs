using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Tests.RealCrossplane;

/// <summary>The XRDs' rules, as a real API server compiles and applies them.</summary>
[Collection(nameof(ControlPlane))]
public sealed class CelRuleTests
{
    private const string Pool =
        "{poolDomain: pool.example, subdomain: acme, sovereignFQDN: a.example, loadBalancerIP: 192.0.2.1}";

    [Fact]
    public async Task Each_rule_fires_and_lets_sound_edits_through()
    {
        var plane = ControlPlane.Find();
        await plane.InstallAsync("postgresql-instance", "postgresqlinstances");
        await plane.InstallAsync("dynadot-pool-allocation", "dynadotpoolallocations");

        await AssertEditsAsync(plane, "PostgresqlInstance", "{version: 17, database: a, region: fsn, storage: {size: 1Gi, "
            + "storageClass: a}}",
        [
            ("{backend: shared}", "cannot move to another backend"),
            ("{region: hel}", "cannot move to another region"),
            ("{database: b}", "cannot be renamed"),
            ("{storage: {size: 900Mi}}", "cannot shrink"),
            ("{storage: {storageClass: b}}", "cannot change their class"),
            ("{version: '16'}", "cannot be downgraded"),
            ("{version: 18}", "set confirmVersion"),
            ("{restore: {archive: old}}", "put it in a new claim"),
            ("{restore: {claimRef: {name: old}}}", "put it in a new claim"),
            ("{placement: {mode: active-active}}", "one writable primary"),
            ("{version: '17', storage: {size: 1024Mi}, restore: {archive: ''}}", null),
            ("{version: 18, confirmVersion: '18', storage: {size: 2Gi}, postgresql: {parameters: {a: 1.5, b: "
                + "true, c: x}}}", null),
        ]);
        await AssertEditsAsync(plane, "DynadotPoolAllocation", $"{{parameters: {Pool}}}",
        [
            ("{parameters: {subdomain: other}}", "a claim keeps its name"),
            ("{parameters: {poolDomain: other.example}}", "a claim keeps its name"),
            ("{parameters: {subdomain: www}}", "reserved for the platform"),
            ("{parameters: {loadBalancerIP: 192.0.2.300}}", "should match"),
            ("{parameters: {loadBalancerIP: 192.0.2.2}}", null),
        ]);
    }

    // The claim is paused, so nothing is composed for it.
    private static async Task AssertEditsAsync(
        ControlPlane plane,
        string kind,
        string spec,
        (string Patch, string? Refusal)[] edits)
    {
        await plane.KubectlAsync(["apply", "-f", "-"], $$"""
            apiVersion: compose.openova.io/v1alpha1
            kind: {{kind}}
            metadata: {name: rules, namespace: default, annotations: {crossplane.io/paused: "true"} }
            spec: {{spec}}
            """);
        foreach (var (patch, refusal) in edits)
        {
            var json = Yaml.Parse($"spec: {patch}").ToJsonString();

            var result = await plane.TryKubectlAsync(
                ["patch", kind, "rules", "-n", "default", "--type=merge", "--dry-run=server", "-p", json]);

            Assert.True(refusal is null ? result.ExitCode == 0 : result.Error.Contains(refusal), $"{patch}: {result.Error}");
        }

        await plane.KubectlAsync(["delete", kind, "rules", "-n", "default"]);
    }
}

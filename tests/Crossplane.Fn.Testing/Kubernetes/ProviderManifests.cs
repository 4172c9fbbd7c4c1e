using System.Text;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>The provider's objects, as a user would write them.</summary>
public static class ProviderManifests
{
    public static JsonObject Credentials(string @namespace, IEnumerable<KeyValuePair<string, string>> variables)
    {
        var secret = KubeClient.Parse($$"""{apiVersion: v1, kind: Secret, metadata: {namespace: {{@namespace}}, name: pool} }""");
        secret["data"] = new JsonObject(variables.Select(variable =>
            KeyValuePair.Create<string, JsonNode?>(
                variable.Key, Convert.ToBase64String(Encoding.UTF8.GetBytes(variable.Value)))));
        return secret;
    }

    /// <summary>The default configuration of either flavour, which reads <see cref="Credentials"/>.</summary>
    public static JsonObject Config(string secretNamespace, bool namespaced = false) => KubeClient.Parse($$"""
        apiVersion: {{ApiVersion(namespaced)}}
        kind: {{(namespaced ? "ClusterProviderConfig" : "ProviderConfig")}}
        metadata: {name: default}
        spec:
          credentials:
            source: Secret
            secretRef: {namespace: {{secretNamespace}}, name: pool}
        """);

    /// <summary>A name in pool.example. Without a namespace it is of the cluster-scoped flavour.</summary>
    public static JsonObject Allocation(string name, string subdomain, string address, string? @namespace = null) =>
        KubeClient.Parse($$"""
            apiVersion: {{ApiVersion(@namespace is not null)}}
            kind: PoolAllocation
            metadata: {name: {{name}}{{(@namespace is null ? "" : $", namespace: {@namespace}")}} }
            spec:
              forProvider: {poolDomain: pool.example, subdomain: {{subdomain}}, loadBalancerIP: "{{address}}"}
            """);

    /// <summary>The manifest with more YAML merged in. A null removes a field.</summary>
    public static JsonObject With(this JsonObject manifest, string yaml) =>
        ObjectCollection.Merge(manifest, KubeClient.Parse(yaml));

    private static string ApiVersion(bool namespaced) => $"dynadot{(namespaced ? ".m" : "")}.openova.io/v1alpha1";
}

using System.Text;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Compose.Tests;

/// <summary>
/// The providers and operators behind managed resources, reduced to what their documents say about management
/// policies, statuses and Secrets. It checks nothing itself: whatever the function asks for is done.
/// </summary>
internal sealed class Providers
{
    private const string Healthy = "[{type: Ready, status: 'True'}, {type: Synced, status: 'True'}]";

    private readonly Dictionary<string, Dictionary<string, string>> details = [];

    public string Password { get; init; } = "generated0password";

    /// <summary>The things themselves, by ProviderConfig, kind and name. They outlive an orphaning wrapper.</summary>
    public Dictionary<string, JsonNode> Things { get; } = [];

    /// <summary>Secrets that users made, by name.</summary>
    public Dictionary<string, Dictionary<string, string>> Secrets { get; } = [];

    public IEnumerable<JsonNode> Clusters => Things.Values.Where(thing => $"{thing["kind"]}" == "Cluster");

    public Resource Observe(JsonObject composed) => Resource.From(composed) with
    {
        ConnectionDetails = (details.GetValueOrDefault($"{composed.At("metadata/name")}") ?? [])
            .ToDictionary(detail => detail.Key, detail => (ReadOnlyMemory<byte>)Encoding.UTF8.GetBytes(detail.Value)),
    };

    public void ForgetDetails() => details.Clear();

    public void Delete(JsonObject composed)
    {
        details.Remove($"{composed.At("metadata/name")}");
        var policies = Policies(composed);
        if (policies.Contains("Delete") || (policies.Contains("*") && $"{composed.At("spec/deletionPolicy")}" != "Orphan"))
        {
            Things.Remove(IdOf(composed));
        }
    }

    public void Reconcile(JsonObject composed)
    {
        if (composed.At("spec/forProvider") is not { } asked
            || composed.At("metadata/annotations")?["crossplane.io/paused"] is not null)
        {
            return;
        }

        var (id, policies) = (IdOf(composed), Policies(composed));

        // Observing is a dry run of the manifest, which Cozystack's API carries out.
        var isOverwritten = Things.ContainsKey(id)
            && $"{asked.At("manifest/kind")}" == "Postgres"
            && asked.At("manifest/spec") is not null;
        if (isOverwritten || policies.Contains("*") || policies.Contains(Things.ContainsKey(id) ? "Update" : "Create"))
        {
            Things[id] = Operate((asked["manifest"] ?? asked).DeepClone());
        }

        var isMissing = !Things.ContainsKey(id) && $"{asked.At("manifest/kind")}" != "ConfigMap";
        var error = isMissing ? "external resource does not exist" : Publish(composed);
        var conditions = error is null ? Healthy : $"[{{type: Synced, status: 'False', message: '{error}'}}]";
        var atProvider = $"{composed["kind"]}" == "PoolAllocation"
            ? new JsonObject { ["state"] = "active", ["fqdn"] = $"{asked["subdomain"]}.{asked["poolDomain"]}" }
            : new JsonObject { ["manifest"] = asked["manifest"] is null ? null : Things.GetValueOrDefault(id)?.DeepClone() };
        composed["status"] = new JsonObject { ["conditions"] = Yaml.Parse(conditions), ["atProvider"] = atProvider };
    }

    private static List<string> Policies(JsonObject composed) =>
        [.. composed.At("spec/managementPolicies")?.AsArray().Select(policy => $"{policy}") ?? ["*"]];

    private static string IdOf(JsonObject composed)
    {
        var thing = composed.At("spec/forProvider/manifest") ?? composed;
        var name = thing.At("metadata/annotations")?["crossplane.io/external-name"] ?? thing.At("metadata/name");
        return $"{composed.At("spec/providerConfigRef/name")}/{thing["kind"]}/{name}";
    }

    private static JsonNode Operate(JsonNode thing)
    {
        thing["status"] = $"{thing["kind"]}" switch
        {
            "Cluster" => ClusterStatus(thing["spec"]!),
            "Postgres" => Yaml.Parse("conditions: [{type: Ready, status: 'True'}, {type: WorkloadsReady, status: 'True'}]"),
            _ => null,
        };
        return thing;
    }

    private static JsonNode ClusterStatus(JsonNode spec)
    {
        var (self, primary) = ($"{spec.At("replica/self")}", $"{spec.At("replica/primary")}");
        return Yaml.Parse($$"""
            phase: Cluster in healthy state
            readyInstances: {{spec["instances"]}}
            pgDataImageInfo: {majorVersion: {{$"{spec["imageName"]}".Split(':')[1][..2]}} }
            demotionToken: '{{(self == primary ? "" : $"token-of-{self}")}}'
            lastPromotionToken: '{{spec.At("replica/promotionToken")}}'
            pluginStatus: [{name: '{{spec.At("plugins/0/name")}}'}]
            conditions: [{type: LastBackupSucceeded, status: '{{spec["plugins"] is not null}}'}]
            """);
    }

    /// <summary>Writes a managed resource's connection Secret, and returns the error if it cannot.</summary>
    private string? Publish(JsonObject composed)
    {
        var name = $"{composed.At("metadata/name")}";
        if ($"{composed["kind"]}" == "Role")
        {
            details[name] = new() { ["password"] = Password, ["endpoint"] = "pg.shared.example", ["port"] = "6432" };
        }

        foreach (var wanted in composed.At("spec/connectionDetails")?.AsArray() ?? [])
        {
            var (secret, key) = ($"{wanted!["name"]}", $"{wanted["fieldPath"]}"["data.".Length..].TrimEnd(']'));
            var isGenerated = secret.EndsWith("-app", StringComparison.Ordinal)
                || secret.EndsWith("-credentials", StringComparison.Ordinal);
            var data = Secrets.GetValueOrDefault(secret) ?? details.GetValueOrDefault(secret);
            if ((isGenerated ? Password : data?.GetValueOrDefault(key)) is not { } value)
            {
                return $"observe failed: cannot get object: secrets \"{secret}\" not found";
            }

            details.TryAdd(name, []);
            details[name][$"{wanted["toConnectionSecretKey"]}"] = value;
        }

        return null;
    }
}

using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace Crossplane.Fn.Compose.Tests;

/// <summary>
/// The providers and operators behind managed resources, reduced to management policies, statuses and
/// Secrets. Whatever the function asks for is done, unless a webhook would refuse it.
/// </summary>
internal sealed class Providers
{
    private const string Healthy = "[{type: Ready, status: 'True'}, {type: Synced, status: 'True'}]";

    private const string Unreachable = "observe failed: cannot get object: Get \"https://lost.example/api\": i/o timeout";

    private readonly Dictionary<string, Dictionary<string, string>> details = [];

    public Providers() => Operator = new CloudNativePg(Time);

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 6, 1, 12, 0, 0, TimeSpan.Zero));

    public CloudNativePg Operator { get; }

    /// <summary>The ProviderConfigs whose clusters do not answer.</summary>
    public HashSet<string> Lost { get; } = [];

    /// <summary>Objects that were deleted, and that their provider can never finish with.</summary>
    public List<string> Hanging { get; } = [];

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
            Hanging.AddRange(IsLost(composed) ? [IdOf(composed)] : []);
            Things.Remove(IdOf(composed));
            Operator.Forget(IdOf(composed));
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
        var mayWrite = isOverwritten || policies.Contains("*") || policies.Contains(Things.ContainsKey(id) ? "Update" : "Create");
        var error = IsLost(composed) ? Unreachable : Operate(id, mayWrite ? (asked["manifest"] ?? asked).DeepClone() : null);
        var isMissing = !Things.ContainsKey(id) && $"{asked.At("manifest/kind")}" != "ConfigMap";
        error ??= isMissing ? "external resource does not exist" : Publish(composed);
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

    private bool IsLost(JsonObject composed) => Lost.Contains($"{composed.At("spec/providerConfigRef/name")}");

    /// <summary>Writes the thing if that is asked for, and gives its operator a turn unless the write has changed it.</summary>
    private string? Operate(string id, JsonNode? written)
    {
        var before = Things.GetValueOrDefault(id);
        var refusal = written is null ? null : CloudNativePg.Admit(before, written);
        if (written is not null && refusal is null)
        {
            Things[id] = written;
            written["status"] = before?["status"]?.DeepClone();
            written["metadata"]?["creationTimestamp"] = before?.At("metadata/creationTimestamp")?.DeepClone();
        }

        var thing = Things.GetValueOrDefault(id);
        if ($"{thing?["kind"]}" == "Postgres")
        {
            thing!["status"] = Yaml.Parse("conditions: [{type: Ready, status: 'True'}, {type: WorkloadsReady, status: 'True'}]");
        }
        else if (thing?["metadata"] is not null && (before is null || JsonNode.DeepEquals(before["spec"], thing["spec"])))
        {
            Operator.Operate(id, thing, VersionOf);
        }

        return refusal;
    }

    private string VersionOf(string secret) => $"{string.Concat(DataOf(secret)?.Values.ToList() ?? []).Sum(c => c)}";

    private Dictionary<string, string>? DataOf(string secret) => secret.Split('-')[^1] switch
    {
        "app" => new() { ["password"] = Password, ["username"] = OwnerOf(secret[..^"-app".Length]) },
        "ca" => new() { ["ca.crt"] = "the certificate of the CA" },
        _ => Secrets.GetValueOrDefault(secret) ?? details.GetValueOrDefault(secret),
    };

    private string OwnerOf(string cluster) => Clusters.Where(thing => $"{thing.At("metadata/name")}" == cluster)
        .Select(thing => $"{thing.At("spec/bootstrap/initdb/owner") ?? thing.At("spec/bootstrap/recovery/owner")}")
        .FirstOrDefault("");

    /// <summary>A field that an Object reads, or else the error.</summary>
    private (string? Value, string Error) Read(string kind, string name, string path)
    {
        var notFound = $"observe failed: cannot get object: {kind.ToLowerInvariant()}s \"{name}\" not found";
        var noField = $"observe failed: cannot get value at fieldPath: {path}: no such field";
        return kind switch
        {
            "Deployment" => (Operator.PoolerStarts ? "1" : null, noField),
            "Job" => (Operator.UnfinishedJob, notFound),
            _ when name.EndsWith("-credentials", StringComparison.Ordinal) => (Password, ""),
            _ when DataOf(name) is null => (null, notFound),
            _ when path == "metadata.resourceVersion" => (VersionOf(name), ""),
            _ => (DataOf(name)!.GetValueOrDefault(path["data.".Length..].TrimEnd(']')), noField),
        };
    }

    /// <summary>Writes a managed resource's connection Secret, and returns the error if it cannot.</summary>
    private string? Publish(JsonObject composed)
    {
        var name = $"{composed.At("metadata/name")}";
        if ($"{composed["kind"]}" == "Role")
        {
            details[name] = new() { ["password"] = Password, ["endpoint"] = "pg.shared.example", ["port"] = "6432" };
        }

        var read = new Dictionary<string, string>();
        foreach (var wanted in composed.At("spec/connectionDetails")?.AsArray() ?? [])
        {
            var (value, error) = Read($"{wanted!["kind"]}", $"{wanted["name"]}", $"{wanted["fieldPath"]}");
            if (value is null)
            {
                return error;
            }

            read[$"{wanted["toConnectionSecretKey"]}"] = value;
        }

        if (read.Count > 0)
        {
            details[name] = read;
        }

        return null;
    }
}

using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace Crossplane.Fn.Compose.Tests;

/// <summary>
/// CloudNativePG and its Barman plugin, as the real ones were seen to behave. As there, the reply to an update still has
/// the old status: the operator acts in its next turn.
/// </summary>
internal sealed class CloudNativePg(FakeTimeProvider time)
{
    private const string Healthy = "Cluster in healthy state";

    private static readonly string[] PodFields = ["imageName", "resources", "affinity", "plugins", "env"];

    private readonly Dictionary<string, Instance> instances = [];
    private readonly Dictionary<string, JsonObject> archives = [];

    /// <summary>False for 1.29.0 and 1.29.1.</summary>
    public bool FollowsTimelines { get; set; } = true;

    /// <summary>The error of every backup; null while they succeed.</summary>
    public string? BackupError { get; set; }

    /// <summary>The status of the first Job as provider-kubernetes prints it, for as long as that Job does not succeed.</summary>
    public string? UnfinishedJob { get; set; }

    public int ServerSecretVersion { get; set; } = 1;

    public bool PoolerStarts { get; set; } = true;

    /// <summary>Whether a restore has stopped at the timeline of its base backup.</summary>
    public bool HasRestoredShort { get; private set; }

    /// <summary>How each restart of a running Cluster was done: restart or switchover.</summary>
    public List<string> Restarts { get; } = [];

    public int BackupsTaken { get; private set; }

    private string Now => $"{time.GetUtcNow():yyyy-MM-dd'T'HH:mm:ss'Z'}";

    /// <summary>What the webhook says; null if it accepts.</summary>
    public static string? Admit(JsonNode? before, JsonNode after)
    {
        var spec = after["spec"];
        if ($"{after["kind"]}" != "Cluster" || after.At("metadata/annotations")?["cnpg.io/validation"] is not null)
        {
            return null;
        }

        bool Changes(string path) => before is not null && !JsonNode.DeepEquals(before["spec"].At(path), spec.At(path));
        return spec switch
        {
            _ when NamesThePod(spec!) => "the usage of this environment variable is reserved for the operator",
            _ when $"{spec.At("bootstrap/recovery/recoveryTarget/targetTime")}".Any(char.IsLower) =>
                "The format of TargetTime is invalid",
            _ when $"{spec!["primaryUpdateMethod"]}" == "switchover"
                && Changes("imageName") && Changes("postgresql/parameters") =>
                "Can’t change image name and configuration at the same time",
            _ => null,
        };
    }

    public void Forget(string id) => instances.Remove(id);

    /// <summary>One turn on an object, which may read the others of its Kubernetes cluster.</summary>
    public void Operate(string id, JsonNode thing, Func<string, string> secretVersion)
    {
        var site = id.Split('/')[0];
        thing["metadata"]!["creationTimestamp"] ??= Now;
        thing["status"] = $"{thing["kind"]}" switch
        {
            "Cluster" => StatusOf(instances.TryGetValue(id, out var known) ? known : instances[id] = new(), thing, secretVersion),
            "ObjectStore" => new JsonObject { ["serverRecoveryWindow"] = Archives() },
            "Backup" or "ScheduledBackup" when thing["status"] is null =>
                TakeBackup(instances.GetValueOrDefault($"{site}/Cluster/{thing.At("spec/cluster/name")}")),
            _ => thing["status"]?.DeepClone(),
        };
    }

    private static bool NamesThePod(JsonNode spec) =>
        spec["env"]?.AsArray().Any(variable => $"{variable!["name"]}" == "POD_NAME") == true;

    private JsonObject? Archives() => archives.Count == 0
        ? null
        : new JsonObject(archives.Select(archive => KeyValuePair.Create(archive.Key, (JsonNode?)archive.Value.DeepClone())));

    private JsonNode? TakeBackup(Instance? instance)
    {
        if (instance is not { Phase: Healthy, Archive: { } archive })
        {
            return null;
        }

        BackupsTaken++;
        instance.LastBackup = BackupError is null
            ? $"status: 'True', reason: LastBackupSucceeded, lastTransitionTime: '{Now}'"
            : $"status: 'False', reason: LastBackupFailed, message: '{BackupError}', lastTransitionTime: '{Now}'";
        if (BackupError is not null)
        {
            return Yaml.Parse($"{{phase: failed, error: '{BackupError}'}}");
        }

        archives.TryAdd(archive, new JsonObject { ["firstRecoverabilityPoint"] = Now });
        archives[archive]["lastSuccessfulBackupTime"] = Now;
        return Yaml.Parse("phase: completed");
    }

    private JsonNode StatusOf(Instance instance, JsonNode cluster, Func<string, string> secretVersion)
    {
        var (name, spec) = ($"{cluster.At("metadata/name")}", cluster["spec"]!);
        Advance(instance, spec);
        var (self, primary) = ($"{spec.At("replica/self")}", $"{spec.At("replica/primary")}");
        var secret = spec.At("bootstrap/initdb/secret/name") ?? spec.At("bootstrap/recovery/secret/name");
        var isHealthy = instance.Phase == Healthy;
        var status = Yaml.Parse($$"""
            phase: {{instance.Phase}}
            writeService: {{name}}-rw
            selector: {{(FollowsTimelines ? "cnpg.io/podRole=instance" : "null")}}
            readyInstances: {{(isHealthy ? spec["instances"] : 0)}}
            currentPrimary: {{(instance.Pod is null ? "null" : $"{name}-1")}}
            instancesReportedState: { {{name}}-1: {isPrimary: {{(instance.IsPrimary ? "true" : "false")}} } }
            secretsResourceVersion:
              applicationSecretVersion: '{{secretVersion($"{secret ?? $"{name}-app"}")}}'
              serverSecretVersion: '{{ServerSecretVersion}}'
            pgDataImageInfo: {majorVersion: {{$"{spec["imageName"]}".Split(':')[1][..2]}} }
            demotionToken: '{{(self == primary ? "" : $"token-of-{self}")}}'
            lastPromotionToken: '{{spec.At("replica/promotionToken")}}'
            pluginStatus: [{name: '{{spec.At("plugins/0/name") ?? spec.At("externalClusters/0/plugin/name")}}'}]
            conditions:
              - {type: Ready, status: '{{isHealthy}}', lastTransitionTime: '{{instance.ReadySince}}'}
              - {type: LastBackupSucceeded, {{instance.LastBackup}} }
            """);

        // A standby is promoted a turn after it has been told to, and its phase never shows that.
        instance.IsPrimary = self == primary;
        return status;
    }

    private void Advance(Instance instance, JsonNode spec)
    {
        var pod = string.Join('|', PodFields.Select(field => spec[field]?.ToJsonString()));
        var before = instance.Phase;
        if (instance.Pod is null && spec.At("bootstrap/recovery/backup") is null)
        {
            instance.IsPrimary = $"{spec.At("replica/self")}" == $"{spec.At("replica/primary")}";
            var isRestore = instance.IsPrimary && spec.At("bootstrap/recovery") is not null;
            HasRestoredShort |= isRestore && !FollowsTimelines && !NamesThePod(spec);
            (instance.Phase, instance.Pod) = UnfinishedJob is null ? (Healthy, pod) : ("Setting up primary", null);
        }
        else if (instance.Pod is not null && instance.Pod != pod)
        {
            Restarts.Add($"{spec["primaryUpdateMethod"] ?? "restart"}");
            (instance.Phase, instance.Pod) = ("Upgrading cluster", pod);
        }
        else if (instance.Pod is not null)
        {
            instance.Phase = Healthy;
        }

        instance.ReadySince = instance.ReadySince is null || instance.Phase != before ? Now : instance.ReadySince;
        instance.Archive = spec.At("plugins/0/parameters/serverName")?.ToString();
    }

    private sealed class Instance
    {
        public string? Phase { get; set; }

        public string? ReadySince { get; set; }

        /// <summary>What its pods were made from; null until it has one.</summary>
        public string? Pod { get; set; }

        public bool IsPrimary { get; set; }

        public string? Archive { get; set; }

        public string LastBackup { get; set; } = "status: Unknown";
    }
}

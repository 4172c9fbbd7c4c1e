using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>Any name may be published somewhere, so only one that is a slip away from a known one gets a warning.</summary>
internal static class MisspeltDependencies
{
    // Shorter names, such as hpa and vpa, are a letter apart by chance.
    private const int ShortestJudged = 4;

    // The folders under platform/ and products/ of openova-io/openova, and the guide's bp-postgres.
    private static readonly string[] Catalog =
    [
        "alloy", "anthropic-adapter", "axon", "bge", "catalyst", "cert-manager", "cert-manager-dynadot-webhook", "cilium",
        "clickhouse", "cnpg", "coraza", "cortex", "crossplane", "crossplane-claims", "debezium", "external-dns",
        "external-secrets", "fabric", "failover-controller", "falco", "ferretdb", "fingate", "flink", "flux", "gitea",
        "grafana", "guacamole", "harbor", "iceberg", "keda", "keycloak", "knative", "kserve", "kyverno", "langfuse",
        "librechat", "litmus", "livekit", "llm-gateway", "loki", "matrix", "milvus", "mimir", "nats-jetstream",
        "nemo-guardrails", "neo4j", "openbao", "openmeter", "opensearch", "opentelemetry", "opentofu", "postgres", "powerdns",
        "relay", "reloader", "sealed-secrets", "seaweedfs", "sigstore", "spire", "stalwart", "strimzi", "stunner",
        "syft-grype", "tempo", "temporal", "trivy", "valkey", "velero", "vllm", "vpa",
    ];

    public static IEnumerable<Problem> In(IReadOnlyList<Blueprint> blueprints)
    {
        var known = blueprints.Select(blueprint => blueprint.Name).Union(Catalog).ToList();
        return
            from blueprint in blueprints
            from dependency in blueprint.Dependencies
            where dependency.Name.Length >= ShortestJudged && !known.Contains(dependency.Name)
            let meant = known.Find(name => name != blueprint.Name && IsSlip(dependency.Name, name))
            where meant is not null
            select blueprint.Manifest.Warning(
                dependency.Field,
                $"bp-{dependency.Name} is not known here; did you mean bp-{meant}? If not, add its folder to the command");
    }

    // Spelling.Nearest allows more edits, and would take gitlab for gitea.
    private static bool IsSlip(string written, string meant) =>
        IsOneEditApart(written, meant) || (written, meant) is ("postgresql", "postgres");

    // One letter added, dropped or changed, or two swapped.
    private static bool IsOneEditApart(string written, string meant)
    {
        var sameAtStart = written.AsSpan().CommonPrefixLength(meant);
        var (one, other) = (written[sameAtStart..], meant[sameAtStart..]);
        var sameAtEnd = one.Reverse().Zip(other.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
        (one, other) = (one[..^sameAtEnd], other[..^sameAtEnd]);
        var isSwap = one is [var first, var second] && other == $"{second}{first}";
        return isSwap || (one.Length <= 1 && other.Length <= 1);
    }
}

using Crossplane.Fn.Compose.Postgres.Cnpg;

namespace Crossplane.Fn.Compose.Postgres.Cozystack;

/// <summary>The spec of an apps.cozystack.io/v1alpha1 Postgres.</summary>
internal sealed record CozystackSpec(
    int Replicas,
    string Version,
    string Size,
    string? StorageClass,
    ResourceAmounts Resources,
    ClusterPostgresql Postgresql,
    Quorum Quorum,
    IReadOnlyDictionary<string, CozystackUser> Users,
    IReadOnlyDictionary<string, CozystackDatabase> Databases);

internal sealed record Quorum(int MinSyncReplicas, int MaxSyncReplicas);

/// <summary>Has no password, so that Cozystack generates a stable one.</summary>
internal sealed record CozystackUser(bool Replication = false);

internal sealed record CozystackDatabase(CozystackRoles Roles, IReadOnlyList<string> Extensions);

internal sealed record CozystackRoles(IReadOnlyList<string> Admin);

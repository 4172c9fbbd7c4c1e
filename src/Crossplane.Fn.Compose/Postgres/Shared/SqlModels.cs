using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Shared;

// The spec.forProvider of provider-sql's kinds.

internal sealed record RoleParameters(
    RolePrivileges Privileges, int ConnectionLimit, KeyReference? PasswordSecretRef, string? PasswordRotationTrigger);

/// <summary>
/// Every one is given. provider-sql would fill in the others on a role that it takes back, and in doing so forget the
/// password that it has just set.
/// </summary>
internal sealed record RolePrivileges(
    bool Login = true,
    bool Inherit = true,
    bool SuperUser = false,
    bool CreateDb = false,
    bool CreateRole = false,
    bool Replication = false,
    bool BypassRls = false);

internal sealed record DatabaseParameters(
    string Owner, string? Template = null, string? Encoding = null, string? LcCollate = null, string? LcCType = null);

internal sealed record MembershipParameters(string Role, string MemberOf);

internal sealed record GrantParameters(string Role, string Database, IReadOnlyList<string> Privileges, bool RevokePublicOnDb);

internal sealed record ExtensionParameters(string Extension, string Database);

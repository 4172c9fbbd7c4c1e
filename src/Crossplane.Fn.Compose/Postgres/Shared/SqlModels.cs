using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Shared;

// The spec.forProvider of provider-sql's kinds.

internal sealed record RoleParameters(RolePrivileges Privileges, int ConnectionLimit, KeyReference? PasswordSecretRef);

internal sealed record RolePrivileges(bool Login = true, bool SuperUser = false, bool CreateDb = false, bool CreateRole = false);

internal sealed record DatabaseParameters(string Owner);

internal sealed record GrantParameters(string Role, string Database, IReadOnlyList<string> Privileges, bool RevokePublicOnDb);

internal sealed record ExtensionParameters(string Extension, string Database);

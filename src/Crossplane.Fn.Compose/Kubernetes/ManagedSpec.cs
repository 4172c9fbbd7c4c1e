namespace Crossplane.Fn.Compose.Kubernetes;

internal sealed record ManagedSpec(
    ValueView ForProvider,
    ProviderConfigReference ProviderConfigRef,
    IReadOnlyList<string> ManagementPolicies,
    string? DeletionPolicy,
    NameReference? WriteConnectionSecretToRef,
    ObjectReadiness? Readiness,
    IReadOnlyList<ObjectConnectionDetail>? ConnectionDetails,
    bool? Watch);

internal sealed record ProviderConfigReference(string Name, string? Kind);

internal sealed record ObjectParameters(Manifest Manifest);

internal sealed record ObjectReadiness(string Policy, string? CelQuery = null)
{
    public static ObjectReadiness When(string celQuery) => new("DeriveFromCelQuery", celQuery);
}

internal sealed record ObjectConnectionDetail(
    string ApiVersion,
    string Kind,
    string? Namespace,
    string Name,
    string FieldPath,
    string ToConnectionSecretKey);

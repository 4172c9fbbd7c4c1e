using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>A managed resource's kind, with its API in each flavour.</summary>
internal sealed record ManagedKind(string Kind, string ClusterScoped, string Namespaced);

/// <summary>What a provider may do to the thing that a managed resource stands for.</summary>
internal enum Access
{
    Full,

    /// <summary>Creates the thing if it is missing, and leaves alone one that exists.</summary>
    CreateOnly,

    ObserveOnly,
}

/// <summary>A managed resource, described once for both flavours.</summary>
internal sealed record Managed(ManagedKind Kind, string Component, string ProviderConfig, ValueView ForProvider)
{
    public const string ExternalNameAnnotation = "crossplane.io/external-name";

    public Access Access { get; init; }

    /// <summary>Whether the thing stays when the managed resource is deleted.</summary>
    public bool IsRetained { get; init; }

    /// <summary>One of <see cref="HoldsAnnotation"/>, for a resource that must never leave the desired state.</summary>
    public string? Holds { get; init; }

    public string? ExternalName { get; init; }

    public bool IsPaused { get; init; }

    /// <summary>Gives it a connection Secret of its own name in the claim's namespace, which the function then sees.</summary>
    public bool WritesSecret { get; init; }

    /// <summary>Has provider-kubernetes report a change at once, where it runs with --enable-watches.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Whenever this changes, the provider looks at the thing again without waiting for its next poll.</summary>
    public string? LookAgainAt { get; init; }

    public ObjectReadiness? Readiness { get; init; }

    public IReadOnlyList<ObjectConnectionDetail>? ConnectionDetails { get; init; }

    private bool Deletes => !IsRetained && Access != Access.ObserveOnly;

    private string DeletionPolicy => Deletes ? "Delete" : "Orphan";

    /// <summary>Why the provider's last try failed; null if it did not.</summary>
    public static string? ErrorOf(Resource? observed) =>
        observed?.FindCondition("Synced") is { Status: ConditionStatus.False } synced ? synced.Message ?? "" : null;

    public static string? ProviderConfigOf(Resource? resource) => resource?.Spec["providerConfigRef"]["name"].AsText();

    public void AddTo(Draft draft, string key, Health health)
    {
        var claim = draft.Claim;
        var isNamespaced = claim.IsNamespacedComposite;
        var name = Names.OfResource(claim, key);
        var spec = new ManagedSpec(
            ForProvider,
            new ProviderConfigReference(ProviderConfig, isNamespaced ? "ClusterProviderConfig" : null),
            Policies(isNamespaced),
            isNamespaced ? null : DeletionPolicy,
            WritesSecret ? new NameReference(name, isNamespaced ? null : claim.Namespace) : null,
            Readiness,
            ConnectionDetails,
            Watch: IsWatched ? true : null);
        var metadata = new Metadata(name, isNamespaced ? claim.Namespace : null, draft.Labels(Component), Annotations());
        var manifest = new Manifest(isNamespaced ? Kind.Namespaced : Kind.ClusterScoped, Kind.Kind, metadata)
            .WithSpec(spec, ManifestJson.Default.ManagedSpec);
        draft.Add(key, manifest.ToResource(), health);
    }

    // A namespaced managed resource has no deletionPolicy; it retains by leaving Delete out of the list.
    private string[] Policies(bool isNamespaced) => Access switch
    {
        Access.ObserveOnly => ["Observe"],
        Access.CreateOnly => Deletes ? ["Observe", "Create", "Delete"] : ["Observe", "Create"],
        _ => Deletes || !isNamespaced ? ["*"] : [.. ManagementPolicies.AllButDelete],
    };

    private Dictionary<string, string>? Annotations()
    {
        var annotations = new Dictionary<string, string>();
        if (Holds is not null)
        {
            annotations[HoldsAnnotation.Key] = Holds;
        }

        if (ExternalName is not null)
        {
            annotations[ExternalNameAnnotation] = ExternalName;
        }

        if (LookAgainAt is not null)
        {
            annotations[Api.Group + "/look-again-at"] = LookAgainAt;
        }

        if (IsPaused)
        {
            annotations["crossplane.io/paused"] = "true";
        }

        return annotations.Count > 0 ? annotations : null;
    }
}

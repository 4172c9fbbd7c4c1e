namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>What an observed or desired managed resource lets its provider do.</summary>
public static class ManagementPolicies
{
    /// <summary>What <c>*</c> stands for, without Delete.</summary>
    internal static IReadOnlyList<string> AllButDelete { get; } = ["Observe", "Create", "Update", "LateInitialize"];

    /// <summary>Whether deleting it deletes the thing that it stands for as well.</summary>
    public static bool DeletesExternally(Resource resource) =>
        Lists(resource, "Delete")
        || (Allows(resource, "*") && resource.Spec["deletionPolicy"].AsText() is not ("Orphan" or "Retain"));

    public static bool Allows(Resource resource, string action) =>
        !resource.Spec["managementPolicies"].Exists || Lists(resource, "*") || Lists(resource, action);

    private static bool Lists(Resource resource, string action) =>
        resource.Spec["managementPolicies"].Items().Any(policy => policy.AsText() == action);
}

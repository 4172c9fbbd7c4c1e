namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>
/// What is known of a wrapped object that holds data. A new claim may meet one that an earlier claim retained, so the
/// provider gets the right to update it only after the function has seen it and its guards have had their say.
/// </summary>
internal sealed class GuardedObject
{
    /// <param name="wrapper">The Object that holds it.</param>
    /// <param name="lookup">Another Object that only observes it.</param>
    public GuardedObject(Resource? wrapper, Resource? lookup = null)
    {
        Wrapper = wrapper;
        Live = KubernetesObject.Live(wrapper) ?? KubernetesObject.Live(lookup);
        var asked = wrapper is not null && ManagementPolicies.Allows(wrapper, "Create") ? KubernetesObject.Asked(wrapper) : null;
        var isUpdated = wrapper is not null && ManagementPolicies.Allows(wrapper, "Update");
        Intended = isUpdated ? asked ?? Live : Live ?? asked;
        Access = isUpdated || Live is not null ? Access.Full : Access.CreateOnly;
    }

    public Resource? Wrapper { get; }

    public Resource? Live { get; }

    /// <summary>What the object is, or is on its way to becoming. <see cref="Live"/> can lag behind it.</summary>
    public Resource? Intended { get; }

    /// <summary>The best evidence of what cannot be undone.</summary>
    public Resource? Actual => Live ?? Intended;

    public Access Access { get; }
}

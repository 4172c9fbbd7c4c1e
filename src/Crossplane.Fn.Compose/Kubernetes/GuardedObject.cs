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
        MayCreate = wrapper is not null && ManagementPolicies.Allows(wrapper, "Create");
        var mayUpdate = wrapper is not null && ManagementPolicies.Allows(wrapper, "Update");

        // What the wrapper asks for counts only as far as the provider may bring it about.
        var asked = MayCreate ? KubernetesObject.Asked(wrapper) : null;
        Intended = mayUpdate ? asked ?? Live : Live ?? asked;
        Access = mayUpdate || Live is not null ? Access.Full : Access.CreateOnly;
    }

    public Resource? Wrapper { get; }

    public Resource? Live { get; }

    /// <summary>What the object is, or is on its way to becoming. <see cref="Live"/> can lag behind it.</summary>
    public Resource? Intended { get; }

    /// <summary>The best evidence of what cannot be undone.</summary>
    public Resource? Actual => Live ?? Intended;

    /// <summary>Whether the provider has been told to create it. False while the wrapper is missing, or only observes.</summary>
    public bool MayCreate { get; }

    /// <summary>What the provider is allowed from now on.</summary>
    public Access Access { get; }
}

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>What a resource's policies and pause annotation let the provider do, as Crossplane's runtime reads them.</summary>
internal sealed class ManagementPolicy(PoolAllocation resource)
{
    private const string Everything = "*";

    private string[] Listed => resource.Spec.ManagementPolicies;

    public bool IsPaused => Listed is [] || resource.Metadata.Annotations?.Paused == "true";

    public bool IsSupported =>
        Listed.Contains(Everything)
            ? Listed.All(action => action == Everything)
            : Listed.Contains("Observe") && (MayCreate || !MayDelete || !(MayUpdate || Listed.Contains("LateInitialize")));

    public bool MayCreate => Listed.Contains(Everything) || Listed.Contains("Create");

    public bool MayUpdate => Listed.Contains(Everything) || Listed.Contains("Update");

    public bool MayDelete =>
        Listed.Contains("Delete") || (Listed.Contains(Everything) && resource.Spec.DeletionPolicy != "Orphan");

    public bool OnlyObserves => !MayCreate && !MayUpdate && !MayDelete;
}

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>What deleting an object of some kind can destroy.</summary>
public static class DataKinds
{
    public static bool HoldsData(string apiVersion, string kind) => (apiVersion.Split('/')[0], kind)
        is ("v1", "PersistentVolumeClaim" or "PersistentVolume" or "Namespace") or ("postgresql.cnpg.io", "Cluster");

    /// <summary>A Blueprint can compose anything, so a kind counts unless it is known not to.</summary>
    public static bool MayHoldData(string apiVersion, string kind) => HoldsData(apiVersion, kind) || apiVersion.Split('/')[0]
        is not ("v1" or "apps" or "batch" or "policy" or "networking.k8s.io" or "rbac.authorization.k8s.io"
            or "postgresql.cnpg.io" or "barmancloud.cnpg.io" or "monitoring.coreos.com");
}

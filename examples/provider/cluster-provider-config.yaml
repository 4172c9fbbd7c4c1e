# For namespaced XRs and PoolAllocations, on Crossplane 2.
apiVersion: dynadot.m.openova.io/v1alpha1
kind: ClusterProviderConfig
metadata:
  name: default
spec:
  credentials:
    source: Secret
    secretRef: {namespace: crossplane-system, name: pool}
  clusterName: fsn-production

# For claims, and for cluster-scoped PoolAllocations.
apiVersion: dynadot.openova.io/v1alpha1
kind: ProviderConfig
metadata:
  name: default
spec:
  credentials:
    source: Secret
    secretRef: {namespace: crossplane-system, name: pool}
  # Different in every cluster that shares the database, and the same when a cluster is rebuilt.
  clusterName: fsn-production
  # The namespace oldco may take over this name, which was allocated through the pool API.
  adoptable:
    - {name: oldco.pool.example, namespace: oldco}

apiVersion: dynadot.openova.io/v1alpha1
kind: ProviderConfig
metadata:
  name: default
spec:
  # Different in every cluster that shares the pool's database, and the same when a cluster is rebuilt.
  clusterName: fsn-production

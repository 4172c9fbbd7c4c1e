# Shows a name that someone else holds, and never changes or frees it.
apiVersion: dynadot.openova.io/v1alpha1
kind: PoolAllocation
metadata:
  name: oldco
spec:
  managementPolicies: [Observe]
  forProvider:
    poolDomain: pool.example
    subdomain: oldco

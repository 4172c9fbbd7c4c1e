apiVersion: kubernetes.m.crossplane.io/v1alpha1
kind: ClusterProviderConfig
metadata:
  name: default
  labels:
    app.kubernetes.io/name: provider-kubernetes
spec:
  credentials:
    source: InjectedIdentity
---
apiVersion: dynadot.m.openova.io/v1alpha1
kind: ClusterProviderConfig
metadata:
  name: default
  labels:
    app.kubernetes.io/name: provider-dynadot
spec:
  credentials:
    source: Secret
    secretRef:
      namespace: crossplane-system
      name: pool

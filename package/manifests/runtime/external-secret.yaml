# Each property of the remote secret becomes one of the pool's variables, such as PDM_DATABASE_URL.
apiVersion: external-secrets.io/v1beta1
kind: ExternalSecret
metadata:
  name: pool
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: provider-dynadot
spec:
  refreshInterval: 5m
  secretStoreRef:
    kind: ClusterSecretStore
    name: openbao
  target:
    name: pool
  dataFrom:
    - extract:
        key: crossplane-fn/pool

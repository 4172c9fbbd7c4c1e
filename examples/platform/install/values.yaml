# Kustomize reads this object, and does not apply it.
apiVersion: v1
kind: ConfigMap
metadata:
  name: values
  annotations: {config.kubernetes.io/local-config: "true"}
data:
  # Where scripts/build-packages.sh has pushed the packages.
  registry: registry.example/platform
  # With External Secrets: the ClusterSecretStore that holds crossplane-fn/pool.
  secretStore: platform-secrets

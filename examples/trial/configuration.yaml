apiVersion: pkg.crossplane.io/v1
kind: Configuration
metadata:
  name: compose
  labels:
    app.kubernetes.io/name: crossplane-fn
    app.kubernetes.io/part-of: crossplane-fn
spec:
  package: ghcr.io/openova-io/configuration-compose:v0.2.0
  # The function and the providers are installed beside it, from whichever registry has them.
  skipDependencyResolution: true

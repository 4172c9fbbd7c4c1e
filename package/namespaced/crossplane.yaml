apiVersion: meta.pkg.crossplane.io/v1
kind: Configuration
metadata:
  name: configuration-compose-namespaced
  annotations:
    meta.crossplane.io/maintainer: Crossplane.Fn maintainers
    meta.crossplane.io/source: github.com/openova-io/crossplane-fn
    meta.crossplane.io/license: Apache-2.0
    meta.crossplane.io/description: PostgreSQL databases and pool subdomains, as namespaced composites.
spec:
  crossplane:
    version: ">=v2.0.0-0"
  dependsOn:
    - function: ghcr.io/openova-io/function-compose
      version: ">=v0.2.0"
    - provider: ghcr.io/openova-io/provider-dynadot
      version: ">=v0.2.0"
    - provider: xpkg.crossplane.io/crossplane-contrib/provider-kubernetes
      version: ">=v1.2.1, <v2.0.0"

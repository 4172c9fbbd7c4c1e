apiVersion: meta.pkg.crossplane.io/v1
kind: Function
metadata:
  name: function-compose
  annotations:
    meta.crossplane.io/maintainer: Crossplane.Fn maintainers
    meta.crossplane.io/source: github.com/openova-io/crossplane-fn
    meta.crossplane.io/license: Apache-2.0
    meta.crossplane.io/description: Composes PostgreSQL databases, pool subdomains and a Blueprint's own resources.
spec:
  crossplane:
    version: ">=v1.18.0-0"

apiVersion: meta.pkg.crossplane.io/v1
kind: Provider
metadata:
  name: provider-dynadot
  annotations:
    meta.crossplane.io/maintainer: Crossplane.Fn maintainers
    meta.crossplane.io/source: github.com/openova-io/crossplane-fn
    meta.crossplane.io/license: Apache-2.0
    meta.crossplane.io/description: Allocates subdomains from shared pools and publishes their DNS records.
spec:
  crossplane:
    version: ">=v1.18.0-0"

apiVersion: catalyst.openova.io/v1alpha1
kind: Blueprint
metadata:
  name: bp-crossplane-fn
  version: 0.2.0
spec:
  card:
    title: Crossplane.Fn
    tagline: A PostgreSQL database or a subdomain from a short claim
    category: platform
    tags: [crossplane, postgresql, dns]
    license: Apache-2.0
    documentation: ./README.md
  visibility: unlisted
  placementSchema:
    modes: [single-region]
  depends:
    - blueprint: bp-crossplane
    - blueprint: bp-cnpg
    - blueprint: bp-external-secrets
  manifests:
    source:
      kind: Kustomize
      ref: ./manifests/base
  observability:
    metrics: prometheus
    logs: stdout
    traces: otlp

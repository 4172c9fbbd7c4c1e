apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - activation.yaml
  - dynadot-pool-allocation/definition.yaml
  - dynadot-pool-allocation/composition.yaml
  - postgres-database/definition.yaml
  - postgres-database/composition.yaml
  - postgresql-instance/definition.yaml
  - postgresql-instance/composition.yaml
patches:
  # Deleting a definition deletes everything of its kind, so Flux must never prune one.
  - target: {kind: CompositeResourceDefinition}
    patch: |
      apiVersion: apiextensions.crossplane.io/v1
      kind: CompositeResourceDefinition
      metadata:
        name: every-definition
        annotations:
          kustomize.toolkit.fluxcd.io/prune: disabled

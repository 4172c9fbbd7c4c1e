# For a cluster without External Secrets, whose Secret `pool` is made in another way.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - patch: |
      $patch: delete
      apiVersion: external-secrets.io/v1beta1
      kind: ExternalSecret
      metadata: {name: pool, namespace: crossplane-system}

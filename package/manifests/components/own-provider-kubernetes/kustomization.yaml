# For a cluster that has provider-kubernetes already. Crossplane refuses two installations of one package.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - patch: |
      $patch: delete
      apiVersion: pkg.crossplane.io/v1
      kind: Provider
      metadata: {name: crossplane-contrib-provider-kubernetes}

# A platform's second step, once the providers are healthy.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../../package/manifests/provider-configs/claims
patches:
  - target: {group: dynadot.openova.io, name: default}
    patch: |
      - {op: add, path: /spec/clusterName, value: fsn-production}

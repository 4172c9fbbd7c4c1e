apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: apps
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: flux-system}
  path: ./apps/prod
  interval: 10m
  prune: true
  targetNamespace: shop
  postBuild:
    substituteFrom: [{kind: ConfigMap, name: cluster}]
    substitute: {tier: small}
  components: [../../components/reports]

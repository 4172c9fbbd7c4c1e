apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: platform
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: flux-system}
  path: ./platform
  interval: 10m
  prune: true
  patches:
    - target: {kind: Composition}
      patch: |
        - op: add
          path: /spec/pipeline/0/input
          value:
            apiVersion: fn.compose.openova.io/v1alpha1
            kind: Settings
            postgres:
              backups:
                destinationPath: s3://backups
                credentialsSecret: s3
                retention: 30d

# A platform's first step: the base, both options, its secret store and its Settings.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../../package/manifests/base
components:
  - ../../../package/manifests/components/pool-api
  - ../../../package/manifests/components/monitoring
patches:
  - target: {kind: ExternalSecret, name: pool}
    patch: |
      - {op: replace, path: /spec/secretStoreRef/name, value: platform-secrets}
  - target: {kind: Composition, labelSelector: catalyst.openova.io/composition-family=postgres}
    patch: |
      - op: add
        path: /spec/pipeline/0/input
        value:
          apiVersion: fn.compose.openova.io/v1alpha1
          kind: Settings
          postgres:
            backups:
              destinationPath: s3://backups
              endpointURL: https://s3.storage.example
              credentialsSecret: s3

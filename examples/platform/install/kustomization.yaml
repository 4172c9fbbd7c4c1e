# The first step of an installation in the claims flavour. Edit values.yaml and settings.yaml, and choose the components.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../../package/manifests/base
  - values.yaml
  - settings.yaml
components:
  - ../../../package/manifests/components/own-secret
  # - ../../../package/manifests/components/external-secrets-v1
  # - ../../../package/manifests/components/crossplane-2
  # - ../../../package/manifests/components/own-provider-kubernetes
  # - ../../../package/manifests/components/pool-api
  # - ../../../package/manifests/components/monitoring

# These put the two files' contents where they belong, and need no edits.
replacements:
  - source: {kind: ConfigMap, name: values, fieldPath: data.registry}
    targets:
      - select: {kind: Function, name: openova-io-function-compose}
        fieldPaths: [spec.package]
        options: {delimiter: /function-compose, index: 0}
      - select: {kind: Provider, name: openova-io-provider-dynadot}
        fieldPaths: [spec.package]
        options: {delimiter: /provider-dynadot, index: 0}
      - select: {kind: Deployment, name: pool-api}
        fieldPaths: [spec.template.spec.containers.0.image]
        options: {delimiter: /provider-dynadot, index: 0}
  - source: {kind: ConfigMap, name: values, fieldPath: data.secretStore}
    targets:
      - select: {kind: ExternalSecret, name: pool}
        fieldPaths: [spec.secretStoreRef.name]
  - source: {kind: Settings, fieldPath: .}
    targets:
      - select: {kind: Composition, labelSelector: app.kubernetes.io/part-of=crossplane-fn}
        fieldPaths: [spec.pipeline.0.input]
        options: {create: true}

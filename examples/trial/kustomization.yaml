# The first step with the APIs as a Configuration package, which takes no Settings. Edit values.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../package/manifests/runtime
  - configuration.yaml
  - values.yaml
components:
  - ../../package/manifests/components/own-secret
  # - ../../package/manifests/components/external-secrets-v1
  # - ../../package/manifests/components/crossplane-2
  # - ../../package/manifests/components/own-provider-kubernetes
  # - ../../package/manifests/components/pool-api
  # - ../../package/manifests/components/monitoring

# These put the values where they belong, and need no edits.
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
      - select: {kind: Configuration, name: compose}
        fieldPaths: [spec.package]
        options: {delimiter: /configuration-compose, index: 0}
  - source: {kind: ConfigMap, name: values, fieldPath: data.secretStore}
    targets:
      - select: {kind: ExternalSecret, name: pool}
        fieldPaths: [spec.secretStoreRef.name]

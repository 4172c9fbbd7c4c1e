apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs:
      app.kubernetes.io/part-of: crossplane-fn
resources:
  - function-compose.yaml
  - provider-dynadot.yaml
  - provider-kubernetes.yaml
  - object-policy.yaml
  - removal-policy.yaml
  - external-secret.yaml

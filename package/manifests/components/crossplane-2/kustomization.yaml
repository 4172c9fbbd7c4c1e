# For the claims flavour on Crossplane 2. Crossplane 1 does not have this kind.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - activation.yaml

# For External Secrets 0.17 and later, which serve only v1.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: ExternalSecret, name: pool}
    patch: |
      - {op: replace, path: /apiVersion, value: external-secrets.io/v1}

# The second step, once the providers are healthy. Edit cluster.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../../package/manifests/provider-configs/namespaced
patches:
  - path: cluster.yaml

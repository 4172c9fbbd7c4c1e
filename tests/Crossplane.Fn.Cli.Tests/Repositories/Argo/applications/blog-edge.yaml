apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: blog-edge
  namespace: argocd
  finalizers: [resources-finalizer.argocd.argoproj.io]
spec:
  project: default
  source:
    repoURL: https://git.example/platform/fleet.git
    targetRevision: main
    path: blog
    directory: {recurse: true}
  destination:
    name: edge
    namespace: blog
  syncPolicy:
    automated: {prune: true}

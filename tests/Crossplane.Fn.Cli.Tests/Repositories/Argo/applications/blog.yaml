apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: blog
  namespace: argocd
  finalizers: [resources-finalizer.argocd.argoproj.io]
spec:
  project: default
  source:
    repoURL: https://git.example/platform/fleet.git
    targetRevision: main
    path: blog
    directory:
      recurse: true
      exclude: drafts/*
  destination:
    server: https://kubernetes.default.svc
    namespace: blog
  syncPolicy:
    automated: {prune: true}

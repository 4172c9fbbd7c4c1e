apiVersion: pkg.crossplane.io/v1
kind: Provider
metadata:
  name: crossplane-contrib-provider-kubernetes
  labels:
    app.kubernetes.io/name: provider-kubernetes
  annotations:
    # Deleting a provider deletes its CRDs, and with them every resource of their kinds.
    kustomize.toolkit.fluxcd.io/prune: disabled
spec:
  package: xpkg.crossplane.io/crossplane-contrib/provider-kubernetes:v1.2.1
  runtimeConfigRef:
    name: provider-kubernetes
---
apiVersion: pkg.crossplane.io/v1beta1
kind: DeploymentRuntimeConfig
metadata:
  name: provider-kubernetes
  labels:
    app.kubernetes.io/name: provider-kubernetes
spec:
  # Otherwise the name changes with every upgrade, and the binding below would miss it.
  serviceAccountTemplate:
    metadata:
      name: provider-kubernetes
  deploymentTemplate:
    spec:
      selector: {}
      template:
        spec:
          containers:
            - name: package-runtime
              args:
                - --sanitize-secrets
                # A claim then follows its Cluster at once.
                - --enable-watches
                # What is not watched, such as a pooler's pods, is seen within this time. The default is ten minutes.
                - --poll=1m
              resources:
                requests: {cpu: 50m, memory: 128Mi}
                limits: {memory: 1Gi}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: crossplane-fn:provider-kubernetes
  labels:
    app.kubernetes.io/name: provider-kubernetes
rules:
  - apiGroups: [postgresql.cnpg.io]
    resources: [backups, clusters, databases, poolers, scheduledbackups]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [barmancloud.cnpg.io]
    resources: [objectstores]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [monitoring.coreos.com]
    resources: [podmonitors]
    verbs: [get, create, patch, delete]
  - apiGroups: [apps.cozystack.io]
    resources: [postgreses]
    verbs: [get, create, patch, delete]
  # Credentials are read through an Object that observes this ConfigMap, and observing is a server-side dry run.
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [kube-root-ca.crt]
    verbs: [get, patch]
  - apiGroups: [""]
    resources: [secrets]
    verbs: [get]
  # Whether a pooler has a ready pod, and whether a restore has failed.
  - apiGroups: [apps]
    resources: [deployments]
    verbs: [get]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: crossplane-fn:provider-kubernetes
  labels:
    app.kubernetes.io/name: provider-kubernetes
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: crossplane-fn:provider-kubernetes
subjects:
  - kind: ServiceAccount
    name: provider-kubernetes
    namespace: crossplane-system

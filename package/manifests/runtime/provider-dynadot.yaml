apiVersion: pkg.crossplane.io/v1
kind: Provider
metadata:
  name: openova-io-provider-dynadot
  labels:
    app.kubernetes.io/name: provider-dynadot
  annotations:
    # Deleting a provider deletes its CRDs, and with them every resource of their kinds.
    kustomize.toolkit.fluxcd.io/prune: disabled
spec:
  package: ghcr.io/openova-io/provider-dynadot:v0.2.0
  runtimeConfigRef:
    name: provider-dynadot
---
apiVersion: pkg.crossplane.io/v1beta1
kind: DeploymentRuntimeConfig
metadata:
  name: provider-dynadot
  labels:
    app.kubernetes.io/name: provider-dynadot
spec:
  deploymentTemplate:
    spec:
      selector: {}
      template:
        metadata:
          labels:
            app.kubernetes.io/name: provider-dynadot
            app.kubernetes.io/part-of: crossplane-fn
        spec:
          containers:
            - name: package-runtime
              # Two revisions overlap during an upgrade.
              args: [--leader-election]
              readinessProbe:
                httpGet: {path: /readyz, port: 8080}
              livenessProbe:
                httpGet: {path: /healthz, port: 8080}
                timeoutSeconds: 5
              resources:
                requests: {cpu: 10m, memory: 96Mi}
                limits: {memory: 512Mi}
              securityContext:
                runAsNonRoot: true
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: {drop: [ALL]}
                seccompProfile: {type: RuntimeDefault}
---
# During an upgrade Crossplane takes the old pod's rights away before the pod has stopped. With this role it can still give up
# its Lease, which saves the new pod a minute's wait.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: crossplane-fn:provider-dynadot-lease
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: provider-dynadot
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [crossplane-leader-election-provider-dynadot]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: crossplane-fn:provider-dynadot-lease
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: provider-dynadot
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: crossplane-fn:provider-dynadot-lease
subjects:
  # Each revision has a service account of its own, whose name cannot be known beforehand.
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: system:serviceaccounts:crossplane-system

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

apiVersion: pkg.crossplane.io/v1
kind: Function
metadata:
  # The name that Crossplane gives this package as a dependency, and that Compositions refer to.
  name: openova-io-function-compose
  labels:
    app.kubernetes.io/name: function-compose
spec:
  package: ghcr.io/openova-io/function-compose:v0.2.0
  runtimeConfigRef:
    name: function-compose
---
apiVersion: pkg.crossplane.io/v1beta1
kind: DeploymentRuntimeConfig
metadata:
  name: function-compose
  labels:
    app.kubernetes.io/name: function-compose
spec:
  deploymentTemplate:
    spec:
      replicas: 2
      selector: {}
      template:
        metadata:
          labels:
            app.kubernetes.io/name: function-compose
            app.kubernetes.io/part-of: crossplane-fn
        spec:
          automountServiceAccountToken: false
          topologySpreadConstraints:
            - topologyKey: kubernetes.io/hostname
              maxSkew: 1
              whenUnsatisfiable: ScheduleAnyway
              labelSelector:
                matchLabels:
                  app.kubernetes.io/name: function-compose
          containers:
            - name: package-runtime
              readinessProbe:
                httpGet: {path: /readyz, port: 8080}
                periodSeconds: 5
              livenessProbe:
                httpGet: {path: /healthz, port: 8080}
                timeoutSeconds: 5
              resources:
                requests: {cpu: 10m, memory: 48Mi}
                limits: {memory: 256Mi}
              securityContext:
                runAsNonRoot: true
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: {drop: [ALL]}
                seccompProfile: {type: RuntimeDefault}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: function-compose
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: function-compose
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: function-compose

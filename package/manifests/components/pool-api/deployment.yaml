apiVersion: apps/v1
kind: Deployment
metadata:
  name: pool-api
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: pool-api
    app.kubernetes.io/part-of: crossplane-fn
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: pool-api
  template:
    metadata:
      labels:
        app.kubernetes.io/name: pool-api
        app.kubernetes.io/part-of: crossplane-fn
    spec:
      automountServiceAccountToken: false
      containers:
        - name: pool-api
          image: ghcr.io/openova-io/provider-dynadot:v0.2.0
          args: [pool, serve]
          envFrom:
            - secretRef:
                name: pool
          ports:
            - {name: http, containerPort: 8080}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          # /healthz needs the database, and a restart would not bring that back.
          livenessProbe:
            httpGet: {path: /livez, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 10m, memory: 64Mi}
            limits: {memory: 256Mi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}

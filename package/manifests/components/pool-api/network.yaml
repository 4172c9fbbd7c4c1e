apiVersion: v1
kind: Service
metadata:
  name: pool-api
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: pool-api
    app.kubernetes.io/part-of: crossplane-fn
spec:
  selector:
    app.kubernetes.io/name: pool-api
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pool-api
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: pool-api
    app.kubernetes.io/part-of: crossplane-fn
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: pool-api
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              compose.openova.io/pool-api-client: "true"
      ports:
        - {port: http}

apiVersion: v1
kind: ConfigMap
metadata: {name: cluster, namespace: flux-system}
data:
  label: shop-prod
  address: 192.0.2.10
  reportsSize: 30Gi
  greeting: hello

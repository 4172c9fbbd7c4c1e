apiVersion: v1
kind: ConfigMap
metadata: {name: cluster, namespace: flux-system}
data:
  label: shop-dev
  address: 192.0.2.20
  reportsSize: 30Gi
  greeting: hello

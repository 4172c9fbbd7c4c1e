apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata:
  name: orders
spec:
  storage:
    size: 100Gi

apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata:
  name: reports
spec:
  deletionPolicy: Delete
  storage:
    size: ${reportsSize:=10Gi}

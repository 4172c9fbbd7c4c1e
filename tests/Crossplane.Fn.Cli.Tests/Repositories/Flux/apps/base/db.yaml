apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata:
  name: orders
spec:
  tier: ${tier}
  writeConnectionSecretToRef: {name: orders-db}

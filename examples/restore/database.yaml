# A new database with the data of another, as it was at ten o'clock.
apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata:
  name: orders-restored
  namespace: shop
spec:
  # The same as in the source claim.
  version: 17
  database: orders
  restore:
    # From: kubectl get postgresdatabase orders -o jsonpath='{.status.archive}'
    archive: orders-3f2a9c01
    time: "2026-05-01T10:00:00Z"
  writeConnectionSecretToRef:
    name: orders-restored-db

apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata:
  name: gallery
  namespace: photos
spec:
  region: fsn
  compositionRef:
    name: postgres-database.bp-gallery

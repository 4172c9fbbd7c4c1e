apiVersion: compose.openova.io/v1alpha1
kind: PostgresDatabase
metadata:
  name: posts
spec:
  deletionPolicy: Delete
  writeConnectionSecretToRef: {name: posts}

apiVersion: fn.compose.openova.io/v1alpha1
kind: Settings
metadata:
  name: platform
  annotations: {config.kubernetes.io/local-config: "true"}
postgres:
  backups:
    destinationPath: s3://backups
    endpointURL: https://s3.storage.example
    credentialsSecret: s3

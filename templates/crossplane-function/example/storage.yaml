apiVersion: platform.example/v1alpha1
kind: Storage
metadata: {name: uploads, namespace: blog}
spec:
  region: fsn
  versioned: true

apiVersion: meta.pkg.crossplane.io/v1
kind: Function
metadata:
  name: function-example
  annotations:
    meta.crossplane.io/description: Composes a bucket for a Storage.
spec:
  crossplane:
    version: ">=v1.18.0-0"

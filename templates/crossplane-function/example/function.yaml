apiVersion: pkg.crossplane.io/v1
kind: Function
metadata:
  name: function-example
  annotations:
    # Only crossplane render reads this. It then calls localhost:9443, and starts no container.
    render.crossplane.io/runtime: Development
spec:
  package: registry.example/platform/function-example:v0.1.0

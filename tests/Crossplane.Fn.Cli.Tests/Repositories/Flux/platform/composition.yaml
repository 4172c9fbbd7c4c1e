apiVersion: apiextensions.crossplane.io/v1
kind: Composition
metadata: {name: postgres}
spec:
  compositeTypeRef: {apiVersion: compose.openova.io/v1alpha1, kind: XPostgresDatabase}
  mode: Pipeline
  pipeline:
    - step: compose
      functionRef: {name: openova-io-function-compose}

apiVersion: apiextensions.crossplane.io/v1
kind: Composition
metadata:
  name: xstorages.platform.example
spec:
  compositeTypeRef: {apiVersion: platform.example/v1alpha1, kind: XStorage}
  mode: Pipeline
  pipeline:
    - step: bucket
      functionRef: {name: function-example}

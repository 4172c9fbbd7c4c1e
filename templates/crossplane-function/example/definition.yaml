apiVersion: apiextensions.crossplane.io/v1
kind: CompositeResourceDefinition
metadata:
  name: xstorages.platform.example
spec:
  group: platform.example
  names: {kind: XStorage, plural: xstorages}
  claimNames: {kind: Storage, plural: storages}
  versions:
    - name: v1alpha1
      served: true
      referenceable: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              type: object
              required: [region]
              properties:
                region: {type: string}
                versioned: {type: boolean}

apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: resources.fn.compose.openova.io
  labels:
    app.kubernetes.io/name: function-compose
    app.kubernetes.io/part-of: crossplane-fn
spec:
  group: fn.compose.openova.io
  scope: Namespaced
  names:
    kind: Resources
    plural: resources
    singular: resources
    categories: [crossplane]
  versions:
    - name: v1alpha1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: A Blueprint's own resources, as the input of a Composition's step.
          required: [resources]
          properties:
            apiVersion: {type: string}
            kind: {type: string}
            metadata: {type: object}
            resources:
              type: array
              description: What to compose.
              items:
                type: object
                required: [name, base]
                properties:
                  name:
                    type: string
                    description: The resource's key. Changing it deletes the resource and creates another.
                    minLength: 1
                  base:
                    type: object
                    description: "The object. A value {from: spec.region} or {$cel: expression} stands for what it reads or computes."
                    x-kubernetes-preserve-unknown-fields: true
                  ready:
                    type: string
                    description: auto, the default, goes by the object's conditions; exists is for a kind that has none.
                    enum: [auto, exists]
                  readyWhen:
                    type: string
                    description: A CEL expression that is true once the resource is ready. It replaces ready.
                  includeWhen:
                    type: string
                    description: A CEL expression. The resource is composed only while it is true.
                  forEach:
                    type: string
                    description: A CEL expression that gives a list of texts. There is a resource for each, which is its item.
                  holds:
                    type: string
                    description: With data or name, no edit drops the resource, and it outlives a claim that says Retain.
                    enum: [data, name, nothing]
            status:
              type: object
              description: Fields for the claim's status, with expressions as in a base. The XRD must have them.
              x-kubernetes-preserve-unknown-fields: true
            connectionDetails:
              type: object
              description: The keys of the claim's Secret, with expressions as in a base. These can read secrets.
              x-kubernetes-preserve-unknown-fields: true

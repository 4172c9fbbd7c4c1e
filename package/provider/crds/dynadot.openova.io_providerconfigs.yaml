apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: providerconfigs.dynadot.openova.io
spec:
  group: dynadot.openova.io
  scope: Cluster
  names:
    kind: ProviderConfig
    listKind: ProviderConfigList
    plural: providerconfigs
    singular: providerconfig
    categories: [crossplane, provider, dynadot]
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - {name: READY, type: string, jsonPath: ".status.conditions[?(@.type=='Ready')].status"}
        - {name: USERS, type: integer, jsonPath: .status.users}
        - {name: CLUSTER, type: string, jsonPath: .status.clusterName}
        - {name: SECRET-NAME, type: string, priority: 1, jsonPath: .spec.credentials.secretRef.name}
        - {name: AGE, type: date, jsonPath: .metadata.creationTimestamp}
      schema:
        openAPIV3Schema:
          description: An allocation store and a DNS host that PoolAllocations may use.
          type: object
          required: [spec]
          properties:
            apiVersion: {type: string}
            kind: {type: string}
            metadata: {type: object}
            spec:
              type: object
              required: [credentials]
              properties:
                credentials:
                  type: object
                  required: [source, secretRef]
                  properties:
                    source: {type: string, enum: [Secret]}
                    secretRef:
                      description: A Secret whose keys are the pool's variables, such as PDM_DATABASE_URL.
                      type: object
                      required: [namespace, name]
                      properties:
                        namespace: {type: string, maxLength: 63, pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'}
                        name: {type: string, maxLength: 253, pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'}
                clusterName:
                  description: >-
                    Tells this cluster from others that share the store. A cluster that is rebuilt under the same name gets
                    its allocations back. The default is a random name, kept in the ConfigMap provider-dynadot-cluster.
                  type: string
                  maxLength: 63
                  pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'
                formerClusterNames:
                  description: Names that this cluster had, or of clusters that it replaces. Their resources count as ours.
                  type: array
                  maxItems: 16
                  items: {type: string, maxLength: 63, pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'}
                adoptable:
                  description: The allocations that a PoolAllocation with forProvider.adopt may take over. None by default.
                  type: array
                  items:
                    type: object
                    required: [name]
                    properties:
                      name:
                        description: A full name such as acme.pool.example, or *.pool.example for every name in a pool.
                        type: string
                        maxLength: 253
                        pattern: '^(\*|[a-z0-9-]+)(\.[a-z0-9-]+)+$'
                      namespace:
                        description: The namespace of the claim or resource that may adopt. The default is any.
                        type: string
                        maxLength: 63
                        pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'
                      from:
                        description: The owner to take the name from. Without it, only names of pool API callers are adopted.
                        type: string
                        minLength: 1
            status:
              type: object
              properties:
                users:
                  description: How many PoolAllocations refer to this configuration.
                  type: integer
                  format: int64
                clusterName:
                  description: The name under which this cluster holds its allocations.
                  type: string
                conditions:
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys: [type]
                  items:
                    type: object
                    required: [type, status, reason, lastTransitionTime]
                    properties:
                      type: {type: string}
                      status: {type: string}
                      reason: {type: string}
                      message: {type: string}
                      lastTransitionTime: {type: string, format: date-time}
                      observedGeneration: {type: integer, format: int64}
                observedGeneration:
                  description: The generation that this status describes.
                  type: integer
                  format: int64

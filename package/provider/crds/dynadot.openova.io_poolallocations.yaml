apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: poolallocations.dynadot.openova.io
spec:
  group: dynadot.openova.io
  scope: Cluster
  names:
    kind: PoolAllocation
    listKind: PoolAllocationList
    plural: poolallocations
    singular: poolallocation
    categories: [crossplane, managed, dynadot]
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - {name: READY, type: string, jsonPath: ".status.conditions[?(@.type=='Ready')].status"}
        - {name: SYNCED, type: string, jsonPath: ".status.conditions[?(@.type=='Synced')].status"}
        - {name: EXTERNAL-NAME, type: string, jsonPath: '.metadata.annotations.crossplane\.io/external-name'}
        - {name: ADDRESS, type: string, jsonPath: .status.atProvider.loadBalancerIP}
        - {name: MESSAGE, type: string, priority: 1, jsonPath: ".status.conditions[?(@.type=='Ready')].message"}
        - {name: AGE, type: date, jsonPath: .metadata.creationTimestamp}
      schema:
        openAPIV3Schema:
          description: A subdomain of a shared pool, with its DNS records.
          type: object
          required: [spec]
          properties:
            apiVersion: {type: string}
            kind: {type: string}
            metadata: {type: object}
            spec:
              type: object
              required: [forProvider]
              x-kubernetes-validations:
                - rule: has(self.forProvider.loadBalancerIP) || !self.managementPolicies.exists(p, p in ['*', 'Create', 'Update'])
                  message: forProvider.loadBalancerIP is required unless managementPolicies leaves out Create and Update
              properties:
                forProvider:
                  type: object
                  required: [poolDomain, subdomain]
                  properties:
                    poolDomain:
                      description: The pool, which the configuration must list. It cannot change.
                      type: string
                      maxLength: 253
                      pattern: '^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?(\.[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?)*$'
                      x-kubernetes-validations:
                        - {rule: self == oldSelf, message: poolDomain is immutable}
                    subdomain:
                      description: The label to hold under the pool. It cannot change.
                      type: string
                      maxLength: 63
                      pattern: '^[a-z]([a-z0-9-]*[a-z0-9])?$'
                      x-kubernetes-validations:
                        - {rule: self == oldSelf, message: subdomain is immutable}
                    sovereignFQDN:
                      description: The holder's own name, kept in the store. The default is the subdomain under the pool.
                      type: string
                      maxLength: 253
                    loadBalancerIP:
                      description: The IPv4 address of the records.
                      type: string
                      maxLength: 15
                      pattern: '^((25[0-5]|(2[0-4]|1[0-9]|[1-9])?[0-9])\.){3}(25[0-5]|(2[0-4]|1[0-9]|[1-9])?[0-9])$'
                    loadBalancerIPv6:
                      description: An IPv6 address for AAAA records beside the A records.
                      type: string
                      maxLength: 39
                      pattern: '^[0-9a-fA-F]*:[0-9a-fA-F:]+$'
                    consoleLoadBalancerIP:
                      description: The IPv4 address of a second load balancer, for the hosts console, api and marketplace.
                      type: string
                      maxLength: 15
                      pattern: '^((25[0-5]|(2[0-4]|1[0-9]|[1-9])?[0-9])\.){3}(25[0-5]|(2[0-4]|1[0-9]|[1-9])?[0-9])$'
                    createdBy:
                      description: Who asked for the name, kept in the store when it is taken. The default is crossplane.
                      type: string
                      maxLength: 253
                    adopt:
                      description: Take over the name from its holder. The configuration must allow that in spec.adoptable.
                      type: boolean
                managementPolicies:
                  description: What the provider may do. An empty list pauses the resource.
                  type: array
                  default: ["*"]
                  maxItems: 6
                  items: {type: string, maxLength: 14, enum: ["*", Observe, Create, Update, Delete, LateInitialize]}
                deletionPolicy:
                  description: Orphan keeps the name and its records when this resource is deleted.
                  type: string
                  enum: [Delete, Orphan]
                  default: Delete
                providerConfigRef:
                  description: The ProviderConfig that names the store and the DNS host.
                  type: object
                  default: {name: default}
                  required: [name]
                  properties:
                    name: {type: string, minLength: 1, maxLength: 253}
                writeConnectionSecretToRef:
                  description: A Secret that receives the keys fqdn and ip, and ipv6 and console-ip where the name has those.
                  type: object
                  required: [namespace, name]
                  properties:
                    namespace: {type: string, maxLength: 63, pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'}
                    name: {type: string, maxLength: 253, pattern: '^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$'}
            status:
              type: object
              properties:
                atProvider:
                  description: The allocation as the store has it. Absent while someone else holds the name.
                  type: object
                  properties:
                    state: {type: string, enum: [reserved, active]}
                    fqdn: {type: string}
                    loadBalancerIP: {type: string}
                    loadBalancerIPv6: {type: string}
                    consoleLoadBalancerIP: {type: string}
                    hosts:
                      description: The names that answer, once they are published.
                      type: array
                      items: {type: string}
                    owner:
                      description: How the store names this resource. Absent when the allocation is only observed.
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
                lastHandledReconcileAt:
                  description: The last value of the annotation crossplane.io/reconcile-requested-at that was acted on.
                  type: string

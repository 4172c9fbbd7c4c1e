apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: settings.fn.compose.openova.io
  labels:
    app.kubernetes.io/name: function-compose
    app.kubernetes.io/part-of: crossplane-fn
spec:
  group: fn.compose.openova.io
  scope: Namespaced
  names:
    kind: Settings
    plural: settings
    singular: settings
    categories: [crossplane]
  versions:
    - name: v1alpha1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: The platform's choices, as the input of a Composition's step. Every field is optional.
          properties:
            apiVersion: {type: string}
            kind: {type: string}
            metadata: {type: object}
            labels:
              type: object
              description: Labels for every composed resource.
              additionalProperties: {type: string}
            postgres:
              type: object
              properties:
                providerConfig:
                  type: string
                  description: The provider-kubernetes configuration for this cluster. The default is default.
                clusterDomain:
                  type: string
                  description: The DNS domain of Services. The default is cluster.local, and cozy.local for Cozystack.
                defaultVersion:
                  type: integer
                  description: The major version of a new database that names none. The default is 17.
                  minimum: 14
                  maximum: 18
                image:
                  type: string
                  description: An image whose tag starts with {major}, which stands for the major version.
                images:
                  type: object
                  description: Images by major version, to pin a minor version or a digest.
                  additionalProperties: {type: string}
                distributions:
                  type: object
                  description: Other images that a claim may choose, by name.
                  additionalProperties:
                    type: object
                    required: [image]
                    properties:
                      image: {type: string, description: "An image for CloudNativePG whose tag starts with {major}."}
                      extensions:
                        type: array
                        description: What it has beyond the standard image. Without this list, no extension is checked.
                        items: {type: string}
                      preload:
                        type: array
                        description: Libraries for shared_preload_libraries.
                        items: {type: string}
                storageClass:
                  type: string
                  description: The StorageClass of a new database that names none. The default is the cluster's.
                tiers:
                  type: object
                  description: Changes to small, medium and large, and tiers of your own, which start as small.
                  additionalProperties:
                    type: object
                    properties:
                      instances: {type: integer, minimum: 1, maximum: 9, description: The primary and its replicas.}
                      storage: {type: string, description: "A quantity, such as 20Gi."}
                      cpu: {x-kubernetes-int-or-string: true, description: "The request, such as 500m or 2."}
                      memory: {type: string, description: "The request and the limit, such as 4Gi."}
                      synchronous:
                        type: string
                        description: Whether a commit waits for a replica. With required, writes stop while there is none.
                        enum: [none, preferred, required]
                      antiAffinity:
                        type: string
                        description: Whether instances must run on different nodes.
                        enum: [preferred, required]
                      backupSchedule: {type: string, description: "daily, weekly, none, or five cron fields."}
                      clusterPatch:
                        type: object
                        description: Merged into the spec of the CloudNativePG Cluster.
                        x-kubernetes-preserve-unknown-fields: true
                regions:
                  type: object
                  description: The regions that a claim may name, by code.
                  additionalProperties:
                    type: object
                    required: [providerConfig]
                    properties:
                      providerConfig: {type: string, description: The provider-kubernetes configuration of its cluster.}
                      clusterDomain: {type: string, description: The DNS domain under which its Services are reached.}
                backups:
                  type: object
                  description: The object store for backups. Without it, there are none.
                  required: [destinationPath]
                  properties:
                    destinationPath: {type: string, description: "Such as s3://backups. Each namespace gets a folder below it."}
                    endpointURL: {type: string, description: The address of a store other than Amazon's.}
                    credentialsSecret: {type: string, description: A Secret that exists in the namespace of every claim.}
                    accessKeyIdKey: {type: string, description: A key of that Secret. The default is access-key.}
                    secretAccessKeyKey: {type: string, description: A key of that Secret. The default is secret-key.}
                    retention: {type: string, description: For a claim that names none. The default is 30d.}
                    objectStorePatch:
                      type: object
                      description: Merged into the spec of the Barman Cloud ObjectStore.
                      x-kubernetes-preserve-unknown-fields: true
                shared:
                  type: object
                  description: The server of the backend shared.
                  properties:
                    providerConfig: {type: string, description: Its provider-sql configuration. The default is default.}
                    host: {type: string, description: "Its host as applications reach it, if not the provider's endpoint."}
                    port: {type: integer, minimum: 1, maximum: 65535, description: Its port as applications reach it.}
                    sslMode:
                      type: string
                      description: The default is require.
                      enum: [disable, prefer, require, verify-ca, verify-full]
                    clusterName:
                      type: string
                      description: Keeps the names of this cluster's claims apart from those of others that use the server.
                    administrator: {type: string, description: The role that provider-sql logs in as. Set it unless that is a superuser.}
                    locale: {type: string, description: For new databases. The default is C.UTF-8; empty is the server's own.}
                    caCertificate: {type: string, description: The PEM text that claims get as ca.crt.}
                    connectionLimit: {type: integer, minimum: -1, description: For each role. The default is 50; -1 is none.}
                    extensions:
                      type: array
                      description: The extensions that a claim may ask for. The server's administrator creates them.
                      items: {type: string}

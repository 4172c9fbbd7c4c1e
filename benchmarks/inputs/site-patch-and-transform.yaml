# examples/site for function-patch-and-transform. It reads the subdomain's name through the XR's status, as it must, and
# gives the resources no names, labels or guards, so it does somewhat less.
apiVersion: pt.fn.crossplane.io/v1beta1
kind: Resources
resources:
  - name: db
    base: {apiVersion: compose.openova.io/v1alpha1, kind: XPostgresDatabase}
    connectionDetails: [{name: databaseUrl, type: FromConnectionSecretKey, fromConnectionSecretKey: url}]
    patches:
      - {fromFieldPath: spec.size, toFieldPath: spec.tier, transforms: [{type: map, map: {s: small, l: large}}]}
      - {fromFieldPath: spec.deletionPolicy, toFieldPath: spec.deletionPolicy}
      - {fromFieldPath: spec.claimRef.namespace, toFieldPath: spec.writeConnectionSecretToRef.namespace}
      - fromFieldPath: spec.claimRef.name
        toFieldPath: spec.writeConnectionSecretToRef.name
        transforms: [{type: string, string: {type: Format, fmt: "%s-db"}}]
  - name: dns
    base:
      apiVersion: compose.openova.io/v1alpha1
      kind: XDynadotPoolAllocation
      spec:
        parameters: {poolDomain: pool.example, loadBalancerIP: 192.0.2.10}
    patches:
      - {fromFieldPath: spec.subdomain, toFieldPath: spec.parameters.subdomain}
      - {fromFieldPath: spec.deletionPolicy, toFieldPath: spec.deletionPolicy}
      - fromFieldPath: spec.subdomain
        toFieldPath: spec.parameters.sovereignFQDN
        transforms: [{type: string, string: {type: Format, fmt: "%s.pool.example"}}]
      - type: ToCompositeFieldPath
        fromFieldPath: status.fqdn
        toFieldPath: status.url
        transforms: [{type: string, string: {type: Format, fmt: "https://www.%s"}}]
  - name: app
    readinessChecks: [{type: NonEmpty, fieldPath: status.atProvider.manifest.status.availableReplicas}]
    base:
      apiVersion: kubernetes.crossplane.io/v1alpha2
      kind: Object
      spec:
        providerConfigRef: {name: default}
        watch: true
        forProvider:
          manifest:
            apiVersion: apps/v1
            kind: Deployment
            spec:
              template:
                spec:
                  containers:
                    - name: app
                      env: [{name: HOST}, {name: DATABASE_URL, valueFrom: {secretKeyRef: {key: url}}}]
    patches:
      - {fromFieldPath: spec.claimRef.namespace, toFieldPath: "spec.forProvider.manifest.metadata.namespace"}
      - {fromFieldPath: spec.claimRef.name, toFieldPath: "spec.forProvider.manifest.spec.selector.matchLabels.site"}
      - {fromFieldPath: spec.claimRef.name, toFieldPath: "spec.forProvider.manifest.spec.template.metadata.labels.site"}
      - {fromFieldPath: spec.image, toFieldPath: "spec.forProvider.manifest.spec.template.spec.containers[0].image"}
      - {fromFieldPath: spec.command, toFieldPath: "spec.forProvider.manifest.spec.template.spec.containers[0].command"}
      - fromFieldPath: spec.claimRef.name
        toFieldPath: spec.forProvider.manifest.metadata.name
        transforms: [{type: string, string: {type: Format, fmt: "%s-site"}}]
      - fromFieldPath: spec.claimRef.name
        toFieldPath: spec.forProvider.manifest.spec.template.spec.containers[0].env[1].valueFrom.secretKeyRef.name
        transforms: [{type: string, string: {type: Format, fmt: "%s-db"}}]
      - fromFieldPath: status.url
        toFieldPath: spec.forProvider.manifest.spec.template.spec.containers[0].env[0].value
        transforms: [{type: string, string: {type: TrimPrefix, trim: "https://"}}]

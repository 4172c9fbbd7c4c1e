# Makes function-patch-and-transform compose the PoolAllocation that function-compose does. It has no way to check the
# claim, to hash a name or to set conditions, so it does somewhat less.
apiVersion: pt.fn.crossplane.io/v1beta1
kind: Resources
resources:
  - name: allocation
    base:
      apiVersion: dynadot.openova.io/v1alpha1
      kind: PoolAllocation
      metadata:
        annotations:
          compose.openova.io/holds: name
        labels:
          app.kubernetes.io/component: dns
          app.kubernetes.io/managed-by: crossplane
          app.kubernetes.io/name: dynadotpoolallocation
      spec:
        deletionPolicy: Delete
        managementPolicies: ["*"]
        providerConfigRef: {name: default}
        forProvider: {createdBy: crossplane}
    patches:
      - type: CombineFromComposite
        toFieldPath: metadata.name
        combine:
          strategy: string
          string: {fmt: "%s-%s-allocation"}
          variables: [{fromFieldPath: spec.claimRef.namespace}, {fromFieldPath: spec.claimRef.name}]
      - {fromFieldPath: spec.claimRef.name, toFieldPath: "metadata.labels[app.kubernetes.io/instance]"}
      - {fromFieldPath: spec.parameters.poolDomain, toFieldPath: spec.forProvider.poolDomain}
      - {fromFieldPath: spec.parameters.subdomain, toFieldPath: spec.forProvider.subdomain}
      - {fromFieldPath: spec.parameters.sovereignFQDN, toFieldPath: spec.forProvider.sovereignFQDN}
      - {fromFieldPath: spec.parameters.loadBalancerIP, toFieldPath: spec.forProvider.loadBalancerIP}
      - {type: ToCompositeFieldPath, fromFieldPath: status.atProvider.state, toFieldPath: status.state}
      - {type: ToCompositeFieldPath, fromFieldPath: status.atProvider.fqdn, toFieldPath: status.fqdn}

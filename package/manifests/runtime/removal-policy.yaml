# Deleting a definition, a provider or a CRD deletes everything of its kinds, which releases names and can destroy databases.
# The finalizers keep this policy in force through a `kubectl delete -k`, which would otherwise remove it first.
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: removal.compose.openova.io
  labels:
    app.kubernetes.io/name: crossplane-fn
  annotations:
    kustomize.toolkit.fluxcd.io/prune: disabled
  finalizers: [compose.openova.io/uninstall]
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - apiGroups: [apiextensions.crossplane.io]
        apiVersions: ["*"]
        resources: [compositeresourcedefinitions]
        operations: [DELETE]
      - apiGroups: [pkg.crossplane.io]
        apiVersions: ["*"]
        resources: [providers, configurations]
        operations: [DELETE]
      - apiGroups: [apiextensions.k8s.io]
        apiVersions: ["*"]
        resources: [customresourcedefinitions]
        operations: [DELETE]
  variables:
    - name: isOurKind
      expression: >-
        [
          '^x?(postgresdatabases|postgresqlinstances|dynadotpoolallocations)[.]compose[.]openova[.]io$',
          '^poolallocations[.]dynadot([.]m)?[.]openova[.]io$',
          '^objects[.]kubernetes([.]m)?[.]crossplane[.]io$'
        ].exists(pattern, oldObject.metadata.name.matches(pattern))
    - name: isOurPackage
      expression: >-
        'package' in oldObject.spec
        && oldObject.spec['package'].matches('/(provider-dynadot|provider-kubernetes|configuration-compose(-namespaced)?)[:@]')
  validations:
    - expression: "!variables.isOurKind && !variables.isOurPackage"
      reason: Forbidden
      message: >-
        deleting this would delete every claim of Crossplane.Fn that depends on it, release their names and leave resources
        hanging. To remove the product, follow docs/how-to/uninstall.md. To go on using it, apply the installation again.
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: removal.compose.openova.io
  labels:
    app.kubernetes.io/name: crossplane-fn
  annotations:
    kustomize.toolkit.fluxcd.io/prune: disabled
  finalizers: [compose.openova.io/uninstall]
spec:
  policyName: removal.compose.openova.io
  validationActions: [Deny]

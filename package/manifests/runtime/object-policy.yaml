# A namespaced Object acts with provider-kubernetes' rights, in any namespace. So a role in one namespace must not be
# enough to write one. The provider survives a `kubectl delete -k`, so the finalizers make this policy survive it too.
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: objects.compose.openova.io
  labels:
    app.kubernetes.io/name: provider-kubernetes
  annotations:
    kustomize.toolkit.fluxcd.io/prune: disabled
  finalizers: [compose.openova.io/uninstall]
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - apiGroups: [kubernetes.m.crossplane.io]
        apiVersions: ["*"]
        resources: [objects, objects/status, observedobjectcollections]
        operations: [CREATE, UPDATE]
  validations:
    - expression: authorizer.group(request.resource.group).resource(request.resource.resource).check('update').allowed()
      reason: Forbidden
      message: This kind can reach other namespaces, so writing it takes a cluster-wide role. Use a claim instead.
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: objects.compose.openova.io
  labels:
    app.kubernetes.io/name: provider-kubernetes
  annotations:
    kustomize.toolkit.fluxcd.io/prune: disabled
  finalizers: [compose.openova.io/uninstall]
spec:
  policyName: objects.compose.openova.io
  validationActions: [Deny]

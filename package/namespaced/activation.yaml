# Crossplane 2 serves only the kinds that a policy activates. Its default policy activates all, but a platform may narrow that.
apiVersion: apiextensions.crossplane.io/v1alpha1
kind: ManagedResourceActivationPolicy
metadata:
  name: crossplane-fn
  labels:
    app.kubernetes.io/name: crossplane-fn
    app.kubernetes.io/part-of: crossplane-fn
spec:
  activate:
    - objects.kubernetes.m.crossplane.io
    - databases.postgresql.sql.m.crossplane.io
    - extensions.postgresql.sql.m.crossplane.io
    - grants.postgresql.sql.m.crossplane.io
    - roles.postgresql.sql.m.crossplane.io

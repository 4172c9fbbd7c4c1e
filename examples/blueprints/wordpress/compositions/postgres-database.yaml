apiVersion: apiextensions.crossplane.io/v1
kind: Composition
metadata:
  name: postgres-database.bp-wordpress
spec:
  compositeTypeRef:
    apiVersion: compose.openova.io/v1alpha1
    kind: PostgresDatabase
  resources:
    - name: server
      base:
        apiVersion: db.cloud.example/v1
        kind: ManagedPostgres
        spec:
          forProvider:
            location: {from: spec.region, default: fsn}
            plan: {from: spec.tier}
            databaseName: {from: spec.database, default: app}

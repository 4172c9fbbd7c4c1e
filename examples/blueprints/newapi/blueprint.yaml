# The dialect of the platform's own Blueprints: the version under spec, and the chart by its path.
apiVersion: catalyst.openova.io/v1
kind: Blueprint
metadata:
  name: newapi
spec:
  version: 1.0.0
  card:
    title: NewAPI
    summary: One metered API in front of many model providers.
    family: ai
    docs: ./README.md
  visibility: listed

  configSchema:
    type: object
    properties:
      replicas:
        type: integer
        minimum: 1
        maximum: 10
        default: 1
      sessionSecretName:
        type: string
        description: A Secret with the key SESSION_SECRET, which the replicas share to sign sessions.
        default: newapi-session
      pooler:
        type: boolean
        description: Puts PgBouncer in front of the database.
        default: false

  placementSchema:
    modes: [single-region, active-hotstandby]
    default: single-region

  depends:
    - bp-external-secrets
    - blueprint: bp-postgres
      version: ^1
      alias: db
      values:
        kind: PostgresqlInstance
        databases: [newapi]
        pooler:
          enabled: "{{ .config.pooler }}"

  manifests:
    chart: ./chart

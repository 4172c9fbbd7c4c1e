# The same Secret can configure the pool API through envFrom. Keep the real one out of Git, or encrypt it.
apiVersion: v1
kind: Secret
metadata:
  namespace: crossplane-system
  name: pool
stringData:
  PDM_DATABASE_URL: postgres://pdm:change-me@db.example:5432/pdm?sslmode=verify-full
  DYNADOT_MANAGED_DOMAINS: pool.example
  DYNADOT_API_KEY: change-me
  DYNADOT_API_SECRET: change-me

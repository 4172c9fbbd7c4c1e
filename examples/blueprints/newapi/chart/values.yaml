image: registry.example/new-api:1.0.0
replicas: 1
sessionSecretName: newapi-session

# openova-compose blueprint resolve sets this.
dependencies:
  db:
    connectionSecret: ""

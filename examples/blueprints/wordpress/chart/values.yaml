image: registry.example/wordpress-postgres:6.8
domain: ""
adminEmail: ""
replicas: 1
pdb: false

# openova-compose blueprint resolve sets this.
dependencies:
  db:
    connectionSecret: ""

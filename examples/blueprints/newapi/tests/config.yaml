replicas: 2
pooler: true

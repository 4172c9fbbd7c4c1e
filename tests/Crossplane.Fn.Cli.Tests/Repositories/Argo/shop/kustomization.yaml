resources: [db.yaml, web.yaml]

resources: [db.yaml, dns.yaml, web.yaml]

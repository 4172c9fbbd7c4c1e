resources: [shop.yaml, docs.yaml]

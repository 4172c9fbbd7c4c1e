# The dialect of the authoring guide: the version under metadata, and an overlay for each size.
apiVersion: catalyst.openova.io/v1alpha1
kind: Blueprint
metadata:
  name: bp-wordpress
  version: 1.0.0
spec:
  card:
    title: WordPress
    tagline: A blog or a website on your own domain
    category: cms
    tags: [blog, website]
    license: GPL-2.0-or-later
    documentation: ./README.md
  visibility: listed
  owner:
    team: websites
    contact: websites@company.example

  configSchema:
    type: object
    required: [domain, adminEmail]
    properties:
      domain:
        type: string
        format: hostname
        description: The name that visitors type, such as blog.example.
        x-catalyst-ui-hint: domain-picker
      adminEmail:
        type: string
        format: email
        description: Where the site sends notices for its administrator.
      replicas:
        type: integer
        minimum: 1
        maximum: 20
        default: 1
      postgres:
        type: object
        default: {mode: embedded}
        oneOf:
          - properties:
              mode: {const: embedded}
              size: {enum: [small, medium, large]}
          - required: [ref]
            properties:
              mode: {const: external}
              ref:
                type: string
                description: The name of an Application, or of a database claim, in the same namespace.
                x-catalyst-ui-hint: application-ref
                x-catalyst-ui-filter: {blueprint: bp-postgres}

  placementSchema:
    modes: [single-region, active-hotstandby]
    maxRegions: 3

  depends:
    - blueprint: bp-postgres
      version: ^1.4
      alias: db
      when: "{{ .config.postgres.mode == 'embedded' }}"
      values:
        databases: ["{{ .application.name }}"]
        size: medium

  manifests:
    source:
      kind: HelmChart
      ref: oci://registry.example/bp-wordpress:1.0.0
    overlays:
      small:
        postgres: {mode: embedded, size: small}
        backups: {schedule: weekly}
      medium:
        replicas: 2
        postgres: {mode: embedded, size: medium}
        backups: {schedule: daily}
      large:
        replicas: 6
        postgres: {mode: external}
        pdb: true

  observability:
    logs: stdout

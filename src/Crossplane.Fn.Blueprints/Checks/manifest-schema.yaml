# The fields of blueprint.yaml, in both dialects. A description is shown as the remedy. A field without a type is checked in code.
type: object
required: [apiVersion, metadata, spec]
properties:
  apiVersion: {type: string, enum: [catalyst.openova.io/v1alpha1, catalyst.openova.io/v1]}
  kind: {type: string}
  status: &anything {x-kubernetes-preserve-unknown-fields: true}
  metadata:
    type: object
    required: [name]
    properties:
      name:
        type: string
        description: A name such as bp-wordpress, of lower-case letters, digits and hyphens.
        maxLength: 63
        pattern: ^[a-z0-9]([a-z0-9-]*[a-z0-9])?$
      namespace: &text {type: string}
      version: *anything
      labels: &texts-by-name {type: object, additionalProperties: *text}
      annotations: *texts-by-name
  spec:
    type: object
    required: [card]
    properties:
      version: *anything
      card:
        type: object
        description: What the marketplace shows, with at least a title.
        required: [title]
        properties:
          title: {type: string, minLength: 1, description: The name that people know the software by.}
          tagline: *text
          summary: *text
          description: *text
          category: *text
          family: *text
          tags: &texts {type: array, items: *text}
          icon: *text
          screenshots: *texts
          license: *text
          documentation: *text
          docs: *text
      visibility: {type: string, enum: [listed, unlisted, private]}
      owner:
        type: object
        properties: {team: *text, contact: *text}
      configSchema: &object {type: object, x-kubernetes-preserve-unknown-fields: true}
      placementSchema:
        type: object
        properties:
          modes:
            type: array
            minItems: 1
            items: &mode {type: string, enum: [single-region, active-active, active-hotstandby]}
          default: *mode
          minRegions: &count {type: integer, minimum: 1}
          maxRegions: *count
      depends:
        type: array
        items:
          required: [blueprint]
          properties:
            blueprint: {type: string, description: "The Blueprint that is needed, such as bp-postgres."}
            version: *anything
            alias:
              type: string
              description: The key under dependencies in the chart's values, of letters, digits, hyphens and underscores.
              maxLength: 40
              pattern: ^[A-Za-z][A-Za-z0-9_-]*$
            when: *anything
            values: *object
      manifests:
        type: object
        properties:
          chart: *text
          source:
            type: object
            required: [kind]
            properties:
              kind: {type: string, enum: [HelmChart, Kustomize], description: HelmChart or Kustomize.}
              ref: *text
          overlays: {type: object, additionalProperties: *object}
      upgrades:
        type: object
        properties:
          from: {type: array}
          blocks: {type: array}
      rotation:
        type: array
        items:
          type: object
          required: [kind, name]
          properties:
            kind: *text
            name: *text
            ttl:
              type: string
              description: A duration with a unit, such as 90d or 12h.
              pattern: ^([0-9]+[smhdwy])+$
      observability:
        type: object
        properties: {metrics: *anything, logs: *anything, traces: *anything}
      outputs: *anything
